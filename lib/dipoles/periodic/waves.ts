// The plane waves around an array: the incident one, and all that a substrate returns or lets in.

import { emitted, type SolvedCell, specular } from '../../dda/periodic/diffraction';
import {
  acrossIn,
  backgroundWaves,
  type PlaneWave,
  planeWaveOf,
  travelPermittivity,
} from '../../dda/periodic/light';
import { acrossOf, ordersWithin, type Pair } from '../../dda/periodic/repeat';
import { addScaled, type Sites } from '../../dda/periodic/sites';
import { type Complex, complex, mul, ONE, scale, sqrt, sub, ZERO } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import type { Vector3 } from '../../math/vector';

/** Orders that have fallen by exp(−this) are left out. */
const MOST_EXPONENT = 20;

/** The waves above and below a substrate's surface, but for those that come straight from the particles. */
export function planeWaves(cell: SolvedCell): { above: PlaneWave[]; below: PlaneWave[] } {
  const { light, repeat, sites, moments, wave } = cell;
  const { k, substrate, bloch } = light;
  const above = backgroundWaves(light, wave, sites.depth + (substrate?.gap ?? 0));
  const below: PlaneWave[] = [];
  if (!substrate) return { above, below };
  const permittivity = travelPermittivity(substrate);
  const addBelow = (q: Pair, way: number, amplitudes: Complex[]): void => {
    const kz = scale(acrossIn(permittivity, q, k), way);
    if (substrate.permittivity) below.push(planeWaveOf(light, q, kz, amplitudes, sqrt(permittivity)));
  };
  const polarised = (amplitude: Complex): Complex[] => [0, 1].map((at) => (at === wave ? amplitude : ZERO));
  if (light.direction[2] > 0) addBelow(bloch, 1, polarised(ONE));
  addBelow(bloch, -1, polarised(specular(cell)[light.direction[2] > 0 ? 'reflected' : 'transmitted']));
  // Finer orders are the grain of the lattice.
  const reach = Math.min(Math.PI / sites.spacing, Math.hypot(MOST_EXPONENT / substrate.gap, k));
  const transforms = new Map<number, ReturnType<Sites['transform']>>();
  for (const { q } of ordersWithin(repeat, bloch, reach)) {
    const transform = transforms.get(q[0]) ?? sites.transform(moments, q[0]);
    transforms.set(q[0], transform);
    const { reflected, transmitted } = emitted(cell, q, transform);
    above.push(planeWaveOf(light, q, acrossOf(q, k), reflected));
    addBelow(q, -1, transmitted);
  }
  return { above, below };
}

/**
 * Adds the E and H of these waves at a point, quickly if it has the y and z of the last. Those that fade do so from
 * the level `surface`.
 */
export function waveAdder(
  waves: readonly PlaneWave[],
  k: number,
  surface: number,
): (point: Vector3, sum: Float64Array) => void {
  const values = interleave(
    waves.flatMap(({ q, kz, field }) => {
      const along = [complex(q[0]), complex(q[1]), kz];
      const term = (a: number, b: number): Complex => mul(along[a % 3], field[b % 3]);
      return [...field, ...[0, 1, 2].map((c) => scale(sub(term(c + 1, c + 2), term(c + 2, c + 1)), 1 / k))];
    }),
  );
  const add = (to: Float64Array, size: number, phase: number, from: Float64Array, at: number): void => {
    const [re, im] = [size * Math.cos(phase), size * Math.sin(phase)];
    addScaled(to, 0, re, im, from, at);
    addScaled(to, 6, re, im, from, at + 6);
  };
  // For each wavenumber along x, the sum of its waves on one line.
  const rows = new Map<number, Float64Array>();
  let [lineY, lineZ] = [NaN, NaN];
  return ([x, y, z], sum) => {
    if (y !== lineY || z !== lineZ) {
      [lineY, lineZ] = [y, z];
      rows.clear();
      waves.forEach(({ q, kz }, at) => {
        if (kz.im * (z - surface) > MOST_EXPONENT) return;
        const row = rows.get(q[0]) ?? new Float64Array(12);
        rows.set(q[0], row);
        add(row, Math.exp(-kz.im * z), q[1] * y + kz.re * z, values, 12 * at);
      });
    }
    rows.forEach((row, qx) => add(sum, 1, qx * x, row, 0));
  };
}

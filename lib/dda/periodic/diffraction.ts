// The waves that leave an array or a chain, from the moments of one unit cell.

import { abs2, add, type Complex, complex, div, mul, neg, ONE, ZERO } from '../../math/complex';
import { degrees } from '../../math/rotation';
import { dot } from '../../math/vector';
import { azimuthOf, basisOf, type Field, fresnel, type Light } from './light';
import { acrossOf, areaOf, ordersWithin, type Pair, type Repeat } from './repeat';
import type { Sites } from './sites';
import type { DiffractedWave, DiffractionOrder } from './types';

/** One unit cell, solved for p (0) or s (1). */
export interface SolvedCell {
  readonly light: Light;
  readonly repeat: Repeat;
  readonly sites: Sites;
  readonly wave: number;
  /** In length³. */
  readonly moments: Float64Array;
}

/** `cSca` and `forward`, which is g·cSca, are of one cell and leave out the light that the particles did not send. */
export interface Diffraction {
  readonly orders: DiffractionOrder[];
  readonly cSca: number;
  readonly forward: number;
}

const project = (unit: Field, field: Field): Complex =>
  unit.map((part, i) => mul(part, field[i])).reduce(add);
const intensity = (amplitudes: readonly Complex[]): number => abs2(amplitudes[0]) + abs2(amplitudes[1]);

/** p and s of the waves that the array itself sends up and down, and of what a substrate makes of the second. */
export function emitted(
  { light, repeat, sites }: SolvedCell,
  q: Pair,
  transform: ReturnType<Sites['transform']>,
): Record<'up' | 'down' | 'reflected' | 'transmitted', Complex[]> {
  const kz = acrossOf(q, light.k);
  const factor = div(complex(0, (2 * Math.PI * light.k ** 2) / areaOf(repeat)), kz);
  const [up, down] = [kz, neg(kz)].map((across) => {
    const sum = transform(q[1], across);
    return basisOf(light, q, across).map((unit) => mul(factor, project(unit, sum)));
  });
  if (!light.substrate) return { up, down, reflected: [ZERO, ZERO], transmitted: down };
  const { reflected, transmitted } = fresnel(light, q, sites.depth + light.substrate.gap, 'above');
  const times = (factors: readonly Complex[]): Complex[] => down.map((own, i) => mul(factors[i], own));
  return { up, down, reflected: times(reflected), transmitted: times(transmitted) };
}

/** The amplitudes that would leave with no particles. */
export function specular({ light, sites, wave }: SolvedCell): Record<'reflected' | 'transmitted', Complex> {
  if (!light.substrate) return { reflected: ZERO, transmitted: ONE };
  const from = light.direction[2] > 0 ? 'below' : 'above';
  const { reflected, transmitted } = fresnel(light, light.bloch, sites.depth + light.substrate.gap, from);
  return { reflected: reflected[wave], transmitted: transmitted[wave] };
}

export function arrayDiffraction(cell: SolvedCell): Diffraction {
  const { light, repeat, sites, moments, wave } = cell;
  const { k, direction, substrate } = light;
  // Above and below. An opaque substrate has no waves.
  const wavenumbers = [k, k * (substrate ? (substrate.clearIndex ?? 0) : 1)];
  const incidentFlux = k * light.index * Math.abs(direction[2]);
  const orders: DiffractionOrder[] = [];
  let [cSca, forward] = [0, 0];
  let row: { m: number; transform: ReturnType<Sites['transform']> } | undefined;
  for (const { order, q } of ordersWithin(repeat, light.bloch, Math.max(...wavenumbers))) {
    if (row?.m !== order[0]) row = { m: order[0], transform: sites.transform(moments, q[0]) };
    const waves: Partial<Record<'reflected' | 'transmitted', DiffractedWave>> = {};
    const sent = emitted(cell, q, row.transform);
    [sent.up.map((own, i) => add(own, sent.reflected[i])), sent.transmitted].forEach((amplitudes, side) => {
      const flux = acrossOf(q, wavenumbers[side]).re;
      if (flux === 0) return;
      const kz = side === 0 ? flux : -flux;
      const section = (intensity(amplitudes) * areaOf(repeat) * flux) / (k * light.index);
      cSca += section;
      forward += (section * dot(direction, [q[0], q[1], kz])) / wavenumbers[side];
      const name = kz * direction[2] > 0 ? 'transmitted' : 'reflected';
      if (order.every((n) => n === 0)) amplitudes[wave] = add(amplitudes[wave], specular(cell)[name]);
      const phi = ((degrees(azimuthOf(light, q)) % 360) + 360) % 360;
      waves[name] = {
        direction: [degrees(Math.atan2(Math.hypot(...q), kz)), phi > 360 - 1e-9 ? 0 : phi],
        power: (intensity(amplitudes) * flux) / incidentFlux,
        p: amplitudes[0],
        s: amplitudes[1],
      };
    });
    const { reflected, transmitted } = waves;
    if (reflected ?? transmitted)
      orders.push({ order, ...(reflected && { reflected }), ...(transmitted && { transmitted }) });
  }
  return { orders, cSca, forward };
}

export function chainDiffraction({ light, repeat, sites, moments }: SolvedCell): Diffraction {
  const { k } = light;
  const { box } = sites.lattice;
  const orders: DiffractionOrder[] = [];
  let [cSca, forward] = [0, 0];
  for (const { order, q } of ordersWithin(repeat, light.bloch, k)) {
    const across = acrossOf(q, k).re;
    if (across === 0) continue;
    const transform = sites.transform(moments, q[0]);
    // The intensity round the cone has no harmonic much above the phase across the particle.
    const span = across * sites.spacing * Math.hypot(box[1], box[2]);
    const points = Math.ceil(span + 10 * Math.cbrt(span)) + 12;
    let section = 0;
    for (let point = 0; point < points; point++) {
      const angle = (2 * Math.PI * point) / points;
      const [ky, kz] = [across * Math.cos(angle), across * Math.sin(angle)];
      const sum = transform(ky, complex(kz));
      const parts = basisOf(light, [q[0], ky], complex(kz)).map((unit) => project(unit, sum));
      const share = (4 * Math.PI ** 2 * k ** 3 * intensity(parts)) / (points * repeat.alongX);
      section += share;
      forward += (share * dot(light.direction, [q[0], ky, kz])) / k;
    }
    cSca += section;
    orders.push({ order, cone: degrees(Math.atan2(across, q[0])), cScaPerLength: section / repeat.alongX });
  }
  return { orders, cSca, forward };
}

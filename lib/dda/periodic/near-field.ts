// The field at any points in and around a periodic target.

import { knownOptions, oneOf, show } from '../../checks';
import { InputError } from '../../errors';
import { perAxis } from '../../geometry/bounds';
import type { CutLattice } from '../../geometry/outline';
import type { Lattice } from '../../geometry/particle';
import { pacer } from '../../kernels/pace';
import { periodicFields } from '../../kernels/periodic';
import { WORK_OPTIONS, type WorkOptions } from '../../kernels/work';
import { type Complex, complex, mul, ONE, scale, sqrt, sub, ZERO } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import type { Vector3 } from '../../math/vector';
import type { DdaResult } from '../types';
import { emitted, type SolvedCell, specular } from './diffraction';
import { cutShare } from './ladder';
import { acrossIn, backgroundWaves, lightOf, type PlaneWave, planeWaveOf, travelPermittivity } from './light';
import { acrossOf, isChain, ordersWithin, type Pair, type Repeat } from './repeat';
import { addScaled, Sites } from './sites';
import { nativeArray } from './surroundings';

/** Options of `periodicField`. */
export interface PeriodicFieldOptions extends WorkOptions {
  /** x, y and z of each, from the centre of a particle. */
  readonly points: readonly (readonly number[])[];
  /** Of the incident wave. Default `'p'`. */
  readonly polarization?: 'p' | 's';
}

/** Orders that have fallen by exp(−this) on their way to the substrate are left out. */
const MOST_EXPONENT = 20;

/** The waves above and below a substrate's surface, but for those that come straight from the particles. */
function planeWaves(cell: SolvedCell): { above: PlaneWave[]; below: PlaneWave[] } {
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

/** Adds the E and H of these waves at a point. */
function waveAdder(waves: readonly PlaneWave[], k: number): (point: Vector3, sum: Float64Array) => void {
  const values = interleave(
    waves.flatMap(({ q, kz, field }) => {
      const along = [complex(q[0]), complex(q[1]), kz];
      const term = (a: number, b: number): Complex => mul(along[a % 3], field[b % 3]);
      return [...field, ...[0, 1, 2].map((c) => scale(sub(term(c + 1, c + 2), term(c + 2, c + 1)), 1 / k))];
    }),
  );
  return ([x, y, z], sum) =>
    waves.forEach(({ q, kz }, at) => {
      const [size, phase] = [Math.exp(-kz.im * z), q[0] * x + q[1] * y + kz.re * z];
      const [re, im] = [size * Math.cos(phase), size * Math.sin(phase)];
      addScaled(sum, 0, re, im, values, 12 * at);
      addScaled(sum, 6, re, im, values, 12 * at + 6);
    });
}

/** Finds the cell, of the particle or of an image, that holds a place. All is in the coordinates of the sites. */
function cellFinder({ sites, count, box }: Lattice, repeat: Repeat) {
  const key = ([x, y, z]: readonly number[]): number => (z * box[1] + y) * box[0] + x;
  const cells = new Map(
    Array.from({ length: count }, (_, i) => [key([...sites.subarray(3 * i, 3 * i + 3)]), i]),
  );
  const steps = (value: number, period: number, cellsAlong: number): number[] => {
    const first = Math.ceil((value + 0.5 - cellsAlong) / period);
    return Array.from({ length: Math.floor((value + 0.5) / period) - first + 1 }, (_, at) => first + at);
  };
  return ([x, y, z]: Vector3): { cell: number; site: Vector3; image: Pair } | undefined => {
    for (const n of isChain(repeat) ? [0] : steps(y, repeat.alongY, box[1])) {
      for (const m of steps(x - n * repeat.shift, repeat.alongX, box[0])) {
        const image = [m * repeat.alongX + n * repeat.shift, n * repeat.alongY] as const;
        const site = perAxis((axis) => Math.round([x - image[0], y - image[1], z][axis]));
        const cell = site.every((at, axis) => at >= 0 && at < box[axis]) ? cells.get(key(site)) : undefined;
        if (cell !== undefined) return { cell, site, image };
      }
    }
    return undefined;
  };
}

/** The share of each cell that the particle fills. */
function sharesOf({ count, cuts }: Lattice & Partial<CutLattice>): Float64Array {
  const shares = new Float64Array(count).fill(1);
  cuts?.cells.forEach((cell, at) => (shares[cell] = cutShare(cuts, at)));
  return shares;
}

/**
 * The total E and H at each point, for a result of `dda` with a `period` and `fields`. Each array holds x, y and z
 * as (re, im) for each point. The incident E has unit amplitude, and a plane wave in the host has |H| = |E|.
 */
export async function periodicField(
  result: DdaResult,
  options: PeriodicFieldOptions,
): Promise<{ electric: Float64Array; magnetic: Float64Array }> {
  knownOptions('periodicField', options, ['points', 'polarization', ...WORK_OPTIONS]);
  const polarization = oneOf('polarization', options.polarization ?? 'p', ['p', 's'] as const);
  const fields = result?.periodic?.[polarization].fields;
  if (!fields || !result.lattice || !result.periodic)
    throw new InputError('periodicField needs a result of dda with a period and fields: true.');
  const { points } = options;
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && point.length === 3 && point.every(Number.isFinite);
  if (!Array.isArray(points) || !points.every(isPoint))
    throw new InputError(`points must be a list of [x, y, z]; got ${show(points)}.`);
  const { lattice, spacing, periodic } = result;
  const repeat = { alongX: periodic.period[0], alongY: periodic.period[1] ?? 0, shift: periodic.rowShift };
  const k = (2 * Math.PI * result.medium) / result.wavelength;
  const light = lightOf(k, periodic.incidence, repeat, periodic.substrate);
  const sites = new Sites(lattice, spacing);
  const array = nativeArray({ repeat, light, distant: false }, spacing);
  const { origin } = sites;

  // Between the dipoles their field is an artefact, so a point in a cell takes the field of that cell.
  const find = cellFinder(lattice, array);
  const places = points.map((point: readonly number[]) => {
    const place = perAxis((axis) => point[axis] / spacing + origin[axis]);
    return { site: place, image: [0, 0] as Pair, cell: undefined, ...find(place) };
  });
  const moments = fields.moments.map((value) => value / spacing ** 3);
  const request = { ...array, kd: k * spacing, sites: lattice.sites, moments };
  const direct = await periodicFields(
    { ...request, points: Float64Array.from(places.flatMap(({ site }) => site)) },
    options,
  );

  const waves = planeWaves({
    light,
    repeat,
    sites,
    moments: fields.moments,
    wave: polarization === 'p' ? 0 : 1,
  });
  const [addAbove, addBelow] = [waves.above, waves.below].map((list) => waveAdder(list, k));
  const surface = light.substrate ? -sites.depth - light.substrate.gap : -Infinity;
  const shares = sharesOf(lattice);
  const [electric, magnetic] = [0, 1].map(() => new Float64Array(6 * points.length));
  const pace = pacer({ signal: options.signal });
  for (const [at, { site, image, cell }] of places.entries()) {
    const point = perAxis((axis) => (site[axis] - origin[axis]) * spacing);
    const sum = point[2] < surface ? new Float64Array(12) : direct.subarray(12 * at, 12 * at + 12);
    (point[2] < surface ? addBelow : addAbove)(point, sum);
    const inside =
      cell !== undefined && shares[cell] >= 0.5
        ? fields.internal.subarray(6 * cell, 6 * cell + 6)
        : undefined;
    // A cell of the host's own material has no moment to tell its field.
    if (inside?.some((value) => value !== 0)) sum.set(inside.map((value) => value / shares[cell ?? 0]));
    const phase = array.blochX * image[0] + array.blochY * image[1];
    addScaled(electric, 6 * at, Math.cos(phase), Math.sin(phase), sum, 0);
    addScaled(magnetic, 6 * at, Math.cos(phase), Math.sin(phase), sum, 6);
    await pace(0);
  }
  return { electric, magnetic };
}

// The far field by reciprocity: F(n)·e is k² times the moments' overlap with a wave of field e that travels along −n.

import { portion, type WorkOptions } from '../../kernels/work';
import { abs, abs2, add, type Complex, complex, mul, ONE, scale } from '../../math/complex';
import { degrees, radians } from '../../math/rotation';
import { combine, cross, dot, type Vector3 } from '../../math/vector';
import { muellerOf } from '../../tmatrix/mueller';
import type { Pair } from '../periodic/repeat';
import { criticalSines, piecewiseRule, requireFewDirections } from './quadrature';
import type { Setting, Source } from './setting';
import type { Matrices } from './types';
import { along, basisAt, indexTowards, type Placement, type Ring } from './waves';

/** A direction takes kilobytes while it is summed. Each call copies the moments, so a large lattice takes more. */
const AT_ONCE = { directions: 500, cellsPerDirection: 25 };

/** Sets of moments in length³, and a source in the particle's frame that radiates with each. */
export interface Radiators {
  readonly setting: Setting;
  readonly place: Placement;
  readonly moments: readonly Float64Array[];
  readonly source?: Source;
}

/** Integrals of m·|F|², with m the relative index in which the light leaves. */
export interface Powers {
  readonly up: number;
  readonly down: number;
  /** Weighted by the cosine to the incidence. */
  readonly forward: number;
  readonly collected?: number[];
}

export const indexAlong = (setting: Setting, [theta]: Pair): number =>
  indexTowards(setting, Math.abs(theta - 180) - 90);

/** Along θ̂ and φ̂, by set of moments and direction. */
async function amplitudesOn(
  { setting, place, moments, source }: Radiators,
  rings: readonly Ring[],
  work: WorkOptions,
): Promise<Complex[][][]> {
  const reversed = rings.map(({ theta, phis }) => ({
    theta: 180 - theta,
    phis: phis.map((phi) => phi + 180),
  }));
  const square = setting.k ** 2;
  const all = moments.map((): Complex[][] => []);
  const most = Math.max(AT_ONCE.directions, place.lattice.count / AT_ONCE.cellsPerDirection);
  for (let first = 0, end = 0; first < reversed.length; first = end) {
    for (let count = 0; end < reversed.length && count < most; end++) count += reversed[end].phis.length;
    const share = portion(work, first / reversed.length, end / reversed.length);
    for (const [set, each] of (
      await place.overlaps(reversed.slice(first, end), moments, share, source)
    ).entries())
      for (const [p, s] of each) all[set].push([scale(p, square), scale(s, -square)]);
  }
  return all;
}

/** F in the laboratory frame, by set of moments and direction. θ may go on to 360. */
export async function farFields(
  radiators: Radiators,
  directions: readonly Pair[],
  work: WorkOptions,
): Promise<Complex[][][]> {
  const folded = directions.map(([theta, phi]): Pair =>
    theta > 180 ? [360 - theta, phi + 180] : [theta, phi],
  );
  const all = await amplitudesOn(
    radiators,
    folded.map(([theta, phi]) => ({ theta, phis: [phi] })),
    work,
  );
  return all.map((each) =>
    each.map(([p, s], at) => {
      const [, polar, azimuthal] = basisAt(folded[at]);
      return polar.map((part, axis) => add(scale(p, part), scale(s, azimuthal[axis])));
    }),
  );
}

export const intensityOf = (field: readonly Complex[]): number =>
  field.reduce((sum, part) => sum + abs2(part), 0);

interface WeightedRing extends Ring {
  readonly sign: number;
  /** Of the angle to the nearer end of the z axis. */
  readonly cosine: number;
  readonly weight: number;
}

function hemisphere({ setting, place, source }: Radiators, sign: number): WeightedRing[] {
  const { k, substrate, cones = [] } = setting;
  const index = indexTowards(setting, sign);
  if (index === 0) return [];
  const [x, y, z] = place.lattice.box.map((cells, axis) => cells * place.steps[axis]);
  const reach = source ? Math.hypot(...source.position) : 0;
  const across = k * index * Math.max(Math.hypot(x, y, substrate ? 0 : z), Math.hypot(x, y, z) / 2 + reach);
  const phase = across + (substrate ? k * index * 2 * (place.depth + Math.max(z / 2, reach)) : 0);
  const count = Math.ceil(across + 8 * Math.cbrt(across) + 6);
  // A good conductor changes its reflection within 1/|m| of grazing.
  const least = substrate ? 28 + Math.min(200, 4 * abs(substrate.permittivity ?? ONE) ** 0.25) : 20;
  requireFewDirections(least + phase, count);
  const phis = Array.from({ length: count }, (_, at) => (360 * at) / count);
  const edges = cones.filter((cone) => cone.sign === sign).map(({ cosine }) => cosine);
  const cusps = criticalSines(setting, sign).map((sine) => Math.sqrt(1 - sine * sine));
  return piecewiseRule([0, 1, ...edges, ...cusps], (width) => least + phase * Math.sqrt(width)).map(
    ([cosine, weight]) => ({
      ...{ theta: degrees(Math.acos(sign * cosine)), phis, sign, cosine },
      weight: (2 * Math.PI * index * weight) / count,
    }),
  );
}

export async function powersOf(radiators: Radiators, work: WorkOptions): Promise<Powers[]> {
  const { cones, incidence } = radiators.setting;
  const rings = [1, -1].flatMap((sign) => hemisphere(radiators, sign));
  const [travel] = basisAt(incidence);
  const slants = rings.flatMap(({ theta, phis }) => {
    const [[sine, , cosine]] = basisAt([theta, 0]);
    return phis
      .map(radians)
      .map((phi) => sine * (travel[0] * Math.cos(phi) + travel[1] * Math.sin(phi)) + cosine * travel[2]);
  });
  return (await amplitudesOn(radiators, rings, work)).map((amplitudes) => {
    let [at, forward] = [0, 0];
    const powers = rings.map(({ phis, weight }) => {
      let sum = 0;
      for (const end = at + phis.length; at < end; at++) {
        const power = weight * intensityOf(amplitudes[at]);
        sum += power;
        forward += power * slants[at];
      }
      return sum;
    });
    const within = (sign: number, cosine: number): number =>
      rings.reduce((sum, ring, i) => sum + (ring.sign === sign && ring.cosine >= cosine ? powers[i] : 0), 0);
    return {
      up: within(1, 0),
      down: within(-1, 0),
      forward,
      collected: cones?.map(({ sign, cosine }) => within(sign, cosine)),
    };
  });
}

/** Of amplitude matrices in these directions. */
export const withMueller = (
  setting: Setting,
  directions: readonly Pair[],
  amplitude: Complex[][],
): Matrices => ({
  amplitude,
  mueller: amplitude.map((matrix, at) => {
    const factor = indexAlong(setting, directions[at]) / indexOfLight(setting);
    return muellerOf(matrix).map((element) => factor * element);
  }),
});

/** The relative index from which the light comes. */
export const indexOfLight = (setting: Setting): number => indexTowards(setting, setting.incidence[0] - 90);

/** From the far fields of x and y. */
export function matricesOf(
  setting: Setting,
  directions: readonly Pair[],
  [x, y]: readonly Complex[][][],
): Matrices {
  const [travel, polar, azimuthal] = basisAt(setting.incidence);
  const amplitude = directions.map((direction, at) => {
    const [n, , fallback] = basisAt(direction);
    const normal = cross(n, travel);
    const size = Math.hypot(...normal);
    const across = size < 1e-9 ? fallback : combine(1 / size, normal, 0, normal);
    const factor = complex(0, -setting.k * indexAlong(setting, direction));
    const element = (from: Vector3, to: Vector3): Complex =>
      mul(
        factor,
        add(scale(along(x[at], to), dot(from, polar)), scale(along(y[at], to), dot(from, azimuthal))),
      );
    const [before, after] = [cross(travel, across), cross(n, across)];
    return [element(across, across), element(before, after), element(across, after), element(before, across)];
  });
  return withMueller(setting, directions, amplitude);
}

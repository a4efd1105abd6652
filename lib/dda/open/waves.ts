// Plane waves with what a substrate makes of them, at the cells of a lattice.

import { perAxis } from '../../geometry/bounds';
import type { Lattice } from '../../geometry/particle';
import { waveSums } from '../../kernels/open';
import type { WorkOptions } from '../../kernels/work';
import { add, type Complex, complex, entry, exp, mul, scale, ZERO } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import { type Frame, radians } from '../../math/rotation';
import { dot, type Vector3 } from '../../math/vector';
import { liftOf } from '../standing';
import { backgroundWaves, lightOf, type PlaneWave, type Substrate } from '../periodic/light';
import type { Pair } from '../periodic/repeat';

/** A bare substrate treats light alike whatever the period of what stands on it. */
export const ANY_ARRAY = { alongX: 1, alongY: 1, shift: 0 };

export interface Stage {
  /** In the host. */
  readonly k: number;
  readonly substrate?: Substrate;
}

/** The relative index far up (1) or far down (−1); 0 where no light travels. */
export const indexTowards = ({ substrate }: Stage, sign: number): number =>
  substrate && sign < 0 ? (substrate.clearIndex ?? 0) : 1;

/** n, θ̂ and φ̂ of a direction in degrees. */
export function basisAt([theta, phi]: Pair): [Vector3, Vector3, Vector3] {
  const [[ct, st], [cp, sp]] = [theta, phi].map(radians).map((angle) => [Math.cos(angle), Math.sin(angle)]);
  return [
    [st * cp, st * sp, ct],
    [ct * cp, ct * sp, -st],
    [-sp, cp, 0],
  ];
}

export const along = (vector: readonly Complex[], axis: Vector3): Complex =>
  add(add(scale(vector[0], axis[0]), scale(vector[1], axis[1])), scale(vector[2], axis[2]));

export const vectorOf = (values: Float64Array, at: number): Complex[] =>
  [0, 1, 2].map((axis) => entry(values, 3 * at + axis));

export const product3 = (a: readonly Complex[], b: readonly Complex[]): Complex =>
  add(add(mul(a[0], b[0]), mul(a[1], b[1])), mul(a[2], b[2]));

/** Waves that travel at one θ, in degrees. */
export interface Ring {
  readonly theta: number;
  readonly phis: readonly number[];
}

/** One of the plane waves in the host that an incident wave becomes, in the particle's frame. */
interface Leg {
  /** The position of the incident wave among those of all rings. */
  readonly owner: number;
  readonly vector: readonly [number, number, number, number];
  /** For incident p and s. */
  readonly fields: readonly (readonly Complex[])[];
}

/** A lattice with its size and its turn in the laboratory. Its origin is the centre of the particle. */
export class Placement {
  readonly steps: Vector3;
  readonly origin: Vector3;
  /** From the origin down to the substrate. */
  readonly depth: number;

  constructor(
    readonly stage: Stage & { readonly sides?: Vector3 },
    readonly lattice: Lattice,
    spacing: number,
    private readonly frame: Frame,
  ) {
    const { box } = lattice;
    this.steps = perAxis((axis) => spacing * (stage.sides?.[axis] ?? 1));
    this.origin = perAxis((axis) => (box[axis] - 1) / 2 + (axis === 2 ? liftOf(lattice) : 0));
    this.depth = (this.origin[2] + 0.5) * this.steps[2] + (stage.substrate?.gap ?? 0);
  }

  toParticle(vector: Vector3): Vector3 {
    const { x, y, z } = this.frame;
    return perAxis((axis) => vector[0] * x[axis] + vector[1] * y[axis] + vector[2] * z[axis]);
  }

  fieldToParticle(field: readonly Complex[]): Complex[] {
    const { x, y, z } = this.frame;
    return [0, 1, 2].map((axis) => along(field, [x[axis], y[axis], z[axis]]));
  }

  coordinate(axis: number, layer: number): number {
    return (layer - this.origin[axis]) * this.steps[axis];
  }

  /** Of each cell, along axes that are given in the particle's frame. */
  points(axes: readonly Vector3[], factor: number): Float64Array {
    const { sites, count } = this.lattice;
    const points = new Float64Array(3 * count);
    for (let at = 0; at < points.length; at += 3) {
      const point = perAxis((axis) => this.coordinate(axis, sites[at + axis]));
      for (let axis = 0; axis < 3; axis++) points[at + axis] = factor * dot(point, axes[axis]);
    }
    return points;
  }

  /** The field at the cells of waves with these amplitudes of p and s. */
  illuminate(
    rings: readonly Ring[],
    amplitudes: readonly Complex[][],
    work: WorkOptions,
  ): Promise<Float64Array> {
    const legs = this.legsOf(rings);
    const values = legs.flatMap(({ owner, fields: [p, s] }) =>
      p.map((part, axis) => add(mul(part, amplitudes[owner][0]), mul(s[axis], amplitudes[owner][1]))),
    );
    return this.sum(legs, 'waves', interleave(values), work);
  }

  /** For each set of moments and each wave, Σ moments·field for p and for s. `extra` is one more dipole. */
  async overlaps(
    rings: readonly Ring[],
    sets: readonly Float64Array[],
    work: WorkOptions,
    extra?: { readonly position: Vector3; readonly moment: readonly Complex[] },
  ): Promise<Complex[][][]> {
    const legs = this.legsOf(rings);
    const all: Complex[][][] = [];
    for (const moments of sets) {
      const sums = await this.sum(legs, 'sites', moments, work);
      const overlaps = rings.flatMap(({ phis }) => phis.map(() => [ZERO, ZERO]));
      legs.forEach(({ owner, vector: [x, y, z, decay], fields }, at) => {
        let sum = vectorOf(sums, at);
        if (extra) {
          const phase = exp(complex(-decay * extra.position[2], dot([x, y, z], extra.position)));
          sum = sum.map((part, axis) => add(part, mul(phase, extra.moment[axis])));
        }
        overlaps[owner] = overlaps[owner].map((earlier, wave) => add(earlier, product3(sum, fields[wave])));
      });
      all.push(overlaps);
    }
    return all;
  }

  /** Those of p and of s at φ = 0. None come along a substrate or out of an opaque one. */
  private wavesAt(theta: number): PlaneWave[][] {
    const { k, substrate } = this.stage;
    if (substrate && (theta === 90 || indexTowards(this.stage, theta - 90) === 0)) return [[], []];
    const light = lightOf(k, [theta, 0], ANY_ARRAY, substrate);
    return [0, 1].map((wave) => backgroundWaves(light, wave, this.depth));
  }

  private legsOf(rings: readonly Ring[]): Leg[] {
    const legs: Leg[] = [];
    let first = 0;
    for (const { theta, phis } of rings) {
      const [ps, ss] = this.wavesAt(theta);
      ps.forEach(({ q: [q], kz, field: p }, leg) => {
        const s = ss[leg].field[1];
        phis.forEach((phi, at) => {
          const [cos, sin] = [Math.cos(radians(phi)), Math.sin(radians(phi))];
          const fields = [
            [scale(p[0], cos), scale(p[0], sin), p[2]],
            [scale(s, -sin), scale(s, cos), ZERO],
          ];
          legs.push({
            owner: first + at,
            // Only a substrate makes waves decay, and a particle on one is never turned.
            vector: [...this.toParticle([q * cos, q * sin, kz.re]), kz.im],
            fields: fields.map((field) => this.fieldToParticle(field)),
          });
        });
      });
      first += phis.length;
    }
    return legs;
  }

  private sum(
    legs: readonly Leg[],
    over: 'sites' | 'waves',
    values: Float64Array,
    work: WorkOptions,
  ): Promise<Float64Array> {
    const { sites, box } = this.lattice;
    const vectors = new Float64Array(4 * legs.length).map(
      (_, at) => legs[at >> 2].vector[at & 3] * this.steps[Math.min(at & 3, 2)],
    );
    return waveSums({ sites, box: Float64Array.from(box), origin: this.origin, vectors, over, values }, work);
  }
}

// Plane waves with what a substrate makes of them, at the cells of a lattice.

import { perAxis } from '../../geometry/bounds';
import type { Lattice } from '../../geometry/particle';
import { waveSums } from '../../kernels/open';
import type { WorkOptions } from '../../kernels/work';
import { add, type Complex, complex, entry, exp, scale } from '../../math/complex';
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

/** Waves that travel at one θ, in degrees. */
export interface Ring {
  readonly theta: number;
  readonly phis: readonly number[];
}

/**
 * The plane waves in the host that incident waves become, in the particle's frame. A far field has tens of
 * thousands, so they are kept in flat lists.
 */
interface Legs {
  /** The position of each one's incident wave among those of all rings. */
  readonly owners: Int32Array;
  /** x, y, Re z and Im z of each wave vector. */
  readonly vectors: Float64Array;
  /** For each, the complex field under incident p and then under s. */
  readonly fields: Float64Array;
}

/** Adds the product of the complex numbers at `a[i]` and `b[j]` to that at `sum[to]`. */
function addProduct(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  sum: Float64Array,
  to: number,
): void {
  sum[to] += a[i] * b[j] - a[i + 1] * b[j + 1];
  sum[to + 1] += a[i] * b[j + 1] + a[i + 1] * b[j];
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
    const given = interleave(amplitudes.flat());
    const values = new Float64Array(6 * legs.owners.length);
    legs.owners.forEach((owner, at) => {
      for (let wave = 0; wave < 2; wave++)
        for (let part = 0; part < 6; part += 2)
          addProduct(
            legs.fields,
            12 * at + 6 * wave + part,
            given,
            4 * owner + 2 * wave,
            values,
            6 * at + part,
          );
    });
    return this.sum(legs, 'waves', values, work);
  }

  /** For each set of moments and each wave, Σ moments·field for p and for s. `extra` is one more dipole. */
  async overlaps(
    rings: readonly Ring[],
    sets: readonly Float64Array[],
    work: WorkOptions,
    extra?: { readonly position: Vector3; readonly moment: readonly Complex[] },
  ): Promise<Complex[][][]> {
    const legs = this.legsOf(rings);
    const count = rings.reduce((sum, { phis }) => sum + phis.length, 0);
    const moment = interleave(extra?.moment ?? []);
    const all: Complex[][][] = [];
    for (const moments of sets) {
      const sums = count > 0 ? await this.sum(legs, 'sites', moments, work) : new Float64Array();
      const overlaps = new Float64Array(4 * count);
      legs.owners.forEach((owner, at) => {
        if (extra) {
          const [x, y, z, decay] = legs.vectors.subarray(4 * at, 4 * at + 4);
          const phase = interleave([
            exp(complex(-decay * extra.position[2], dot([x, y, z], extra.position))),
          ]);
          for (let part = 0; part < 6; part += 2) addProduct(phase, 0, moment, part, sums, 6 * at + part);
        }
        for (let wave = 0; wave < 2; wave++)
          for (let part = 0; part < 6; part += 2)
            addProduct(
              legs.fields,
              12 * at + 6 * wave + part,
              sums,
              6 * at + part,
              overlaps,
              4 * owner + 2 * wave,
            );
      });
      all.push(
        Array.from({ length: count }, (_, at) => [entry(overlaps, 2 * at), entry(overlaps, 2 * at + 1)]),
      );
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

  private legsOf(rings: readonly Ring[]): Legs {
    const waves = rings.map(({ theta }) => this.wavesAt(theta));
    const count = rings.reduce((sum, { phis }, ring) => sum + phis.length * waves[ring][0].length, 0);
    const [owners, vectors, fields] = [
      new Int32Array(count),
      new Float64Array(4 * count),
      new Float64Array(12 * count),
    ];
    const { x: ex, y: ey, z: ez } = this.frame;
    const put = (list: Float64Array, from: number, stride: number, x: number, y: number, z: number): void => {
      for (let axis = 0; axis < 3; axis++)
        list[from + stride * axis] = x * ex[axis] + y * ey[axis] + z * ez[axis];
    };
    let [first, at] = [0, 0];
    rings.forEach(({ phis }, ring) => {
      const [ps, ss] = waves[ring];
      ps.forEach(({ q: [q], kz, field: [level, , upright] }, leg) => {
        const s = ss[leg].field[1];
        for (let turn = 0; turn < phis.length; turn++, at++) {
          const cos = Math.cos(radians(phis[turn]));
          const sin = Math.sin(radians(phis[turn]));
          owners[at] = first + turn;
          put(vectors, 4 * at, 1, q * cos, q * sin, kz.re);
          // Only a substrate makes waves decay, and a particle on one is never turned.
          vectors[4 * at + 3] = kz.im;
          put(fields, 12 * at, 2, level.re * cos, level.re * sin, upright.re);
          put(fields, 12 * at + 1, 2, level.im * cos, level.im * sin, upright.im);
          put(fields, 12 * at + 6, 2, -s.re * sin, s.re * cos, 0);
          put(fields, 12 * at + 7, 2, -s.im * sin, s.im * cos, 0);
        }
      });
      first += phis.length;
    });
    return { owners, vectors, fields };
  }

  private sum(
    legs: Legs,
    over: 'sites' | 'waves',
    values: Float64Array,
    work: WorkOptions,
  ): Promise<Float64Array> {
    const { sites, box } = this.lattice;
    const vectors = legs.vectors.map((part, at) => part * this.steps[Math.min(at & 3, 2)]);
    return waveSums({ sites, box: Float64Array.from(box), origin: this.origin, vectors, over, values }, work);
  }
}

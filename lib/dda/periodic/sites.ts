// Plane waves at the sites of a lattice, and sums of its moments against them.

import { perAxis } from '../../geometry/bounds';
import type { Lattice } from '../../geometry/particle';
import { type Complex, complex } from '../../math/complex';
import { tabulate } from '../../math/interleaved';
import type { Vector3 } from '../../math/vector';
import { liftOf } from '../standing';
import { type Field, phaseOver, type PlaneWave } from './light';

/** to[at…] += factor·from[source…], for a complex vector of three. */
export function addScaled(
  to: Float64Array,
  at: number,
  re: number,
  im: number,
  from: Float64Array,
  source: number,
): void {
  for (let part = 0; part < 6; part += 2) {
    to[at + part] += re * from[source + part] - im * from[source + part + 1];
    to[at + part + 1] += re * from[source + part + 1] + im * from[source + part];
  }
}

/** A lattice with its size, and its origin at the centre of the particle. */
export class Sites {
  constructor(
    readonly lattice: Lattice,
    readonly spacing: number,
  ) {}

  /** From the origin down to the bottom of the box. */
  get depth(): number {
    return (this.lattice.box[2] / 2 + liftOf(this.lattice)) * this.spacing;
  }

  /** In the coordinates of the sites. */
  get origin(): Vector3 {
    return perAxis((axis) => (this.lattice.box[axis] - 1) / 2 + (axis === 2 ? liftOf(this.lattice) : 0));
  }

  /** exp(i·wavenumber·coordinate) in each layer along an axis. */
  private phases(axis: number, wavenumber: Complex): Float64Array {
    const centre = this.origin[axis];
    return tabulate(this.lattice.box[axis], (layer) =>
      phaseOver(wavenumber, (layer - centre) * this.spacing),
    );
  }

  /** The sum of the waves at each site. */
  sample(waves: readonly PlaneWave[]): Float64Array {
    const { sites, count } = this.lattice;
    const values = new Float64Array(6 * count);
    for (const { q, kz, field } of waves) {
      const phases = [complex(q[0]), complex(q[1]), kz].map((part, axis) => this.phases(axis, part));
      const amplitude = tabulate(3, (axis) => field[axis]);
      for (let cell = 0; cell < count; cell++) {
        let [re, im] = [1, 0];
        for (let axis = 0; axis < 3; axis++) {
          const at = 2 * sites[3 * cell + axis];
          const real = re * phases[axis][at] - im * phases[axis][at + 1];
          im = re * phases[axis][at + 1] + im * phases[axis][at];
          re = real;
        }
        addScaled(values, 6 * cell, re, im, amplitude, 0);
      }
    }
    return values;
  }

  /** Σ moments·exp(−iK·r), as a function of K's y and z for one x. It is quick for many of those. */
  transform(moments: Float64Array, kx: number): (ky: number, kz: Complex) => Field {
    const { sites, count, box } = this.lattice;
    const alongX = this.phases(0, complex(-kx));
    const rows = new Float64Array(6 * box[1] * box[2]);
    for (let cell = 0; cell < count; cell++) {
      const [x, row] = [2 * sites[3 * cell], sites[3 * cell + 2] * box[1] + sites[3 * cell + 1]];
      addScaled(rows, 6 * row, alongX[x], alongX[x + 1], moments, 6 * cell);
    }
    return (ky, kz) => {
      const [alongY, alongZ] = [this.phases(1, complex(-ky)), this.phases(2, complex(-kz.re, -kz.im))];
      const [sum, layer] = [new Float64Array(6), new Float64Array(6)];
      for (let z = 0; z < box[2]; z++) {
        layer.fill(0);
        for (let y = 0; y < box[1]; y++)
          addScaled(layer, 0, alongY[2 * y], alongY[2 * y + 1], rows, 6 * (z * box[1] + y));
        addScaled(sum, 0, alongZ[2 * z], alongZ[2 * z + 1], layer, 0);
      }
      return [complex(sum[0], sum[1]), complex(sum[2], sum[3]), complex(sum[4], sum[5])];
    };
  }
}

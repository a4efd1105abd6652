// The phase matrix in Wigner's d functions, and in plain Legendre polynomials.

import { requireMemory } from '../kernels/memory';
import { gaussLegendre } from '../math/quadrature';
import { WignerD } from '../tmatrix/wigner';
import { type Channels, SERIES_COUNT, SIX_ELEMENTS } from './channels';
import type { Expansion, PhaseMatrix } from './types';

/** The functions d00, d22, d2−2 and d02 by their m and n. */
const FUNCTIONS = [
  [0, 0],
  [2, 2],
  [2, -2],
  [0, 2],
];

/** A rule over cos θ, ready to project Mueller matrices up to some degree. */
export class Projection {
  readonly cosines: Float64Array;
  /** Weight times function, nested as node, l, function. */
  private readonly table: Float64Array;

  constructor(
    /** In radians. */
    readonly angles: readonly number[],
    weights: ArrayLike<number>,
    private readonly degree: number,
  ) {
    this.cosines = Float64Array.from(angles, Math.cos);
    this.table = new Float64Array(4 * angles.length * (degree + 1));
    angles.forEach((angle, node) => {
      const wigner = new WignerD(degree, angle);
      FUNCTIONS.forEach(([m, n], which) => {
        const series = wigner.series(m, n);
        for (let l = Math.abs(n); l <= degree; l++)
          this.table[4 * (node * (degree + 1) + l) + which] = weights[node] * series[l];
      });
    });
  }

  /** Adds the projections of `matrices`, one of so many `elements` for each node, to the vector of a particle. */
  enter(
    values: Float64Array,
    { expansionAt }: Channels,
    matrices: ArrayLike<number>,
    elements: 4 | 16,
  ): void {
    const { table } = this;
    const count = this.degree + 1;
    for (let node = 0, row = 0; node < this.angles.length; node++) {
      const [f11, f12, f22, f33, f34, f44] = SIX_ELEMENTS[elements].map(
        (at) => matrices[elements * node + at],
      );
      for (let at = expansionAt; at < expansionAt + count; at++, row += 4) {
        const legendre = table[row];
        values[at] += f11 * legendre;
        values[at + count] += f12 * legendre;
        values[at + 2 * count] += f22 * legendre;
        values[at + 3 * count] += f33 * legendre;
        values[at + 4 * count] += f34 * legendre;
        values[at + 5 * count] += f44 * legendre;
        values[at + 6 * count] += (f22 + f33) * table[row + 1];
        values[at + 7 * count] += (f22 - f33) * table[row + 2];
        values[at + 8 * count] -= f12 * table[row + 3];
        values[at + 9 * count] -= f34 * table[row + 3];
      }
    }
  }
}

/** Gives the Gauss rule that is exact for waves of some order. Nearby orders share one. */
export function gaussProjections(degree: number): (order: number) => Projection {
  const known = new Map<number, Projection>();
  let bytes = 0;
  return (order) => {
    const least = order + degree / 2 + 1;
    const count = Math.ceil(1.2 ** Math.ceil(Math.log(least) / Math.log(1.2)));
    let projection = known.get(count);
    if (!projection) {
      bytes += 32 * count * (degree + 1);
      requireMemory(
        bytes,
        `An expansion to degree ${degree}`,
        'Ask for a lower degree or smaller particles.',
      );
      const { nodes, weights } = gaussLegendre(count);
      known.set(count, (projection = new Projection(Array.from(nodes, Math.acos), weights, degree)));
    }
    return projection;
  };
}

/** The coefficients of a population, scaled so that the first is exactly 1. */
export function coefficientsOf(
  sums: Float64Array,
  { expansionAt, degree }: Channels,
): { expansion: Expansion; legendre: PhaseMatrix } {
  const [f11, f12, f22, f33, f34, f44, plus, minus, beta1, beta2] = Array.from(
    { length: SERIES_COUNT },
    (_, list) =>
      Array.from(
        { length: degree + 1 },
        (_, l) => ((2 * l + 1) * sums[expansionAt + list * (degree + 1) + l]) / sums[expansionAt],
      ),
  );
  const [alpha2, alpha3] = [1, -1].map((sign) => plus.map((value, l) => (value + sign * minus[l]) / 2));
  return {
    expansion: { alpha1: f11, alpha2, alpha3, alpha4: f44, beta1, beta2 },
    legendre: { f11, f12, f22, f33, f34, f44 },
  };
}

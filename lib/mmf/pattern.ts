import { radians } from '../math/rotation';
import type { MieSeries } from '../mie/coefficients';
import { muellerAt } from '../mie/series';
import { angleGrid, type AngleNode, pairCoupling } from './angle-grid';
import type { PairDistribution } from './correlation';
import { interference } from './mean-field';

interface Aggregate {
  /** The waves of the mean monomer. */
  readonly series: MieSeries;
  readonly monomers: number;
  readonly pairs: PairDistribution;
  /** k·Rg */
  readonly size: number;
  /** Makes S11 integrate to k²·cSca. */
  readonly factor: number;
}

/** An aggregate's Mueller matrix: the mean monomer's, times the interference between monomers. */
export class Pattern {
  constructor(private readonly aggregate: Aggregate) {}

  /** S11, S12, S33 and S34 at each angle in turn; the angles are in degrees. */
  at(angles: readonly number[]): Float64Array {
    const couplingAt = pairCoupling(this.aggregate.pairs, this.aggregate.size);
    return this.on(angles.map(radians).map((angle) => ({ angle, coupling: couplingAt(angle) })));
  }

  /** A quadrature that follows the forward peak and integrates the matrix times a polynomial of this degree. */
  grid(degree: number): AngleNode[] {
    const { pairs, size, series } = this.aggregate;
    return angleGrid(pairs, size, (series.a.length + degree) / 2);
  }

  /** The same as `at`, on the nodes of a grid. */
  on(nodes: readonly Omit<AngleNode, 'weight'>[]): Float64Array {
    const { series, monomers, factor } = this.aggregate;
    const cosines = nodes.map(({ angle }) => Math.cos(angle));
    return muellerAt(series, cosines).map(
      (element, at) => element * factor * interference(monomers, nodes[at >> 2].coupling.re),
    );
  }
}

// How long a solve will take, by the cost rules.

import { product } from '../../geometry/bounds';
import type { LatticeSize } from '../../geometry/particle';
import { abs, abs2 } from '../../math/complex';
import { modeCount } from '../../tmatrix/modes';
import { susceptibility } from '../equations/cells';
import { isUniform } from '../equations/composition';
import { sharesKrylovSpace } from '../equations/permits';
import { type Problem, spacingOf } from '../problem';
import { BandLimit } from './band-limit';
import { hardest, planeWaveCost, standingWaveCost } from './difficulty';
import { type Demand, mirrorsFor } from './plan';
import { preconditions } from './preconditioner';
import { imageCount, symmetryOf } from './symmetry';
import { COST, TIME } from './tuning';
import { twoLevelKd } from './two-level';

/** The products that one wave takes on a small particle, from the spread of its static spectrum. */
function staticProducts(problem: Problem): number {
  const { dielectric, overDamping, mostForMetal, mixedMetal, staircaseMetal } = COST.staticWave;
  const harder =
    (problem.compositions.every(isUniform) ? 1 : mixedMetal) *
    (problem.drawing.cutsCells ? 1 : staircaseMetal);
  return hardest(problem, ({ medium }, index) => {
    const chi = susceptibility(index, medium);
    const metal = chi.re < -1 ? harder * Math.min(mostForMetal, (overDamping * abs2(chi)) / chi.im) : 0;
    return dielectric * Math.sqrt(1 + abs(chi)) + metal;
  });
}

/** The cost rules are for a residual of 1e-5. */
const digitsOf = ({ tolerance }: Problem): number => Math.log(tolerance) / Math.log(1e-5);

/** Products on the whole lattice for one composition, and the cycles of the algebra on its modes. */
function effortOf(
  problem: Problem,
  size: LatticeSize,
  demand: Demand,
): { products: number; algebra: number } {
  const digits = digitsOf(problem);
  const plane =
    digits * Math.max(staticProducts(problem), planeWaveCost(problem, preconditions(problem, size)));
  const images = imageCount(mirrorsFor(problem, size, demand));
  const waves = demand.wants === 'waves' ? demand.directions * demand.wavesPerDirection : Infinity;
  // A wave along a mirror has parts of only some parities.
  const direct = {
    products: waves * (plane + COST.productsPerField) * (waves <= 2 && images > 1 ? 0.5 : 1),
    algebra: 0,
  };
  if (waves <= 4) return direct;
  const band = new BandLimit(size, problem.k * spacingOf(problem, size), problem.sides);
  const order = band.orderFor(problem.tolerance / 20);
  const { modes, solves } = band.modalEffort(order, problem.tolerance);
  if (!problem.permits.sphericalFarField)
    return waves < Infinity ? direct : { products: 2 * modes * plane, algebra: 0 };
  const standing =
    (digits * Math.max(staticProducts(problem), 2 * standingWaveCost(problem, COST.typicalBlock))) / 2;
  const products = (solves * Math.min(plane, standing) + modes * COST.productsPerField) / images;
  return products < direct.products
    ? { products, algebra: TIME.cyclesPerModeCubed * modeCount(order) ** 3 }
    : direct;
}

/** The cycles for one composition on the problem's lattice. It is the same on every machine, as results must be. */
export function workOf(problem: Problem, demand: Demand): number {
  const size = problem.drawing.size();
  const { products, algebra } = effortOf(problem, size, demand);
  const cells = Math.min(
    product(size.box),
    problem.drawing.cutsCells ? Infinity : TIME.cellsPerPair * size.count ** 2,
    twoLevelKd(problem, size) ? TIME.cellsPerTwoLevelSite * size.count : Infinity,
  );
  const perProduct = TIME.cyclesPerBoxCell * cells + TIME.cyclesPerDipole * size.count;
  return (products + COST.productsPerLattice) * perProduct + algebra;
}

/** The products for one wave: of its iteration, which indices can share, and for each index besides. */
export function waveEffort(problem: Problem, demand: Demand): { iteration: number; perIndex: number } {
  const iteration = digitsOf(problem) * Math.max(staticProducts(problem), planeWaveCost(problem, true));
  // Each index has matrices of modes of its own.
  return { iteration, perIndex: COST.productsPerField * (demand.wants === 'waves' ? 1 : 2) };
}

function isHalvedByTurn({ permits, drawing }: Problem, demand: Demand): boolean {
  if (demand.wants !== 'waves' || !demand.alongZ || demand.fields || demand.wavesPerDirection < 2)
    return false;
  const sketch = permits.latticeSymmetry ? drawing.sketch() : undefined;
  return sketch !== undefined && symmetryOf(sketch).quarterTurn;
}

/** For all of the problem's compositions. */
export function secondsOf(problem: Problem, demand: Demand, threads: number): number {
  const { compositions, permits } = problem;
  const { iteration, perIndex } = waveEffort(problem, demand);
  const shared = compositions.every((materials) => sharesKrylovSpace(permits, materials));
  const solves = 1 + (compositions.length - 1) * (shared ? perIndex / (iteration + perIndex) : 1);
  const work = workOf(problem, demand) / (isHalvedByTurn(problem, demand) ? 2 : 1);
  return (solves * work) / TIME.cyclesPerSecond / threads ** TIME.threadExponent;
}

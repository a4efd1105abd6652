import { InputError } from '../../errors';
import { memoryLimit } from '../../kernels/memory';
import { quietly, type WorkOptions } from '../../kernels/work';
import { abs, type Complex, entry, scale } from '../../math/complex';
import { highestOrder, orderBeyond } from '../basis';
import { wavenumber } from '../medium';
import { degreeOf, familyOf } from '../waves';
import { besselSequences } from '../../math/special/sequences';
import { fieldAt, type Receivers } from './field';
import type { Scene } from './scene';
import { surfaceErrors } from './truncation';
import { buildSystem, requireSystemMemory, type Solution, solveAt, systemBytes, unknownsOf } from './system';

/** A solution, the field that was asked of it, and its estimated relative error. */
export interface Estimate {
  readonly solution: Solution;
  readonly field: Float64Array;
  readonly error: number;
}

/** How one frequency is to be solved. */
export interface Accuracy {
  /** Chosen for each particle if absent. */
  readonly order?: number;
  readonly tolerance: number;
  readonly maxUnknowns: number;
  /** From `limitingDecays`. */
  readonly decays: readonly number[];
}

/** Products of two Hankel functions must fit a double. A mode this weak matters only where particles touch. */
const SMALLEST_MODE = 1e-140;
/** A term of the field at one point takes as long as this many of the size³ steps of a factorisation. */
const TERM_COST = 200;
/** From this refinement on, the field is compared whatever that costs. */
const PATIENCE = 4;

/** One value for each kind of particle, computed from its ka. */
function perKind(scene: Scene, omega: number, valueOf: (z: Complex, index: number) => number): number[] {
  const k = wavenumber(scene.source.medium, omega);
  const values: number[] = [];
  scene.kinds.forEach((first, i) =>
    values.push(values[first] ?? valueOf(scale(k, scene.particles[i].shape.outerRadius), i)),
  );
  return values;
}

/** `orders`, lowered where their modes would leave the range of a double. */
function representable(scene: Scene, omega: number, orders: readonly number[]): number[] {
  const highest = Math.min(
    orders.reduce((a, b) => Math.max(a, b), 0),
    highestOrder(scene.dimension),
  );
  const limits = perKind(scene, omega, (z, i) => {
    const { outgoing } = besselSequences(familyOf(scene.dimension), highest, z);
    if (abs(entry(outgoing, 0)) < SMALLEST_MODE || abs(z) < 1e-30) {
      throw new InputError(
        `At omega ${omega}, particle ${i} is too small or the host too lossy to compute. Check the units.`,
      );
    }
    let limit = 0;
    while (limit < highest && abs(entry(outgoing, limit + 1)) < 1 / SMALLEST_MODE) limit++;
    return limit;
  });
  return orders.map((order, i) => Math.min(order, limits[i]));
}

/** Enough for each particle alone, in the far field, where the error is the square of that on its surface. */
export function roughOrders(scene: Scene, omega: number, tolerance: number): number[] {
  return perKind(scene, omega, (z) =>
    Math.max(2, Math.ceil(abs(z)), orderBeyond('regular', scene.dimension, z, Math.sqrt(tolerance))),
  );
}

/** Raises `orders` over any resonance of a slow particle, which may hide behind a run of silent modes. */
function coverResonances(
  scene: Scene,
  omega: number,
  orders: readonly number[],
  tolerance: number,
): number[] {
  return perKind(scene, omega, (z, i) => {
    const particle = scene.particles[i];
    if (particle.kind !== 'round') return orders[i];
    const alone = { ...scene, particles: [particle], kinds: [0] };
    const trial = representable(alone, omega, [orderBeyond('regular', scene.dimension, z, tolerance ** 2)]);
    const [{ response, outgoingSizes }] = buildSystem(alone, omega, trial).blocks;
    return outgoingSizes.reduce((order, size, n) => {
      const degree = degreeOf(scene.dimension, trial[0], n);
      return abs(entry(response.t, degree)) * size > Math.sqrt(tolerance) ? Math.max(order, degree) : order;
    }, orders[i]);
  });
}

/** The orders at which these errors reach the tolerance, if that is not too far to foresee. */
function predictedOrders(
  orders: readonly number[],
  errors: readonly number[],
  { tolerance, decays }: Accuracy,
): number[] {
  return orders.map((n, j) => {
    if (errors[j] <= tolerance) return n;
    const steps = decays[j] < 1 ? Math.ceil(Math.log(tolerance / errors[j]) / Math.log(decays[j])) + 1 : n;
    return n + Math.max(2, Math.ceil(n / 6), Math.min(steps, 2 * n));
  });
}

function relativeChange(field: Float64Array, before: Float64Array): number {
  const largest = field.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const change = field.reduce((most, value, i) => Math.max(most, Math.abs(value - before[i])), 0);
  // Two results that agree for being 0 say nothing.
  return largest > 0 ? (Math.SQRT2 * change) / largest : Infinity;
}

/** One round of refinement, and how far it moved the field. */
interface Step {
  readonly orders: readonly number[];
  readonly field: Float64Array;
  readonly change: number;
}

/** The worst error on any surface; for a particle just refined, the change in the field if that is less. */
function fieldError(onSurfaces: readonly number[], now: Step, before?: Step): number {
  // Changes that shrink slowly add up to more than the last of them.
  const decay = Math.min(0.9, now.change / (before?.change ?? Infinity) || 0);
  const remaining = now.change * Math.max(1, decay / (1 - decay));
  return onSurfaces.reduce(
    (most, error, j) =>
      Math.max(most, now.orders[j] === before?.orders[j] ? error : Math.min(error, remaining)),
    0,
  );
}

/**
 * Solves one frequency. Unless the order is given, it rises for every particle whose surface has not
 * converged, until all have or the field at the receivers has settled, which far from narrow gaps is sooner.
 */
export async function converge(
  scene: Scene,
  omega: number,
  accuracy: Accuracy,
  receivers: Receivers,
  work: WorkOptions,
): Promise<Estimate> {
  const { dimension } = scene;
  const { order, tolerance, maxUnknowns } = accuracy;
  const quiet = quietly(work);
  let orders = order === undefined ? roughOrders(scene, omega, tolerance) : scene.particles.map(() => order);
  if (order === undefined) {
    requireSystemMemory(dimension, orders);
    orders = coverResonances(scene, omega, orders, tolerance);
  }
  orders = representable(scene, omega, orders);
  const isAffordable = (wanted: readonly number[]): boolean =>
    systemBytes(dimension, wanted) <= memoryLimit() &&
    (wanted.length < 2 || unknownsOf(dimension, wanted) <= maxUnknowns);
  let before: Step | undefined;
  for (let round = 0; ; round++) {
    const solution = await solveAt(scene, omega, orders, quiet);
    const errors = surfaceErrors(solution, accuracy.decays);
    const raised = orders.map((n, j) => (errors[j] > tolerance ? n + Math.max(2, Math.ceil(n / 3)) : n));
    const next = order === undefined ? representable(scene, omega, raised) : orders;
    const isLast = next.every((n, j) => n === orders[j]) || !isAffordable(next);
    const isCheap = receivers.points.length * TERM_COST < Math.max(solution.size ** 2, 100 * TERM_COST);
    if (!isLast && !isCheap && round < PATIENCE) {
      // With no field to compare, go straight to where the surfaces should converge.
      const leap = representable(scene, omega, predictedOrders(orders, errors, accuracy));
      orders = isAffordable(leap) ? leap : next;
      before = undefined;
      continue;
    }
    const field = await fieldAt(solution, receivers, isLast ? work : quiet);
    const step: Step = { orders, field, change: before ? relativeChange(field, before.field) : Infinity };
    const error = fieldError(errors, step, before);
    if (isLast || error <= tolerance) return { solution, field, error };
    orders = next;
    before = step;
  }
}

import { integer, positive } from '../../checks';
import { InputError } from '../../errors';
import { pacer } from '../../kernels/pace';
import { portion, threadCount, WORK_OPTIONS, type WorkOptions } from '../../kernels/work';
import { checkOrder } from '../basis';
import { checkNumbers } from '../point';
import { type Accuracy, converge, type Estimate, roughOrders } from './convergence';
import type { Receivers } from './field';
import type { Scene } from './scene';
import { requireSystemMemory } from './system';
import { limitingDecays } from './truncation';

/** How many modes each particle gets. By default they are chosen for the tolerance. */
export interface AccuracyOptions extends WorkOptions {
  /** The relative error to reach, default 1e-6. Beside `order` it only sets when to warn, default 0.01. */
  readonly tolerance?: number;
  /** One order for all particles, or one for each frequency. */
  readonly order?: number | readonly number[];
  /** With a single `order`: the order at the lowest frequency, from which it rises evenly to that. */
  readonly minOrder?: number;
  /** Orders are not raised beyond this many unknowns in all. Default 8,000. */
  readonly maxUnknowns?: number;
}

export const ACCURACY_OPTIONS = ['tolerance', 'order', 'minOrder', 'maxUnknowns', ...WORK_OPTIONS];

/** How far a result can be trusted. */
export interface Evidence {
  /** The highest order of any particle, at each frequency. */
  readonly orders: readonly number[];
  /** The estimated error at each frequency, relative to the largest field. */
  readonly errors: readonly number[];
  /** Whether every error is within the tolerance. */
  readonly converged: boolean;
  readonly warnings: readonly string[];
}

export function checkOmegas(omegas: number | ArrayLike<number>): number[] {
  const list = checkNumbers('omegas', typeof omegas === 'number' ? [omegas] : omegas);
  const negative = list.find((omega) => omega < 0);
  if (negative === undefined) return list;
  throw new InputError(
    `omegas must not be negative, got ${negative}. The field at −ω is the conjugate of that at ω.`,
  );
}

export const roundHalfToEven = (value: number): number =>
  Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);

function ordersOf(
  dimension: number,
  omegas: readonly number[],
  { order, minOrder }: AccuracyOptions,
): (number | undefined)[] {
  if (minOrder !== undefined) {
    if (typeof order !== 'number') throw new InputError('minOrder needs a single order to rise to.');
    const rise = checkOrder(dimension, order) - integer('minOrder', minOrder, 0, order);
    const orders = omegas.map(() => order);
    const ascending = [...omegas.keys()].sort((a, b) => omegas[a] - omegas[b]);
    if (omegas.length > 1)
      ascending.forEach(
        (i, rank) => (orders[i] = roundHalfToEven(minOrder + (rise * rank) / (omegas.length - 1))),
      );
    return orders;
  }
  if (!Array.isArray(order))
    return omegas.map(() => (order === undefined ? order : checkOrder(dimension, order)));
  if (order.length === omegas.length) return order.map((each) => checkOrder(dimension, each));
  throw new InputError(
    `order lists ${order.length} values for ${omegas.length} frequencies; give one for each.`,
  );
}

function accuraciesOf(scene: Scene, omegas: readonly number[], options: AccuracyOptions): Accuracy[] {
  const tolerance = positive('tolerance', options.tolerance ?? (options.order === undefined ? 1e-6 : 0.01));
  if (tolerance < 1e-14 || tolerance >= 1)
    throw new InputError(`tolerance must lie between 1e-14 and 1, got ${tolerance}.`);
  const maxUnknowns = integer('maxUnknowns', options.maxUnknowns ?? 8000, 1);
  const orders = ordersOf(scene.dimension, omegas, options);

  // The largest system is refused now, and not after hours on the smaller ones.
  const highest = (values: readonly (number | undefined)[]): number =>
    values.reduce<number>((a, b) => Math.max(a, b ?? 0), 0);
  const order = highest(orders);
  requireSystemMemory(
    scene.dimension,
    options.order === undefined
      ? roughOrders(scene, highest(omegas), tolerance)
      : scene.particles.map(() => order),
  );
  const decays = limitingDecays(scene);
  return orders.map((each) => ({ order: each, tolerance, maxUnknowns, decays }));
}

/** Solves each frequency above 0 in turn and hands it to `use`. */
export async function solveFrequencies(
  scene: Scene,
  omegas: readonly number[],
  receivers: Receivers,
  options: AccuracyOptions,
  use: (estimate: Estimate, index: number) => void,
): Promise<Evidence> {
  threadCount(options.threads);
  const accuracies = accuraciesOf(scene, omegas, options);
  const [orders, errors] = [omegas.map(() => 0), omegas.map(() => 0)];
  const pace = pacer(options);
  for (const [i, omega] of omegas.entries()) {
    await pace(i / omegas.length);
    if (omega === 0) continue;
    const share = portion(options, i / omegas.length, (i + 1) / omegas.length);
    const estimate = await converge(scene, omega, accuracies[i], receivers, share);
    orders[i] = estimate.solution.highestOrder;
    errors[i] = estimate.error;
    use(estimate, i);
  }
  await pace(1);

  const worst = errors.reduce((best, error, i) => (error > errors[best] ? i : best), 0);
  const converged = errors[worst] <= accuracies[worst].tolerance;
  const warnings = [...new Set(scene.source.warnings)];
  if (!converged) {
    const cure =
      options.order === undefined
        ? 'Raise maxUnknowns or the tolerance, widen the narrowest gaps, or ask for points further from them.'
        : 'Raise the order, or leave it out to have it chosen.';
    warnings.push(
      `At omega ${omegas[worst]}, order ${orders[worst]} leaves an error of up to ${errors[worst].toPrecision(1)}. ${cure}`,
    );
  }
  return { orders, errors, converged, warnings };
}

// The size integral of a theory that is cheap to ask: adaptive Gauss–Kronrod panels in ln r.

import { addScaled, type Channels, ESSENTIALS, type Integral } from './channels';
import { type Sizes, subdivided } from './sizes';
import { type Optics, radiusRange } from './tails';

/** A theory at one wavelength. */
export interface Sampler extends Optics {
  /** Writes the vector of one particle into `values`, which hold zeros. */
  sample(radius: number, values: Float64Array): void | Promise<void>;
  /** About how many nanoseconds that takes. It is a formula and no clock, so that results repeat. */
  cost(radius: number): number;
  /** The widest that a panel may start out at this radius, in ln r. */
  widest(radius: number): number;
  /** The width in ln r of the narrowest resonance at this radius, if the theory has any. */
  finest?(radius: number): number;
  /** Throws if the theory cannot solve these radii. */
  requireRange?(min: number, max: number): void;
}

/** How well to integrate. */
export interface Effort {
  readonly tolerance: number;
  /** What refining may cost: for the cross sections and g, and then for the rest. */
  readonly budgets: readonly [essentials: number, rest: number];
  /** Awaited often, with the share of the budget that is spent. */
  readonly pace: (spent: number) => Promise<void>;
}

/** The abscissa, Kronrod's weight and Gauss's weight of the 15-point rule, from one end to the middle. */
const HALF_RULE = [
  [0.9914553711208126, 0.022935322010529224, 0],
  [0.9491079123427585, 0.06309209262997856, 0.1294849661688697],
  [0.8648644233597691, 0.10479001032225019, 0],
  [0.7415311855993945, 0.14065325971552592, 0.27970539148927664],
  [0.5860872354676911, 0.1690047266392679, 0],
  [0.4058451513773972, 0.19035057806478542, 0.3818300505051189],
  [0.20778495500789848, 0.20443294007529889, 0],
  [0, 0.20948214108472782, 0.4179591836734694],
];
const RULE = [
  ...HALF_RULE.slice(0, -1).map(([x, ...weights]) => [-x, ...weights]),
  ...HALF_RULE.toReversed(),
];

/** Open tails are cut where this share of the tolerance is left. */
const TAIL_SHARE = 0.01;
/** A user's upper limit is kept unless it lies this many times further out than the cut would. */
const NEAR_LIMIT = 3;
/** Unresolved ripples make the panels' errors random, so they add in squares; this covers their scatter. */
const SAFETY = 2.5;
/** What is left to find of the resonances is taken as this many times what the last doubling of nodes found. */
const UNDISCOVERED = 2;
const NARROWEST = 1e-9;

interface Panel {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
  /** Whether a resonance could lie unseen between its nodes. */
  readonly isCoarse: boolean;
  readonly sums: Float64Array;
  /** The squared difference between the two rules, for each watched quantity. */
  readonly variances: Float64Array;
}

/** The radii that a job with panels will span. */
export function panelRange(
  sizes: Sizes,
  sampler: Optics,
  channels: Channels,
  tolerance: number,
): [number, number] {
  const [low, high] = radiusRange(sizes, sampler, channels, TAIL_SHARE * tolerance);
  const [min, max] = sizes.limits;
  return [min > low / 1e6 ? min : low, max < NEAR_LIMIT * high ? max : high];
}

class Panels {
  list: Panel[] = [];
  private spent = 0;
  /** The sums as they were with fewer panels. */
  private readonly history: { count: number; sums: Float64Array }[] = [];
  private readonly values: Float64Array;

  constructor(
    private readonly sizes: Sizes,
    private readonly sampler: Sampler,
    private readonly channels: Channels,
    private readonly effort: Effort,
  ) {
    this.values = new Float64Array(channels.length);
  }

  async add(edges: readonly number[]): Promise<void> {
    const { sizes, sampler, values } = this;
    const { watched } = this.channels;
    for (let i = 1; i < edges.length; i++) {
      const [from, to] = [edges[i - 1], edges[i]];
      const half = (to - from) / 2;
      const sums = new Float64Array(values.length);
      const variances = new Float64Array(watched.length);
      for (const node of RULE) {
        const u = from + half * (node[0] + 1);
        const weight = half * sizes.density(u);
        if (weight === 0) continue;
        const pending = sampler.sample(Math.exp(u), values.fill(0));
        if (pending) await pending;
        addScaled(sums, values, weight * node[1]);
        for (let j = 0; j < watched.length; j++)
          variances[j] += weight * (node[1] - node[2]) * values[watched[j].at];
      }
      for (let j = 0; j < watched.length; j++) variances[j] *= variances[j];
      const cost = RULE.length * sampler.cost(Math.exp(from + half));
      const isCoarse = (to - from) / RULE.length > (sampler.finest?.(Math.exp(to)) ?? Infinity);
      this.list.push({ from, to, cost, isCoarse, sums, variances });
      this.spent += cost;
      await this.effort.pace(Math.min(0.99, this.spent / (this.effort.budgets[0] + this.effort.budgets[1])));
    }
  }

  totals(): Pick<Integral, 'sums' | 'errors'> {
    const sums = new Float64Array(this.channels.length);
    const variances = new Float64Array(this.channels.watched.length);
    for (const panel of this.list) {
      addScaled(sums, panel.sums, 1);
      addScaled(variances, panel.variances, 1);
    }
    // Resonances that no node has met are all missing with one sign. Only the drift of the sums betrays them.
    const { list, history } = this;
    const earlier = list.some(({ isCoarse }) => isCoarse)
      ? (history.findLast(({ count }) => 2 * count <= list.length) ?? history[0])
      : undefined;
    const errors = variances.map((variance, j) => {
      const { at } = this.channels.watched[j];
      const drift = earlier ? Math.abs(sums[at] - earlier.sums[at]) : 0;
      return Math.max(SAFETY * Math.sqrt(variance), UNDISCOVERED * drift);
    });
    return { sums, errors };
  }

  /** Splits panels until the first `count` watched quantities are within `tolerance`, or the budget is spent. */
  async refine(count: number, tolerance: number, budget: number): Promise<void> {
    for (const limit = this.spent + budget; this.spent < limit;) {
      const { sums, errors } = this.totals();
      this.history.push({ count: this.list.length, sums });
      const inverse = this.channels.inverseScales(sums);
      const open = [...errors.keys()].filter((j) => j < count && errors[j] * inverse[j] > tolerance);
      if (open.length === 0) return;
      const ranked = this.list
        .filter(({ from, to }) => to - from > NARROWEST)
        .map((panel) => ({
          panel,
          gain: open.reduce((sum, j) => sum + panel.variances[j] * inverse[j] ** 2, 0),
        }))
        .sort((a, b) => b.gain / b.panel.cost - a.gain / a.panel.cost);
      let wanted = ranked.reduce((sum, { gain }) => sum + gain, 0) / 2;
      if (!(wanted > 0)) return;
      const split = new Set<Panel>();
      for (const { panel, gain } of ranked) {
        split.add(panel);
        await this.add(subdivided([panel.from, panel.to], () => 2));
        if ((wanted -= gain) <= 0 || this.spent >= limit) break;
      }
      this.list = this.list.filter((panel) => !split.has(panel));
    }
  }
}

/** The sum of a theory's vectors over the particles of `sizes`. */
export async function integrateByPanels(
  sizes: Sizes,
  sampler: Sampler,
  channels: Channels,
  effort: Effort,
): Promise<Integral> {
  const { atoms } = sizes;
  const range = sizes.edges.length > 0 ? panelRange(sizes, sampler, channels, effort.tolerance) : [];
  const ends = [
    ...range,
    ...atoms
      .slice(0, 1)
      .concat(atoms.slice(-1))
      .map(({ radius }) => radius),
  ];
  const [min, max] = [Math.min(...ends), Math.max(...ends)];
  sampler.requireRange?.(min, max);

  const panels = new Panels(sizes, sampler, channels, effort);
  if (range.length > 0) {
    const { edges } = sizes.between(range[0], range[1]);
    await panels.add(subdivided(edges, (from, to) => (to - from) / sampler.widest(Math.exp(to))));
    const aim = (1 - 2 * TAIL_SHARE) * effort.tolerance;
    await panels.refine(ESSENTIALS, aim, effort.budgets[0]);
    await panels.refine(Infinity, aim, effort.budgets[1]);
  }
  const { sums, errors } = panels.totals();
  const tails =
    range.filter((end, side) => end !== sizes.limits[side]).length * TAIL_SHARE * effort.tolerance;
  channels.watched.forEach(({ at }, j) => (errors[j] += tails * Math.abs(sums[at])));

  const values = new Float64Array(channels.length);
  for (const [i, { radius, number }] of atoms.entries()) {
    await sampler.sample(radius, values.fill(0));
    addScaled(sums, values, number);
    await effort.pace(range.length > 0 ? 0.99 : i / atoms.length);
  }
  return { sums, errors, nodes: RULE.length * panels.list.length + atoms.length, min, max };
}

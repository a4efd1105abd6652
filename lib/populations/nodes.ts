// Chooses the radii at which a dear theory is solved: a few at first, and more where the integral needs them.

import { significant } from '../math/numbers';
import { addScaled, type Channels, type Integral, joined } from './channels';
import { integrateBetweenNodes, type SizeNode } from './interpolation';
import { Sizes } from './sizes';
import { type Optics, radiusRange } from './tails';

/** Open tails are extrapolated from where this share of the tolerance is left. */
const TAIL_SHARE = 0.5;
/** A user's limit this near the cut becomes a node. */
const NEAR_LIMIT = 1.15;
/** The first nodes are at most so far apart, in ln r and in |m|kr. */
const SPACING = { log: 0.8, phase: 2.5 };
/** A change of lattice is a step in the integrand, which no closer nodes would resolve. */
const LEAST_GAP = 0.03;
/** The added nodes may cost this many times the first. */
export const MOST_EXTRA_WORK = 3;
export const MOST_ROUNDS = 5;

/** A particle at one wavelength, with the modulus of its highest relative index. */
export interface DenseOptics extends Optics {
  readonly index: number;
}

/** With no more digits than it takes to tell it from neighbours this far away in ln r. */
const tidy = (radius: number, gap: number): number => significant(radius, 3 - Math.floor(Math.log10(gap)));

function firstRadii(sizes: Sizes, optics: DenseOptics, channels: Channels, tolerance: number): number[] {
  const [min, max] = sizes.limits;
  const cuts = radiusRange(sizes, optics, channels, TAIL_SHARE * tolerance);
  const low = cuts[0] < NEAR_LIMIT * min ? min : cuts[0];
  const high = max < NEAR_LIMIT * cuts[1] ? max : cuts[1];
  const width = Math.log(high / low);
  if (width < tolerance) return [Math.cbrt(sizes.total((radius) => radius ** 3) / sizes.total(() => 1))];
  const position = (radius: number): number =>
    Math.log(radius) / SPACING.log + (optics.index * optics.k * radius) / SPACING.phase;
  const span = position(high) - position(low);
  const gaps = Math.min(1000, Math.max(width < 4 * LEAST_GAP ? 2 : 4, Math.ceil(span)));
  const inner = Array.from({ length: gaps - 1 }, (_, i) => {
    let [below, above] = [low, high];
    for (let halving = 0; halving < 40; halving++) {
      const middle = Math.sqrt(below * above);
      if (position(middle) - position(low) < (span * (i + 1)) / gaps) below = middle;
      else above = middle;
    }
    return below;
  });
  return [low, ...inner, high].map((radius) =>
    radius === min || radius === max ? radius : tidy(radius, width / gaps),
  );
}

/** The integral at one wavelength, as its nodes come in. */
export class NodeSet {
  /** The radii to solve next. */
  wanted: readonly number[];
  private readonly solved = new Map<number, Float64Array>();
  private readonly continua: Sizes;
  private radii: number[];
  private allowance: number;

  constructor(
    private readonly sizes: Sizes,
    private readonly optics: DenseOptics,
    private readonly channels: Channels,
    private readonly tolerance: number,
  ) {
    this.continua = sizes.withoutAtoms();
    this.radii = sizes.edges.length > 0 ? firstRadii(this.continua, optics, channels, tolerance) : [];
    this.wanted = [...new Set([...this.radii, ...sizes.atoms.map(({ radius }) => radius)])].sort(
      (a, b) => a - b,
    );
    this.allowance = MOST_EXTRA_WORK * this.radii.reduce((sum, radius) => sum + this.cost(radius), 0);
  }

  /** The vector of a wanted radius, to add to. */
  valuesAt(radius: number): Float64Array {
    const values = this.solved.get(radius) ?? new Float64Array(this.channels.length);
    this.solved.set(radius, values);
    return values;
  }

  /** Once the wanted radii are in, chooses the next; there are none when the integral is as good as it will get. */
  refine(): void {
    const { radii, channels } = this;
    this.wanted = [];
    if (radii.length < 3) return;
    const { sums, errors, doubts } = integrateBetweenNodes(this.continua, this.nodes(), channels);
    if (channels.inverseScales(sums).every((inverse, j) => errors[j] * inverse <= this.tolerance)) return;
    // Gaps whose doubts are all below this leave room in the tolerance for the tails.
    const harmless = this.tolerance / Math.sqrt(2 * radii.length);
    const leastGap = Math.min(LEAST_GAP, Math.log(radii[radii.length - 1] / radii[0]) / 10);
    const gaps = radii
      .slice(1)
      .map((end, i) => ({
        radius: tidy(Math.sqrt(radii[i] * end), leastGap),
        doubt: Math.log(end / radii[i]) < 2 * leastGap ? 0 : Math.max(doubts[i], doubts[i + 1]),
      }))
      .filter(({ doubt }) => doubt > harmless)
      .sort((a, b) => b.doubt ** 2 / this.cost(b.radius) - a.doubt ** 2 / this.cost(a.radius));
    const added: number[] = [];
    for (const { radius } of gaps) {
      if (this.cost(radius) > this.allowance) continue;
      this.allowance -= this.cost(radius);
      added.push(radius);
    }
    this.radii = [...radii, ...added].sort((a, b) => a - b);
    this.wanted = this.radii.filter((radius) => !this.solved.has(radius));
  }

  integral(): Integral {
    const { channels, radii } = this;
    const parts = this.sizes.atoms.map(({ radius, number }): Integral => {
      const sums = new Float64Array(channels.length);
      addScaled(sums, this.valuesAt(radius), number);
      return { sums, errors: new Float64Array(channels.watched.length), nodes: 1, min: radius, max: radius };
    });
    if (radii.length > 0) parts.push(integrateBetweenNodes(this.continua, this.nodes(), channels));
    return { ...joined(parts), nodes: this.solved.size };
  }

  private nodes(): SizeNode[] {
    return this.radii.map((radius) => ({ radius, values: this.valuesAt(radius) }));
  }

  /** Small particles all take the same least lattice. */
  private cost(radius: number): number {
    return 1 + ((this.optics.index * this.optics.k * radius) / 4) ** 4;
  }
}

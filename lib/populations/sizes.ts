import { finite, knownOptions, oneOf, positive, show } from '../checks';
import { InputError } from '../errors';
import { length, sphereVolume } from '../geometry/bounds';
import { tableCurve } from '../materials/dispersion';
import { gaussLegendre } from '../math/quadrature';
import { type Continuum, FORMULA_PARAMETERS, formulaContinuum, type FormulaMode } from './formulas';
import type { SizeDistribution, SizeMode } from './types';

/** So many particles per cm³ at one radius. */
export interface Atom {
  readonly radius: number;
  readonly number: number;
}

/** How much a particle of some radius counts for. */
export type Weight = (radius: number) => number;

export const TABLE_QUANTITIES = ['dN/dr', 'dN/dlnr', 'dV/dlnr'] as const;
const KINDS = [...Object.keys(FORMULA_PARAMETERS), 'discrete', 'table'];
const RULE = gaussLegendre(12);

/** The particles of a population, per cm³: the sum of continua and of single radii. */
export class Sizes {
  /** Those of all continua, in ln r. */
  readonly edges: readonly number[];

  constructor(
    private readonly continua: readonly Continuum[],
    readonly atoms: readonly Atom[],
  ) {
    this.edges = [...new Set(continua.flatMap(({ edges }) => edges))].sort((a, b) => a - b);
  }

  get isEmpty(): boolean {
    return this.edges.length === 0 && this.atoms.length === 0;
  }

  /** The outermost radii at which the user cut the continua off. */
  get limits(): [min: number, max: number] {
    const ends = (side: number): number[] => this.continua.map(({ limits }) => limits[side]);
    return [Math.min(...ends(0)), Math.max(...ends(1))];
  }

  /** dN/dlnr at u = ln r. */
  density(u: number): number {
    let sum = 0;
    for (const continuum of this.continua) {
      const { edges } = continuum;
      if (u >= edges[0] && u <= edges[edges.length - 1]) sum += continuum.density(u);
    }
    return sum;
  }

  withoutAtoms(): Sizes {
    return new Sizes(this.continua, []);
  }

  /** The particles above one radius and up to another. */
  between(above: number, upTo: number): Sizes {
    const continua = this.continua.flatMap(({ density, edges, limits }): Continuum[] => {
      const low = Math.max(Math.log(above), edges[0]);
      const high = Math.min(Math.log(upTo), edges[edges.length - 1]);
      if (low >= high) return [];
      const inner = edges.filter((u) => u > low && u < high);
      return [
        {
          density,
          edges: [low, ...inner, high],
          limits: [Math.max(above, limits[0]), Math.min(upTo, limits[1])],
        },
      ];
    });
    return new Sizes(
      continua,
      this.atoms.filter(({ radius }) => radius > above && radius <= upTo),
    );
  }

  /** A fine quadrature of the continua, for integrands that are smooth between `kinks`, which are radii. */
  quadrature(kinks: readonly number[] = []): Atom[] {
    const edges = [...this.edges, ...kinks.map(Math.log)].sort((a, b) => a - b);
    return edges.slice(1).flatMap((end, i) => this.panel(edges[i], end).filter(({ number }) => number > 0));
  }

  /** The sum of a smooth weight over all particles. */
  total(weight: Weight): number {
    return sumOver([...this.quadrature(), ...this.atoms], weight);
  }

  /** The radius beyond which, on one side, the continua have this share of a weight. */
  cut(side: 'below' | 'above', weight: Weight, share: number): number {
    const edges = side === 'below' ? this.edges : this.edges.toReversed();
    const within = (from: number, to: number): number => Math.abs(sumOver(this.panel(from, to), weight));
    const parts = edges.slice(1).map((end, i) => within(edges[i], end));
    let left = share * parts.reduce((sum, part) => sum + part);
    let at = 0;
    while (at < parts.length - 1 && parts[at] < left) left -= parts[at++];
    let [outer, inner] = [edges[at], edges[at + 1]];
    for (let halving = 0; halving < 10; halving++) {
      const middle = (outer + inner) / 2;
      if (within(edges[at], middle) < left) outer = middle;
      else inner = middle;
    }
    return Math.exp(outer);
  }

  private panel(from: number, to: number): Atom[] {
    const half = (to - from) / 2;
    const atoms: Atom[] = [];
    for (let i = 0; i < RULE.nodes.length; i++) {
      const u = from + half * (RULE.nodes[i] + 1);
      atoms.push({ radius: Math.exp(u), number: half * RULE.weights[i] * this.density(u) });
    }
    return atoms;
  }
}

const sumOver = (atoms: readonly Atom[], weight: Weight): number =>
  atoms.reduce((sum, { radius, number }) => sum + number * weight(radius), 0);

function scaledFormula(mode: FormulaMode): Continuum {
  const shape = formulaContinuum(mode);
  if (mode.number !== undefined && mode.volume !== undefined)
    throw new InputError('Give the amount of a mode once: as number, or as volume.');
  const unscaled = new Sizes([shape], []);
  const factor =
    mode.volume === undefined
      ? positive('number', mode.number ?? 1) / unscaled.total(() => 1)
      : positive('volume', mode.volume) / unscaled.total(sphereVolume);
  return { ...shape, density: (u) => factor * shape.density(u) };
}

/** Checked pairs of a radius and an amount, by ascending radius. */
function listed(radii: readonly number[], amounts: readonly number[]): Atom[] {
  if (!Array.isArray(radii) || !Array.isArray(amounts) || radii.length !== amounts.length) {
    throw new InputError(
      `A distribution needs a list of radii with an amount for each, got ${show(radii)} and ${show(amounts)}.`,
    );
  }
  const atoms = Array.from(radii, (radius, i) => {
    if (finite('An amount of particles', amounts[i]) >= 0)
      return { radius: length('A radius', radius), number: amounts[i] };
    throw new InputError(
      `An amount of particles must be 0 or more, got ${amounts[i]} at the radius ${radius}.`,
    );
  });
  if (atoms.some(({ number }) => number > 0)) return atoms.sort((a, b) => a.radius - b.radius);
  throw new InputError('The distribution has no particles. Give an amount above 0 at some radius.');
}

function tabulated(mode: Extract<SizeMode, { kind: 'table' }>): Continuum {
  knownOptions('A table of sizes', mode, ['kind', 'quantity', 'radii', 'values']);
  const quantity = oneOf('quantity', mode.quantity, TABLE_QUANTITIES);
  const all = listed(mode.radii, mode.values);
  if (all.length < 2) throw new InputError(`A table of ${quantity} needs at least two radii.`);
  const repeated = all.find(({ radius }, i) => radius === all[i - 1]?.radius);
  if (repeated) throw new InputError(`The radius ${repeated.radius} is in two rows. Keep one.`);
  const isFilled = ({ number }: Atom): boolean => number > 0;
  const rows = all.slice(Math.max(0, all.findIndex(isFilled) - 1), all.findLastIndex(isFilled) + 2);
  const logs = rows.map(({ radius }) => Math.log(radius));
  const curve = tableCurve(
    logs,
    rows.map(({ number }) => number),
  );
  const perLog = {
    'dN/dr': Math.exp,
    'dN/dlnr': () => 1,
    'dV/dlnr': (u: number) => 1 / sphereVolume(Math.exp(u)),
  }[quantity];
  return {
    density: (u) => curve.at(u) * perLog(u),
    edges: subdivided(logs, (from, to) => to - from),
    limits: [rows[0].radius, rows[rows.length - 1].radius],
  };
}

/** The edges, with each gap cut into at least as many equal parts as `parts` says. */
export function subdivided(edges: readonly number[], parts: (from: number, to: number) => number): number[] {
  return edges.flatMap((from, i) => {
    if (i === edges.length - 1) return from;
    const count = Math.max(1, Math.ceil(parts(from, edges[i + 1])));
    return Array.from({ length: count }, (_, part) => from + ((edges[i + 1] - from) * part) / count);
  });
}

/** Checks a user's distribution. */
export function checkedSizes(distribution: SizeDistribution): Sizes {
  const modes: SizeMode[] = [distribution].flat();
  if (modes.length === 0 || modes.some((mode) => typeof mode !== 'object' || mode === null)) {
    throw new InputError(
      `distribution must be a mode such as { kind: 'lognormal', medianRadius: 0.1, width: 1.5 } or ` +
        `parseDistribution('lognormal:0.1,1.5'), or a list of modes; got ${show(distribution)}.`,
    );
  }
  const continua: Continuum[] = [];
  const numbers = new Map<number, number>();
  for (const mode of modes) {
    oneOf('The kind of a distribution', mode.kind, KINDS);
    if (mode.kind !== 'discrete') {
      continua.push(mode.kind === 'table' ? tabulated(mode) : scaledFormula(mode));
      continue;
    }
    knownOptions('A discrete distribution', mode, ['kind', 'radii', 'numbers']);
    for (const { radius, number } of listed(mode.radii, mode.numbers))
      if (number > 0) numbers.set(radius, number + (numbers.get(radius) ?? 0));
  }
  const atoms = Array.from(numbers, ([radius, number]) => ({ radius, number }));
  return new Sizes(
    continua,
    atoms.sort((a, b) => a.radius - b.radius),
  );
}

// The size integral over a few dear radii. The theory is interpolated between them, and the distribution never is.

import { addScaled, AT, type Channels, type Integral } from './channels';
import type { Atom, Sizes } from './sizes';

/** The vector of a particle of one radius. */
export interface SizeNode {
  readonly radius: number;
  readonly values: Float64Array;
}

export interface Interpolated extends Integral {
  /** For each node, its part in the relative error of the quantity that it affects most. */
  readonly doubts: readonly number[];
  /** The share of the extinction or the scattering, whichever is larger, that lies beyond the nodes. */
  readonly outside: number;
}

/** Where each group of channels starts: those that grow as the extinction, absorption, volume and scattering do. */
const GROUPS = [AT.cExt, AT.cAbs, AT.volume, AT.cSca];
/** Cubics. */
const STENCIL = 4;
/** An extrapolated particle may be off by this much for each unit of ln r, and at most by half. */
const DRIFT = 1;
/** Leaving a node out doubles a gap. On spheres that changes the sum 5 to 30 times more than its true error. */
const DOUBT_SHARE = 1 / 3;
const SAME_RADIUS = 1e-12;

/** A cross section through the nodes in log–log, where a power law is a straight line. */
class Carrier {
  /** Where it is not, r³ stands in for it. */
  readonly isPositive: boolean;
  readonly logs: number[];

  constructor(
    nodes: readonly SizeNode[],
    private readonly places: readonly number[],
    at: number,
    private readonly steepest: number,
  ) {
    this.isPositive = nodes.every(({ values }) => values[at] > 0);
    this.logs = nodes.map(({ values }, i) => (this.isPositive ? Math.log(values[at]) : 3 * places[i]));
  }

  /** At u = ln r, from the nodes from `first` on with these weights. One node alone is extended as a power law. */
  at(u: number, first: number, basis: readonly number[]): number {
    const { logs, places } = this;
    if (basis.length > 1)
      return Math.exp(basis.reduce((sum, weight, i) => sum + weight * logs[first + i], 0));
    const other = first === 0 ? 1 : first - 1;
    const slope = other < logs.length ? (logs[first] - logs[other]) / (places[first] - places[other]) : 3;
    return Math.exp(logs[first] + Math.min(this.steepest, Math.max(2, slope)) * (u - places[first]));
  }
}

/** The first node and the Lagrange weights that give a value at u. Beyond the nodes, the nearest stands alone. */
function stencilAt(places: readonly number[], u: number): [first: number, basis: number[]] {
  const next = places.findIndex((place) => place > u);
  if (next <= 0) return [next === 0 ? 0 : places.length - 1, [1]];
  const first = Math.max(0, Math.min(next - STENCIL / 2, places.length - STENCIL));
  const own = places.slice(first, first + STENCIL);
  const weight = (place: number): number =>
    own.reduce(
      (product, other) => (other === place ? product : (product * (u - other)) / (place - other)),
      1,
    );
  return [first, own.map(weight)];
}

/** Each channel is interpolated as a ratio to its group's carrier, so a phase matrix stays normalised. */
function sumOver(nodes: readonly SizeNode[], particles: readonly Atom[]): Float64Array {
  const places = nodes.map(({ radius }) => Math.log(radius));
  const absorption = new Carrier(nodes, places, AT.cAbs, 3);
  const scattering = new Carrier(nodes, places, AT.cSca, 6);
  const carriers = (u: number, first: number, basis: number[]): number[] => {
    const [absorbed, scattered] = [absorption.at(u, first, basis), scattering.at(u, first, basis)];
    return [scattered + (absorption.isPositive ? absorbed : 0), absorbed, Math.exp(3 * u), scattered];
  };
  const weights = nodes.map(() => GROUPS.map(() => 0));
  for (const { radius, number } of particles) {
    const u = Math.log(radius);
    const [first, basis] = stencilAt(places, u);
    carriers(u, first, basis).forEach((carrier, group) =>
      basis.forEach((weight, i) => (weights[first + i][group] += number * carrier * weight)),
    );
  }
  const sums = new Float64Array(nodes[0].values.length);
  nodes.forEach(({ values }, i) =>
    carriers(places[i], i, [1]).forEach((own, group) => {
      const span = [GROUPS[group], GROUPS[group + 1]];
      addScaled(sums.subarray(...span), values.subarray(...span), weights[i][group] / own);
    }),
  );
  return sums;
}

/**
 * The sum over `sizes`, from nodes of ascending radius. Leaving out one node at a time gives the error. That holds
 * for a smooth integrand, and also where ripples or changes of lattice make the nodes scatter.
 */
export function integrateBetweenNodes(
  sizes: Sizes,
  nodes: readonly SizeNode[],
  channels: Channels,
): Interpolated {
  const { watched } = channels;
  const radii = nodes.map(({ radius }) => radius);
  const [min, max] = [radii[0], radii[radii.length - 1]];
  const exact = new Float64Array(channels.length);
  const particles = sizes.quadrature(radii);
  for (const atom of sizes.atoms) {
    const own = nodes.find(({ radius }) => Math.abs(radius / atom.radius - 1) < SAME_RADIUS);
    if (own) addScaled(exact, own.values, atom.number);
    else particles.push(atom);
  }
  const distance = ({ radius }: Atom): number => Math.log(Math.max(min / radius, radius / max));
  const beyond = particles.filter((particle) => distance(particle) > 0);
  const inside = particles.filter((particle) => !(distance(particle) > 0));
  const [inner, outer] = [sumOver(nodes, inside), sumOver(nodes, beyond)];
  const sums = exact.map((sum, i) => sum + inner[i] + outer[i]);

  const inverse = channels.inverseScales(sums);
  const variances = new Float64Array(watched.length);
  const doubts = nodes.map((_, left) => {
    const isEnd = left === 0 || left === nodes.length - 1;
    if (isEnd && nodes.length !== 2) return 0;
    const without = sumOver(nodes.toSpliced(left, 1), inside);
    return watched.reduce((most, { at }, j) => {
      const doubt = DOUBT_SHARE * Math.abs(without[at] - inner[at]);
      variances[j] += doubt ** 2;
      return Math.max(most, doubt * inverse[j]);
    }, 0);
  });
  const drift = sumOver(
    nodes,
    beyond.map((atom) => ({ ...atom, number: atom.number * Math.min(0.5, DRIFT * distance(atom)) })),
  );
  const errors = variances.map((variance, j) => Math.sqrt(variance) + Math.abs(drift[watched[j].at]));
  const outside = Math.max(...[AT.cExt, AT.cSca].map((at) => outer[at] / sums[at] || 0));
  return { sums, errors, nodes: nodes.length, min, max, doubts, outside };
}

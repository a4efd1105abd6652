// A figure along a spectrum, on lattice after lattice. Each finer lattice changes it only a little, so what is
// interpolated there is the change, which takes fewer nodes.

import type { Sample } from '../accuracy/task';
import { blend } from '../accuracy/tree';
import { SPECTRUM } from '../accuracy/tuning';
import type { Problem } from '../problem';
import type { Figures } from '../results/figures';
import { sizeParameter } from './nodes';
import { toShape } from './shapes';

/** A solved point of a curve. */
export interface Node {
  readonly problem: Problem;
  readonly materials: Problem['compositions'][number];
  readonly sample: Sample<Figures>;
  readonly shape: Figures;
  /** The curve of the lattice before, at the same place. */
  readonly before?: Figures;
}

export const placeOf = (problem: Problem): number => Math.log(sizeParameter(problem));

export function lagrangeWeights(nodes: readonly Node[], place: number): number[] {
  const places = nodes.map(({ problem }) => placeOf(problem));
  return places.map((own, i) =>
    places.reduce((weight, other, j) => (i === j ? weight : (weight * (place - other)) / (own - other)), 1),
  );
}

export class Curve {
  private readonly nodes: Node[] = [];
  readonly stencil: number;

  constructor(readonly before?: Curve) {
    this.stencil = before ? SPECTRUM.laterStencil : SPECTRUM.stencil;
  }

  add(problem: Problem, materials: Node['materials'], sample: Sample<Figures>): void {
    this.nodes.push({
      problem,
      materials,
      sample,
      shape: toShape(sample.figures, problem),
      before: this.before?.at(placeOf(problem)),
    });
  }

  /** The nodes of the interpolant at a place, with the nearest last. Those on either side are always among them. */
  around(place: number): Node[] {
    const offset = (node: Node): number => placeOf(node.problem) - place;
    // Nodes are added as their solves end, and that order must not decide a tie.
    const sorted = this.nodes.toSorted(
      (a, b) => Math.abs(offset(b)) - Math.abs(offset(a)) || offset(a) - offset(b),
    );
    const beyond = sorted.findLast((node) => offset(node) * offset(sorted[sorted.length - 1]) < 0);
    const others = sorted.slice(0, -1).filter((node) => node !== beyond);
    return [...others, ...(beyond ? [beyond] : []), sorted[sorted.length - 1]].slice(-this.stencil);
  }

  /** The shape at a place. `rough` leaves out the furthest node, on this lattice and those before. */
  at(place: number, rough = false): Figures {
    const all = this.around(place);
    const nearest = all[all.length - 1];
    if (placeOf(nearest.problem) === place) return nearest.shape;
    const nodes = rough ? all.slice(1) : all;
    const weights = lagrangeWeights(nodes, place);
    const shapes = nodes.map(({ shape }) => shape);
    if (!this.before) return blend(shapes, weights);
    // The nearest comes last, where `blend` takes the parts that are no figures.
    return blend(
      [this.before.at(place, rough), ...nodes.flatMap((node) => node.before ?? []), ...shapes],
      [1, ...weights.map((weight) => -weight), ...weights],
    );
  }
}

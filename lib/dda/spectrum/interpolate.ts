// Solves some points of a spectrum on one lattice, and interpolates the rest.

import { portion } from '../../kernels/work';
import { abs, complex, sub } from '../../math/complex';
import { hiddenErrors } from '../accuracy/estimate';
import type { Entry, LevelSolver } from '../accuracy/refine';
import type { LatticeTask, Sample } from '../accuracy/task';
import { blend } from '../accuracy/tree';
import { ERROR, SPECTRUM } from '../accuracy/tuning';
import { susceptibility } from '../equations/cells';
import { onLevel, type Problem } from '../problem';
import { joinFacts } from '../results/evidence';
import { type Figures, madeConsistent } from '../results/figures';
import { planNodes, sizeParameter } from './nodes';
import { fromShape, shapeDistance, toShape } from './shapes';

type Materials = Problem['compositions'][number];

/** A solved sample on the curve along which an entry is interpolated. */
interface Node {
  readonly problem: Problem;
  readonly materials: Materials;
  readonly sample: Sample<Figures>;
  readonly shape: Figures;
}

const placeOf = (problem: Problem): number => Math.log(sizeParameter(problem));

function lagrangeWeights(nodes: readonly Node[], place: number): number[] {
  const places = nodes.map(({ problem }) => placeOf(problem));
  return places.map((own, i) =>
    places.reduce((weight, other, j) => (i === j ? weight : (weight * (place - other)) / (own - other)), 1),
  );
}

/** What a cross section may be off because the entry's indices do not lie on the curve through the nodes'. */
function indexMisfit(
  nodes: readonly Node[],
  weights: readonly number[],
  problem: Problem,
  materials: Materials,
): number {
  const x = sizeParameter(problem);
  const misfits = materials.flat().map((index, at) => {
    const chi = susceptibility(index, problem.medium);
    const known = nodes.map((node) => susceptibility(node.materials.flat()[at], node.problem.medium));
    const off = sub(blend(known, weights), chi);
    if (abs(off) === 0) return 0;
    const sensitivity =
      chi.re < -1 ? 1 / chi.im : (2 * (1 + x * Math.sqrt(abs(sub(chi, complex(-1)))))) / abs(chi);
    return sensitivity * abs(off) + (Math.abs(off.im) / chi.im || 0);
  });
  return Math.max(...misfits);
}

/** Undefined if the nodes do not give it closely enough. */
function interpolated(
  { task, position }: Entry<Figures>,
  curve: readonly Node[],
): Sample<Figures> | undefined {
  const { problem } = task;
  const place = placeOf(problem);
  const distance = (node: Node): number => Math.abs(placeOf(node.problem) - place);
  // The nearest comes last, where `blend` takes the parts that are no figures.
  const nodes = curve.toSorted((a, b) => distance(b) - distance(a)).slice(-SPECTRUM.stencil);
  const isBetween = [-1, 1].every((side) => nodes.some((node) => side * (placeOf(node.problem) - place) > 0));
  if (nodes.length < SPECTRUM.stencil || !isBetween) return undefined;
  const weights = lagrangeWeights(nodes, place);
  if (weights.reduce((sum, weight) => sum + Math.abs(weight), 0) > SPECTRUM.mostWeight) return undefined;
  const shapes = nodes.map(({ shape }) => shape);
  const [fine, rough] = [
    blend(shapes, weights),
    blend(shapes.slice(1), lagrangeWeights(nodes.slice(1), place)),
  ];
  const misfit = indexMisfit(nodes, weights, problem, problem.compositions[position]);
  const nearest = nodes[nodes.length - 1];
  // There is no use in interpolating much more closely than the lattice stands for the particle.
  const hidden = hiddenErrors(problem, position, nearest.sample.facts);
  const allowed =
    ERROR.interpolationShare *
    Math.max(
      Math.min(problem.accuracy ?? ERROR.usual, ERROR.warned),
      Math.min(hidden.any + hidden.loss, ERROR.warnedInStaircase),
    );
  if (!(shapeDistance(fine, rough) + misfit <= allowed)) return undefined;

  const [figures, other] = [fine, rough].map((shape) =>
    madeConsistent(fromShape(shape, problem), fromShape(nearest.shape, problem)),
  );
  const measures = task.measures(other);
  const errors = Object.entries(task.measures(figures)).map(([key, { value, role }]) => {
    const own = Math.abs(value - measures[key].value) / (role === 'absolute' ? 1 : value || 1);
    return [key, own + misfit + Math.max(...nodes.map(({ sample }) => sample.shortcutError?.[key] ?? 0))];
  });
  const facts = joinFacts(nodes.map(({ sample }) => sample.facts));
  const solve = { ...facts.solve, shortcuts: [...facts.solve.shortcuts, 'interpolation'] };
  return {
    figures,
    facts: { ...facts, solve, products: nearest.sample.facts.products },
    shortcutError: Object.fromEntries(errors),
  };
}

/** For entries whose tasks are in the order of their size parameter, and otherwise differ only in their indices. */
export const solveShared: LevelSolver<Figures> = async (entries, level, work) => {
  const tasks: LatticeTask<Figures>[] = [...new Set(entries.map(({ task }) => task))];
  const plan = planNodes(
    tasks.map(({ problem }) => problem),
    tasks[0].demand,
  );
  const allIndices = plan?.allIndices ?? false;
  const samples = new Map<Entry<Figures>, Sample<Figures>>();
  const curves = new Map<Entry<Figures> | number, Node[]>();
  const curveOf = (entry: Entry<Figures>): Node[] => {
    const key = allIndices ? entry : entry.position;
    return curves.get(key) ?? curves.set(key, []).get(key) ?? [];
  };
  const solved = new Set<number>();
  let progress = 0;

  for (let nodes = plan?.nodes ?? [...tasks.keys()]; nodes.length > 0;) {
    const step = (plan ? (1 - progress) * 0.8 : 1) / nodes.length;
    for (const at of nodes) {
      const task = tasks[at];
      const open = entries.filter((entry) => !samples.has(entry));
      const curved = new Set(open.map(({ position }) => position));
      const served = allIndices
        ? open
        : entries.filter((entry) => entry.task === task && curved.has(entry.position));
      const compositions = served.map((entry) => entry.task.problem.compositions[entry.position]);
      const tolerance = Math.min(...served.map((entry) => entry.task.problem.tolerance));
      const problem = { ...onLevel(task.problem, level), compositions, tolerance };
      const results =
        served.length > 0 ? await task.solve(problem, portion(work, progress, (progress += step))) : [];
      served.forEach((entry, i) => {
        if (entry.task === task) samples.set(entry, results[i]);
        if (plan)
          curveOf(entry).push({
            problem,
            materials: compositions[i],
            sample: results[i],
            shape: toShape(results[i].figures, problem),
          });
      });
      solved.add(at);
    }
    const gaps = new Set<number>();
    for (const entry of entries.filter((each) => !samples.has(each))) {
      const sample = interpolated(entry, curveOf(entry));
      if (sample) samples.set(entry, sample);
      else gaps.add(middleOfGap(solved, tasks.indexOf(entry.task)));
    }
    nodes = [...gaps];
  }
  return entries.flatMap((entry) => samples.get(entry) ?? []);
};

function middleOfGap(solved: ReadonlySet<number>, at: number): number {
  const places = [...solved];
  return Math.round(
    (Math.max(...places.filter((each) => each < at)) + Math.min(...places.filter((each) => each > at))) / 2,
  );
}

// Solves some points of a spectrum on each lattice, and interpolates the rest.

import { sideBySide, type Task } from '../../kernels/side-by-side';
import { portion } from '../../kernels/work';
import { abs, complex, sub } from '../../math/complex';
import { hiddenErrors } from '../accuracy/estimate';
import { type Entry, type LevelSolver, solveEach } from '../accuracy/refine';
import type { LatticeTask, Sample } from '../accuracy/task';
import { blend } from '../accuracy/tree';
import { ERROR, SPECTRUM } from '../accuracy/tuning';
import { susceptibility } from '../equations/cells';
import { choosePlan } from '../planning/plan';
import { onLevel, type Problem } from '../problem';
import { joinFacts } from '../results/evidence';
import { type Figures, madeConsistent } from '../results/figures';
import { Curve, lagrangeWeights, placeOf } from './curve';
import { nodesOf, sizeParameter } from './nodes';
import { fromShape, shapeDistance } from './shapes';

/** What a cross section may be off because an entry's indices do not lie on the curve through the nodes'. */
function indexMisfit(entry: Entry<Figures>, curve: Curve): number {
  const { problem } = entry.task;
  const nodes = curve.around(placeOf(problem));
  const weights = lagrangeWeights(nodes, placeOf(problem));
  const x = sizeParameter(problem);
  const misfits = problem.compositions[entry.position].flat().map((index, at) => {
    const chi = susceptibility(index, problem.medium);
    const known = nodes.map((node) => susceptibility(node.materials.flat()[at], node.problem.medium));
    const off = sub(blend(known, weights), chi);
    if (abs(off) === 0) return 0;
    const sensitivity =
      chi.re < -1 ? 1 / chi.im : (2 * (1 + x * Math.sqrt(abs(sub(chi, complex(-1)))))) / abs(chi);
    return sensitivity * abs(off) + (Math.abs(off.im) / chi.im || 0);
  });
  // On later lattices only the change is interpolated, and it is a small part of the whole.
  return curve.before
    ? indexMisfit(entry, curve.before) + SPECTRUM.changeShare * Math.max(...misfits)
    : Math.max(...misfits);
}

/** Undefined if the nodes do not give it closely enough. */
function interpolated(entry: Entry<Figures>, curve: Curve): Sample<Figures> | undefined {
  const { task, position } = entry;
  const { problem } = task;
  const place = placeOf(problem);
  const nodes = curve.around(place);
  const weight = lagrangeWeights(nodes, place).reduce((sum, each) => sum + Math.abs(each), 0);
  if (nodes.length < curve.stencil || weight > SPECTRUM.mostWeight) return undefined;
  const nearest = nodes[nodes.length - 1];
  const [fine, rough] = [curve.at(place), curve.at(place, true)];
  const misfit = indexMisfit(entry, curve);
  // There is no use in interpolating much more closely than the lattice stands for the particle.
  const hidden = hiddenErrors(problem, position, nearest.sample.facts);
  const aim = Math.max(
    Math.min(problem.accuracy ?? ERROR.usual, ERROR.warned),
    Math.min(hidden.any + hidden.loss, ERROR.warned),
  );
  const allowed = aim * (curve.before ? ERROR.interpolationShare.all : ERROR.interpolationShare.first);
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

function middleOfGap(solved: ReadonlySet<number>, at: number): number {
  const places = [...solved];
  return Math.round(
    (Math.max(...places.filter((each) => each < at)) + Math.min(...places.filter((each) => each > at))) / 2,
  );
}

interface NodeSample {
  readonly entry: Entry<Figures>;
  readonly node: LatticeTask<Figures>;
  readonly problem: Problem;
  readonly sample: Sample<Figures>;
}

/** Solves the indices of some entries at the size of one point. */
function nodeSolve(
  node: LatticeTask<Figures>,
  served: readonly Entry<Figures>[],
  level: number,
): Task<NodeSample> {
  const compositions = served.map(({ task, position }) => task.problem.compositions[position]);
  const tolerance = Math.min(...served.map(({ task }) => task.problem.tolerance));
  const problem = { ...onLevel(node.problem, level), compositions, tolerance };
  const demands = node.demandsOn?.(problem) ?? [node.demand];
  const memory = (threads: number): number =>
    Math.max(
      ...demands.map((demand) => choosePlan({ ...problem, threads }, problem.drawing.size(), demand).memory),
    );
  return {
    cost: 1,
    memory: (threads) => (served.length > 0 ? memory(threads) : 0),
    async *run(work) {
      const samples = served.length > 0 ? await node.solve({ ...problem, threads: work.threads }, work) : [];
      yield* served.map((entry, at) => ({ entry, node, problem, sample: samples[at] }));
    },
  };
}

/**
 * For entries whose tasks are in the order of their size parameter, and otherwise differ only in their indices.
 * With `allIndices` each entry has a curve of its own, at its own indices; otherwise the points share one.
 */
export function sharedSolver(allIndices: boolean): LevelSolver<Figures> {
  let curves = new Map<Entry<Figures> | number, Curve>();
  const keyOf = (entry: Entry<Figures>): Entry<Figures> | number => (allIndices ? entry : entry.position);

  return async (entries, level, work) => {
    const tasks = [...new Set(entries.map(({ task }) => task))];
    const isFirst = curves.size === 0;
    let nodes = nodesOf(
      tasks.map(({ problem }) => problem),
      allIndices,
      isFirst ? SPECTRUM.stencil : SPECTRUM.laterStencil,
    );
    if (nodes.length === tasks.length && !allIndices) {
      curves.clear();
      return solveEach(entries, level, work);
    }
    const before = curves;
    curves = new Map(entries.map((entry) => [keyOf(entry), new Curve(before.get(keyOf(entry)))]));
    const samples = new Map<Entry<Figures>, Sample<Figures>>();
    const solved = new Set<number>();

    for (let open = entries, progress = 0; open.length > 0;) {
      const positions = new Set(open.map(({ position }) => position));
      const solves = nodes.map((at) => {
        const served = allIndices
          ? open
          : entries.filter((entry) => entry.task === tasks[at] && positions.has(entry.position));
        return nodeSolve(tasks[at], served, level);
      });
      const share = portion(work, progress, (progress += 0.8 * (1 - progress)));
      for await (const { entry, node, problem, sample } of sideBySide(solves, {
        ...share,
        threads: tasks[0].problem.threads,
      })) {
        if (entry.task === node) samples.set(entry, sample);
        curves.get(keyOf(entry))?.add(problem, entry.task.problem.compositions[entry.position], sample);
      }
      for (const at of nodes) solved.add(at);
      for (const entry of open.filter((each) => !samples.has(each))) {
        const curve = curves.get(keyOf(entry));
        const sample = curve && interpolated(entry, curve);
        if (sample) samples.set(entry, sample);
      }
      open = open.filter((entry) => !samples.has(entry));
      nodes = [...new Set(open.map((entry) => middleOfGap(solved, tasks.indexOf(entry.task))))];
    }
    return entries.flatMap((entry) => samples.get(entry) ?? []);
  };
}

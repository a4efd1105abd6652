// Which points of a spectrum must be solved, so that no resonance can hide between two of them.

import type { AxisIndices } from '../../materials/material';
import { abs, abs2, type Complex, complex, div, ONE, scale, sub } from '../../math/complex';
import { SPECTRUM } from '../accuracy/tuning';
import { susceptibility } from '../equations/cells';
import { sharesKrylovSpace } from '../equations/permits';
import { waveEffort } from '../planning/effort';
import type { Demand } from '../planning/plan';
import type { Problem } from '../problem';

export interface NodePlan {
  /** Whether each node is solved for the indices of all points, so that only the size is interpolated. */
  readonly allIndices: boolean;
  /** The expected work, in solves of one point. */
  readonly solves: number;
}

export const sizeParameter = ({ k, radius }: Problem): number => k * radius;

/** The most that the Q of a resonance can be, as absorption and tunnelling out of a sphere allow. */
function sharpestResonance({ re: n, im }: Complex, x: number): number {
  const tunnelling = n > 1 ? Math.exp(2 * x * (n * Math.acosh(n) - Math.sqrt(n * n - 1))) : 0;
  return Math.min(2 + tunnelling / 5, 1 + n / (2 * im));
}

/** Static resonances lie where 1/(ε − 1) is real and from −1 to 0. */
const plasmonDistance = ({ re, im }: Complex): number => Math.hypot(im, Math.max(0, re, -1 - re));

/** The most features of the response that lie between two sizes and two indices, which are relative to the host. */
function featuresBetween(xs: readonly number[], ms: readonly Complex[]): number {
  const chis = ms.map((m) => susceptibility(m, 1));
  if (chis.some((chi) => abs2(chi) === 0)) return abs2(sub(ms[0], ms[1])) === 0 ? 0 : Infinity;
  const shifts = chis.map((chi) => div(ONE, chi));
  const moved =
    abs(sub(shifts[0], shifts[1])) +
    SPECTRUM.retardation * Math.abs(xs[0] ** 2 - xs[1] ** 2) * (chis[0].re < -1 ? 1 : 0);
  const plasmons = moved / (SPECTRUM.plasmonStep * Math.min(...shifts.map(plasmonDistance)));
  const phases = ms.map((m, i) => scale(sub(m, ONE), 2 * xs[i]));
  const sharpness = Math.max(...ms.map((m, i) => sharpestResonance(m, xs[i])));
  const modes = ms.every(({ re, im }) => re > im)
    ? sharpness * Math.abs(Math.log((ms[0].re * xs[0]) / (ms[1].re * xs[1])))
    : 0;
  return Math.max(
    plasmons || 0,
    abs(sub(phases[0], phases[1])) / SPECTRUM.phaseStep,
    modes / SPECTRUM.resonanceStep,
  );
}

const relative = ({ medium }: Problem, materials: readonly (readonly AxisIndices[])[]): Complex[] =>
  materials.flat(2).map(({ re, im }) => complex(re / medium, im / medium));

/** Nodes crowd towards the ends, as Chebyshev's do, and no gap between them holds more than one feature. */
function nodesFor(
  problems: readonly Problem[],
  stencil: number,
  features: (from: number) => number,
): number[] {
  const logs = problems.map((problem) => Math.log(sizeParameter(problem)));
  const last = logs.length - 1;
  const spread = Array.from({ length: stencil }, (_, i) => {
    const wanted = logs[0] + ((logs[last] - logs[0]) * (1 - Math.cos((Math.PI * i) / (stencil - 1)))) / 2;
    return logs.reduce(
      (best, log, at) => (Math.abs(log - wanted) < Math.abs(logs[best] - wanted) ? at : best),
      0,
    );
  });
  const nodes = new Set(spread);
  for (let at = 0, passed = 0; at < last; at++) {
    const step = features(at);
    if (passed + step > 1) nodes.add(at);
    passed = (nodes.has(at) ? 0 : passed) + step;
  }
  return [...nodes].sort((a, b) => a - b);
}

/** Ascending places among points that are in the order of their size parameter. */
export function nodesOf(problems: readonly Problem[], allIndices: boolean, stencil: number): number[] {
  const xs = problems.map(sizeParameter);
  const indices = problems.map((problem) => relative(problem, problem.compositions));
  const distinct = [...new Map(indices.flat().map((m) => [`${m.re} ${m.im}`, m])).values()];
  return nodesFor(problems, stencil, (at) => {
    const pairs = allIndices
      ? distinct.map((m) => [m, m])
      : indices[at].map((m, i) => [m, indices[at + 1][i]]);
    return pairs.reduce((most, pair) => Math.max(most, featuresBetween([xs[at], xs[at + 1]], pair)), 0);
  });
}

/** Undefined unless sharing saves work. */
export function planNodes(problems: readonly Problem[], demand: Demand): NodePlan | undefined {
  if (problems.length <= SPECTRUM.stencil) return undefined;
  // The finer lattices take most of the work.
  const count = (allIndices: boolean): number =>
    nodesOf(problems, allIndices, SPECTRUM.laterStencil).length + SPECTRUM.expectedExtraNodes;
  const plans = [{ allIndices: false, solves: count(false) }];
  const [{ permits }] = problems;
  if (
    problems.every(({ compositions }) =>
      compositions.every((materials) => sharesKrylovSpace(permits, materials)),
    )
  ) {
    const efforts = problems.map((problem) => waveEffort(problem, demand));
    const perPoint = efforts[0].perIndex * problems[0].compositions.length;
    const mean = efforts.reduce((sum, { iteration }) => sum + iteration, 0) / problems.length + perPoint;
    const each = (Math.max(...efforts.map(({ iteration }) => iteration)) + perPoint * problems.length) / mean;
    plans.push({ allIndices: true, solves: count(true) * each });
  }
  const best = plans.reduce((a, b) => (b.solves < a.solves ? b : a));
  return best.solves < SPECTRUM.mostShare * problems.length ? best : undefined;
}

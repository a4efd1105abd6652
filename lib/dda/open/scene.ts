// A lone particle on a substrate, under a beam or a source, or before detectors.

import type { Measure, Measures } from '../accuracy/task';
import { blend } from '../accuracy/tree';
import { checkedProblem, type Problem } from '../problem';
import { equivalentSphere } from '../results/equivalent-sphere';
import type { Job, JobOptions, Scene } from '../scene';
import type { Composition, DdaResult } from '../types';
import { type Decay, decayOf } from './decay';
import { placed, resolutionForSource, seenFromBox } from './lattices';
import { madeConsistent, meanOf, scatteringOf } from './scattering';
import { checkedSetting, isPlain, OPEN_OPTIONS, type Setting, type Source } from './setting';
import { demandOf, solveLattice } from './solve';
import type { DecayRates, OpenOrientation } from './types';

const TIGHTEST_DEFAULT = 1e-10;

const measured = (role: Measure['role'], values: Readonly<Record<string, number | undefined>>): Measures =>
  Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[name, { value, role }]])),
  );

/** Figures such as `cCollected0`, for the entries of a list. */
export const numbered = (name: string, values: readonly number[] = []): Record<string, number> =>
  Object.fromEntries(values.map((value, at) => [`${name}${at}`, value]));

function scatteringJob(setting: Setting, problem: Problem): Job<OpenOrientation[]> {
  const { angles, directions, incidence } = setting;
  return {
    ...{ problem, demand: demandOf(setting) },
    solve: (onLattice, work) => solveLattice(setting, onLattice, scatteringOf, work),
    measures(figures) {
      const { cExt, cAbs, cSca, g, cScaUp, cScaDown, cCollected } = meanOf(figures);
      return {
        ...{ ...measured('power', { cExt }), ...measured('loss', { cAbs }) },
        ...measured('power', { cSca, cScaUp, cScaDown, ...numbered('cCollected', cCollected) }),
        ...measured('absolute', { g }),
      };
    },
    extrapolate: (all, weights) =>
      blend(all, weights).map((each, at) => madeConsistent(setting, each, all[all.length - 1][at])),
    result({ figures, evidence, facts }) {
      const mean = Object.entries(meanOf(figures)).filter(([name]) => name !== 'pattern');
      const { cExt, cAbs, cSca } = meanOf(figures);
      const [qExt, qAbs, qSca] = [cExt, cAbs, cSca].map(
        (section) => section / (Math.PI * evidence.radius ** 2),
      );
      // The overloads of `dda` tell callers which keys a result has.
      return {
        ...{ ...Object.fromEntries(mean), ...evidence, qExt, qAbs, qSca },
        ...(isPlain(setting) && { mie: equivalentSphere(problem, facts.shares, evidence.index) }),
        ...{ ...(angles && { angles, incidence }), ...(directions && { directions }), orientations: figures },
        ...(setting.fields && { lattice: facts.lattice }),
      } as DdaResult;
    },
  };
}

const meanRates = (all: readonly Decay[]): DecayRates =>
  blend(
    all.map(({ ldos }) => ldos),
    all.map(() => 1 / all.length),
  );

function sourceJob(setting: Setting, problem: Problem, source: Source): Job<Decay[]> {
  const { directions } = setting;
  const experiment = decayOf(source, problem.ladder.first.length > 1);
  return {
    ...{ problem, demand: demandOf(setting) },
    solve: (onLattice, work) => solveLattice(setting, onLattice, experiment, work),
    measures(figures) {
      const { total, radiative, absorbed, collected } = meanRates(figures);
      // The total holds what is absorbed, with all its doubts, unless the particle is clear.
      return {
        ...measured(absorbed > 0.1 * total ? 'loss' : 'power', { total }),
        ...measured('power', { radiative, ...numbered('collected', collected) }),
        ...measured('loss', { absorbed }),
      };
    },
    result: ({ figures, evidence, facts }) =>
      ({
        ...evidence,
        ldos: meanRates(figures),
        ...(directions && { directions }),
        orientations: figures,
        ...(setting.fields && { lattice: facts.lattice }),
      }) as unknown as DdaResult,
  };
}

function openJob(options: JobOptions, indices: readonly Composition[]): Job {
  const lone = checkedProblem(options, indices);
  const warnings: string[] = [];
  const setting = checkedSetting(options, lone, warnings);
  const resolution = resolutionForSource(setting, lone);
  const isFree = options.resolution === undefined && options.dpl === undefined;
  const fine =
    isFree && resolution > Math.max(...lone.ladder.first)
      ? checkedProblem({ ...options, resolution }, indices)
      : lone;
  // Extinction is a part of order (ka)³ of the sum that gives it.
  const tightened = fine.tolerance * Math.min(1, 10 * (fine.k * fine.radius) ** 3);
  const problem = placed(setting, {
    ...fine,
    ladder: { ...fine.ladder, refines: lone.ladder.refines },
    tolerance: options.tolerance ?? Math.max(TIGHTEST_DEFAULT, Number(tightened.toPrecision(2))),
    warnings: fine.warnings.map((own) => [...own, ...warnings]),
  });
  const seen = seenFromBox(setting, fine);
  return setting.source ? sourceJob(seen, problem, setting.source) : scatteringJob(seen, problem);
}

export const OPEN: Scene = {
  options: OPEN_OPTIONS,
  // Cuboid cells alone need this scene only for their fields.
  claims: (options) =>
    OPEN_OPTIONS.some((name) => name !== 'cell' && options[name] !== undefined) ||
    Boolean(
      options.fields && options.orientation !== 'average' && (options.cell ?? options.particle?.cuboids),
    ),
  job: openJob,
};

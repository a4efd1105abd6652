// A lone particle in free space, under plane waves.

import { oneOf } from '../checks';
import { InputError } from '../errors';
import { portion, type WorkOptions } from '../kernels/work';
import { abs2 } from '../math/complex';
import { checkedOrientations, checkedScatteringAngles, type OrientationList } from '../tmatrix/orientations';
import type { Polarization } from '../tmatrix/pose';
import type { Refined } from './accuracy/refine';
import { sampledAverage, sampledDemand, samplingPlan, spreadOrientations } from './accuracy/sampled-average';
import { crossSectionMeasures, type Measures, type Sample } from './accuracy/task';
import { blend } from './accuracy/tree';
import { ShardFinished } from './ledger';
import type { Demand } from './planning/plan';
import { checkedProblem, LATTICE_OPTIONS, type Problem, type Sensitivity } from './problem';
import { equivalentSphere } from './results/equivalent-sphere';
import { factsOf } from './results/evidence';
import { type Figures, madeConsistent } from './results/figures';
import type { Job, JobOptions, Scene } from './scene';
import { solveAverage } from './solving/average';
import { meanOfWaves, solveOrientations } from './solving/fixed';
import { type Batch, batchesOf, type Target, withTarget } from './solving/target';
import type { Composition, DdaResult } from './types';

export const PLANE_WAVE_OPTIONS = [...LATTICE_OPTIONS, 'orientation', 'polarization', 'angles', 'fields'];

/** How the particle is lit, and what is reported. */
interface Light {
  readonly demand: Demand;
  /** Absent for an average. */
  readonly orientations?: OrientationList;
  readonly polarization: Polarization;
  readonly angles?: readonly number[];
}

function checkedLight(options: JobOptions): Light {
  const polarization = oneOf('polarization', options.polarization ?? 'linear', [
    'linear',
    'circular',
  ] as const);
  const angles = checkedScatteringAngles(options.angles);
  const fields = Boolean(options.fields);
  if (options.orientation === 'average') {
    if (fields) throw new InputError('fields belong to one orientation at a time; an average has none.');
    if (polarization === 'circular') {
      throw new InputError("An average is over all polarisations too; leave polarization at 'linear'.");
    }
    return { demand: { wants: 'average' }, polarization, angles };
  }
  if (angles && polarization === 'circular') {
    throw new InputError("Amplitude and Mueller matrices at angles need both polarisations; use 'linear'.");
  }
  const orientations = checkedOrientations(options.orientation);
  const waves = { directions: orientations.count, wavesPerDirection: polarization === 'linear' ? 2 : 1 };
  const alongZ = orientations.count === 1 && orientations.list()[0][1] % 180 === 0;
  const demand: Demand = { wants: 'waves', ...waves, angles: angles?.length ?? 0, fields, alongZ };
  return { demand, orientations, polarization, angles };
}

function sensitivityOf({ demand, polarization, angles }: Light): Sensitivity {
  if (angles || polarization === 'circular' || (demand.wants === 'waves' && demand.fields))
    return 'amplitudes';
  return demand.wants === 'average' ? 'average' : 'crossSections';
}

function measuresOf({ polarization, angles }: Light, figures: Figures): Measures {
  const back = angles?.indexOf(180) ?? -1;
  if (back < 0 && polarization !== 'circular') return crossSectionMeasures(figures);
  const intensities = figures.orientations?.map(
    ({ mueller, cas }) => mueller?.[back][0] ?? abs2(cas.backward),
  );
  const value = intensities
    ? intensities.reduce((a, b) => a + b) / intensities.length
    : (figures.mueller?.[back][0] ?? 0);
  return { ...crossSectionMeasures(figures), backscatter: { value, role: 'faint' } };
}

async function solveBatch(light: Light, target: Target, batch: Batch, work: WorkOptions): Promise<Figures[]> {
  if (!light.orientations) return solveAverage(target, batch, light.angles, work);
  const all = await solveOrientations(
    target,
    batch,
    { ...light, orientations: light.orientations.list() },
    work,
  );
  return all.map((orientations) => ({ ...meanOfWaves(orientations), orientations }));
}

function solveLattice(light: Light, problem: Problem, work: WorkOptions): Promise<Sample<Figures>[]> {
  return withTarget(problem, light.demand, work, async (target) => {
    const samples: Sample<Figures>[] = [];
    const batches = batchesOf(target);
    for (const [at, batch] of batches.entries()) {
      const all = await solveBatch(
        light,
        target,
        batch,
        portion(work, at / batches.length, (at + 1) / batches.length),
      ).catch((error: unknown) => {
        // A shard has its share of every batch.
        if (error instanceof ShardFinished && at + 1 < batches.length) return [];
        throw error;
      });
      for (const [i, { warning, ...figures }] of all.entries())
        samples.push({
          figures,
          facts: factsOf(target, figures.residual, batch.tallies[i], warning ? [warning] : []),
        });
    }
    return samples;
  });
}

function solverFor(light: Light, problem: Problem): Pick<Job<Figures>, 'solve' | 'demandsOn'> {
  const solve: Job<Figures>['solve'] = (onLattice, work) => solveLattice(light, onLattice, work);
  const plan = problem.sensitivity === 'average' ? samplingPlan(problem) : undefined;
  if (!plan) return { solve };
  const few = {
    ...light,
    demand: sampledDemand(plan),
    orientations: checkedOrientations(spreadOrientations(plan.directions)),
  };
  const isAnchor = ({ drawing }: Problem): boolean =>
    drawing.size().count === problem.ladder.drawing(plan.anchor).size().count;
  return {
    solve: sampledAverage(plan, solve, (onLattice, work) => solveLattice(few, onLattice, work)),
    demandsOn: (onLattice) => (isAnchor(onLattice) ? [light.demand, few.demand] : [few.demand]),
  };
}

export function planeWaveJob(options: JobOptions, indices: readonly Composition[]): Job<Figures> {
  const light = checkedLight(options);
  const problem = checkedProblem(options, indices, sensitivityOf(light));
  return {
    problem,
    demand: light.demand,
    ...solverFor(light, problem),
    result: (refined) => resultOf(light, problem, refined),
    measures: (figures) => measuresOf(light, figures),
    extrapolate: (all, weights) => madeConsistent(blend(all, weights), all[all.length - 1]),
  };
}

export const PLANE_WAVES: Scene = { options: [], claims: () => true, job: planeWaveJob };

function resultOf(light: Light, problem: Problem, { figures, evidence, facts }: Refined<Figures>): DdaResult {
  const { cExt, cAbs, cSca, g, cAbsField, orientations, mueller } = figures;
  const area = Math.PI * evidence.radius ** 2;
  return {
    ...evidence,
    ...{ cExt, cAbs, cSca, qExt: cExt / area, qAbs: cAbs / area, qSca: cSca / area, g, cAbsField },
    mie: equivalentSphere(problem, facts.shares, evidence.index),
    ...(light.angles && { angles: light.angles }),
    ...(orientations && { orientations }),
    ...(mueller && { mueller }),
    ...(light.demand.wants === 'waves' && light.demand.fields && { lattice: facts.lattice }),
  };
}

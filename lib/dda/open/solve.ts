// Solves sampled fields on one lattice, for each orientation and composition.

import { InputError } from '../../errors';
import { addTo, imaginaryOverlap, squaredNorm } from '../../illumination/fields';
import { portion, quietly, type WorkOptions } from '../../kernels/work';
import type { AxisIndices } from '../../materials/material';
import { type EulerAngles, laboratoryFrame } from '../../math/rotation';
import type { Sample } from '../accuracy/task';
import type { Demand } from '../planning/plan';
import { MEMORY } from '../planning/tuning';
import type { Problem } from '../problem';
import { factsOf } from '../results/evidence';
import { batchesOf, type Target, withTarget } from '../solving/target';
import { solveFields, type WaveSolution } from '../solving/waves';
import { nominalWaves } from './light';
import type { Setting } from './setting';
import { Placement } from './waves';

/** One composition in one orientation. The moments are in length³. */
export interface Solved {
  readonly target: Target;
  readonly materials: readonly AxisIndices[];
  readonly solutions: readonly WaveSolution[];
}

/** The fields of one orientation, and what is made of their solutions. */
export interface Experiment<Figures> {
  readonly incident: readonly Float64Array[];
  readonly warnings?: readonly string[];
  observe(solved: Solved): Promise<Figures>;
}

export type Experimenter<Figures> = (
  setting: Setting,
  place: Placement,
  euler: EulerAngles,
  work: WorkOptions,
) => Promise<Experiment<Figures>>;

/** The far field is summed from the moments, so they are always kept. */
export const demandOf = ({
  source,
  illumination,
  isCircular,
  orientations,
  angles,
  directions,
}: Setting): Demand => ({
  ...{ wants: 'waves', directions: 1, fields: true, sceneBytes: MEMORY.garbage.farFieldBytes },
  angles: orientations.length * ((angles?.length ?? 0) + (directions?.length ?? 0)),
  wavesPerDirection: source || illumination || isCircular ? 1 : 2,
});

/**
 * What the particle takes from a field: 4πk·Im(E†P), plus `base`. The solver's error can swamp that small part of
 * a large sum. So where nothing else absorbs and the two agree within that error, `spent` is returned, which is
 * a sum of squares.
 */
export function powerTaken(
  { k, substrate }: Setting,
  { problem }: Target,
  field: Float64Array,
  { moments, residual }: WaveSolution,
  spent: number,
  base = 0,
): number {
  const taken = base + 4 * Math.PI * k * imaginaryOverlap(field, moments);
  const noise = 4 * Math.PI * k * (residual + 1e-14) * Math.sqrt(squaredNorm(field) * squaredNorm(moments));
  const conserves =
    problem.formulation.fastPaths.includes('lowRankRadiation') &&
    !substrate?.permittivity?.im &&
    !((substrate?.permittivity?.re ?? 0) < 0);
  return conserves && Math.abs(taken - spent) <= noise ? spent : taken;
}

/** The solver takes fields of rms amplitude 1. */
function strengthOf(field: Float64Array): number {
  const strength = Math.sqrt((6 * squaredNorm(field)) / field.length);
  if (strength > 1e-140 && strength < 1e140) return strength;
  throw new InputError('No light reaches the particle. Bring the focus or the substrate nearer to it.');
}

async function solveTarget<Figures>(
  setting: Setting,
  target: Target,
  prepare: Experimenter<Figures>,
  work: WorkOptions,
): Promise<Sample<Figures[]>[]> {
  const { lattice, spacing, plan, problem } = target;
  const batches = batchesOf(target);
  const found = batches.map(({ compositions }) =>
    compositions.map(() => ({ figures: [] as Figures[], residual: 0 })),
  );
  const warnings = new Set<string>();
  const steps = setting.orientations.length * batches.length;
  for (const [turn, euler] of setting.orientations.entries()) {
    const place = new Placement(setting, lattice, spacing, laboratoryFrame(euler));
    const experiment = await prepare(setting, place, euler, { ...quietly(work), threads: plan.threads });
    experiment.warnings?.forEach((warning) => warnings.add(warning));
    const strengths = experiment.incident.map(strengthOf);
    const samples = new Float64Array(6 * lattice.count * strengths.length);
    experiment.incident.forEach((field, at) =>
      addTo(samples.subarray(at * field.length, (at + 1) * field.length), field, 1 / strengths[at]),
    );
    const groups = nominalWaves(setting, place).slice(0, problem.formulation.sharedBy === 'none' ? 2 : 1);
    const request = { light: { samples }, groups, outgoing: false, moments: true };
    for (const [at, batch] of batches.entries()) {
      const step = turn * batches.length + at;
      const all = await solveFields(
        target,
        plan,
        batch,
        request,
        portion(work, step / steps, (step + 1) / steps),
      );
      for (const [i, own] of found[at].entries()) {
        const solutions = all[i].map((solution, wave) => {
          const [square, factor] = [strengths[wave] ** 2, strengths[wave] * spacing ** 3];
          own.residual = Math.max(own.residual, solution.residual);
          return {
            ...solution,
            cAbs: solution.cAbs * square,
            cAbsField: solution.cAbsField * square,
            moments: addTo(new Float64Array(solution.moments.length), solution.moments, factor),
          };
        });
        own.figures.push(await experiment.observe({ target, materials: batch.compositions[i], solutions }));
      }
    }
  }
  return found.flatMap((each, at) =>
    each.map(({ figures, residual }, i) => ({
      figures,
      facts: factsOf(target, residual, batches[at].tallies[i], [...warnings]),
    })),
  );
}

export const solveLattice = <Figures>(
  setting: Setting,
  problem: Problem,
  prepare: Experimenter<Figures>,
  work: WorkOptions,
): Promise<Sample<Figures[]>[]> =>
  withTarget(problem, demandOf(setting), work, (target) => solveTarget(setting, target, prepare, work));

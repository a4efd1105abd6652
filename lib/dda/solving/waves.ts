// Solves incident fields as they are.

import type { Light, WaveAnswers } from '../../kernels/lattice';
import { runJob, type WorkOptions } from '../../kernels/work';
import { interleave } from '../../math/interleaved';
import { angularRule, column, modeCount } from '../../tmatrix/modes';
import type { IncidentWave } from '../../tmatrix/pose';
import { wavesSharing } from '../equations/permits';
import { type Ledger, settle, stretchesOf } from '../ledger';
import type { SolvePlan } from '../planning/schedule';
import { withQuarterTurn } from './quarter-turn';
import {
  type Batch,
  ledgerKey,
  lossArea,
  occupiedNorm,
  solverSettings,
  tablesOf,
  type Target,
} from './target';

export interface WaveSolution {
  /** Up to the order of the target's plan. */
  readonly outgoing: Float64Array;
  readonly cAbs: number;
  readonly cAbsField: number;
  readonly residual: number;
  /** In units of d³; empty unless fields are asked for. */
  readonly moments: Float64Array;
}

/** Solves waves, whole directions at a time, and answers by composition and then by wave. */
export type WaveSolver = (waves: readonly IncidentWave[], work: WorkOptions) => Promise<WaveSolution[][]>;

export interface FieldRequest {
  readonly light: Light;
  /** One wave of each group that has polarizabilities of its own, if they depend on the wave. */
  readonly groups?: readonly IncidentWave[];
  readonly outgoing: boolean;
  readonly moments: boolean;
}

/** Any incident fields. It answers by composition and then by field. */
export async function solveFields(
  target: Target,
  plan: SolvePlan,
  batch: Batch,
  { light, groups, outgoing, moments }: FieldRequest,
  work: WorkOptions,
): Promise<WaveSolution[][]> {
  const request = {
    ...solverSettings(target, plan, batch),
    light,
    groups: (groups ?? [undefined]).map((wave) => ({ compositions: tablesOf(target, plan, batch, wave) })),
    outgoing: outgoing ? angularRule(plan.order) : undefined,
    keepMoments: moments,
  };
  const all = await runJob((threads) => target.native.scatterWaves({ ...request, threads }), {
    ...work,
    threads: plan.threads,
  });
  return all.map((answers: WaveAnswers, i) => {
    batch.tallies[i].add(answers);
    const norm = occupiedNorm(target, batch.compositions[i]);
    return Array.from(answers.residuals, (residual, field) => ({
      outgoing: column(answers.outgoing, modeCount(plan.order), field),
      cAbs: lossArea(target) * answers.losses[field],
      cAbsField: lossArea(target) * answers.fieldLosses[field],
      residual: residual / norm,
      moments: column(answers.moments, 3 * target.lattice.count, field),
    }));
  });
}

export function directSolver(target: Target, plan: SolvePlan, batch: Batch): WaveSolver {
  const { problem, demand } = target;
  const moments = demand.wants === 'waves' && demand.fields;
  return (waves, work) => {
    const paired =
      waves.length % 2 === 0 && waves.every(({ direction }, i) => direction === waves[i - (i % 2)].direction);
    const sharing = wavesSharing(problem.formulation, paired ? 2 : 1);
    const light = {
      directions: Float64Array.from(waves.flatMap(({ direction }) => direction)),
      fields: interleave(waves.flatMap(({ field }) => field)),
    };
    const groups = waves.filter((_, i) => i % sharing === 0);
    return solveFields(target, plan, batch, { light, groups, outgoing: true, moments }, work);
  };
}

/** The same with each block of waves kept in a ledger. A shard gets no solutions back. */
function keptSolver(target: Target, batch: Batch, ledger: Ledger, solve: WaveSolver): WaveSolver {
  const width = 2 * modeCount(target.plan.order) + 3;
  let calls = 0;
  let blocks = 0;
  return async (waves, work) => {
    const call = calls++;
    const solved = batch.compositions.map((): WaveSolution[] => []);
    const tasks = stretchesOf(waves.length).map(({ first, count }) => {
      const restore = (values: Float64Array): boolean => {
        if (values.length !== solved.length * count * width) return false;
        for (let at = 0; at < solved.length * count; at++) {
          const [cAbs, cAbsField, residual] = values.subarray(at * width);
          const outgoing = values.subarray(at * width + 3, (at + 1) * width);
          solved[Math.floor(at / count)][first + (at % count)] = {
            outgoing,
            cAbs,
            cAbsField,
            residual,
            moments: new Float64Array(),
          };
        }
        return true;
      };
      const run = async (share: WorkOptions): Promise<Float64Array> => {
        const values = new Float64Array(solved.length * count * width);
        (await solve(waves.slice(first, first + count), share))
          .flat()
          .forEach(({ outgoing, cAbs, cAbsField, residual }, at) => {
            values.set([cAbs, cAbsField, residual], at * width);
            values.set(outgoing, at * width + 3);
          });
        restore(values);
        return values;
      };
      return { key: ledgerKey(target, batch, 'waves', call, waves.length, first), restore, solve: run };
    });
    blocks += tasks.length;
    return (await settle(ledger, tasks, { ...work, firstNumber: blocks - tasks.length })) ? solved : [];
  };
}

/** The solver of a target whose plan is direct. Moments are too large for a ledger. */
export function ownSolver(target: Target, batch: Batch): WaveSolver {
  const { problem, demand, plan } = target;
  const solve = withQuarterTurn(target, batch, directSolver(target, plan, batch));
  const keeps = problem.ledger && !(demand.wants === 'waves' && demand.fields);
  return keeps ? keptSolver(target, batch, problem.ledger, solve) : solve;
}

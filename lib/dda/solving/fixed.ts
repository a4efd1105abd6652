import { pacer } from '../../kernels/pace';
import { portion, type WorkOptions } from '../../kernels/work';
import type { AxisIndices } from '../../materials/material';
import type { EulerAngles } from '../../math/rotation';
import { modeCount } from '../../tmatrix/modes';
import { type Polarization, Pose } from '../../tmatrix/pose';
import { crossSections, meanCrossSections } from '../../tmatrix/results';

import { ScatteringPlane } from '../../tmatrix/scattering-plane';
import { ShardFinished } from '../ledger';
import { internalFields } from '../results/fields';
import { type Batch, imbalanceOf, type Target } from './target';
import type { OrientationResult, WaveResult } from '../types';
import { modalSolver, solveModes } from './modes';
import { ownSolver, type WaveSolution } from './waves';

/** Coefficients held at once; it bounds the memory of a job with any number of orientations. */
const COEFFICIENTS_AT_ONCE = 1e6;

/** A ledger's blocks must not depend on the threads. */
const DIRECTIONS_PER_LEDGER_CALL = 128;

/** Mean figures with the worst residual. */
export function meanOfWaves(all: readonly WaveResult[], weights?: readonly number[]): WaveResult {
  return {
    ...meanCrossSections(all, weights),
    cAbsField: all.reduce((sum, wave, i) => sum + wave.cAbsField * (weights?.[i] ?? 1 / all.length), 0),
    residual: all.reduce((most, wave) => Math.max(most, wave.residual), 0),
  };
}

export function waveResult(target: Target, pose: Pose, wave: number, solution: WaveSolution): WaveResult {
  const { outgoing, cAbs, cAbsField, residual } = solution;
  return {
    ...crossSections(pose.farSums(wave, outgoing), target.problem.k, cAbs, imbalanceOf(target)),
    cAbsField,
    residual,
  };
}

function orientationResult(
  target: Target,
  materials: readonly AxisIndices[],
  pose: Pose,
  solutions: readonly WaveSolution[],
  plane?: ScatteringPlane,
): OrientationResult {
  const { k } = target.problem;
  const waves = solutions.map((solution, wave): WaveResult => {
    const result = waveResult(target, pose, wave, solution);
    if (solution.moments.length === 0) return result;
    return { ...result, fields: internalFields(target, materials, pose.waves[wave], solution.moments) };
  });
  const outgoing = solutions.map((solution) => solution.outgoing);
  const figures = waves.length === 1 ? waves[0] : { ...meanOfWaves(waves), x: waves[0], y: waves[1] };
  return { ...pose.amplitudes(outgoing, k, plane), ...figures };
}

/** The result of each orientation, for each composition of the batch. */
export async function solveOrientations(
  target: Target,
  batch: Batch,
  light: { orientations: readonly EulerAngles[]; polarization: Polarization; angles?: readonly number[] },
  work: WorkOptions,
): Promise<OrientationResult[][]> {
  const { plan, problem } = target;
  const { orientations, polarization, angles } = light;
  const modalShare = plan.modal ? 0.9 : 0;
  const solve = plan.modal
    ? modalSolver(target, batch, await solveModes(target, batch, portion(work, 0, modalShare)))
    : ownSolver(target, batch);
  const plane = angles && new ScatteringPlane(plan.order, angles);
  const results = batch.compositions.map((): OrientationResult[] => []);
  const fitting = Math.floor(
    COEFFICIENTS_AT_ONCE / (2 * modeCount(plan.order) * (batch.compositions.length + 4)),
  );
  const step = Math.max(problem.ledger ? DIRECTIONS_PER_LEDGER_CALL : plan.blockSize * plan.workers, fitting);
  const pace = pacer({ signal: work.signal });
  const done = (count: number): number => modalShare + ((1 - modalShare) * count) / orientations.length;

  for (let first = 0; first < orientations.length; first += step) {
    const poses = orientations
      .slice(first, first + step)
      .map((euler) => new Pose(euler, plan.order, polarization));
    const share = portion(work, done(first), done(first + poses.length));
    const solved = await solve(
      poses.flatMap((pose) => pose.waves),
      share,
    );
    if (solved.length === 0) continue;
    for (const [at, pose] of poses.entries()) {
      const each = pose.waves.length;
      for (const [i, materials] of batch.compositions.entries()) {
        results[i].push(
          orientationResult(target, materials, pose, solved[i].slice(at * each, (at + 1) * each), plane),
        );
        await pace(0);
      }
    }
    share.onProgress?.(1);
  }
  if (problem.ledger?.shard) throw new ShardFinished();
  return results;
}

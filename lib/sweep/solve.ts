import { setImmediate } from 'node:timers/promises';
import { ddaSeries } from '../dda/dda';
import { type Ledger, ShardFinished } from '../dda/ledger';
import type { DdaResult } from '../dda/types';
import { AbortError, WavescatterError } from '../errors';
import { portion, threadCount, throwIfAborted, type WorkOptions } from '../kernels/work';
import type { Complex } from '../math/complex';
import { radians } from '../math/rotation';
import { blocksOn, KeptBlocks, LONG_SECONDS } from './blocks';
import { digest } from './identity';
import type { Parts } from './parts';
import type { Piece, SweepPlan } from './plan';
import { estimateOf } from './spectrum';
import { DONE, FAILED, NOT_CONVERGED, type PointRecord } from './table';

const pair = ({ re, im }: Complex): number[] => [re, im];

function recordOf(point: number, result: DdaResult): PointRecord {
  const { orientations, mie, converged, error } = result;
  const waves = orientations ?? [result];
  const values = {
    cExt: waves.map(({ cExt }) => cExt),
    cAbs: waves.map(({ cAbs }) => cAbs),
    cAbsField: waves.map(({ cAbsField }) => cAbsField),
    cSca: waves.map(({ cSca }) => cSca),
    g: waves.map(({ g }) => g),
    eulerRadians: orientations?.flatMap(({ euler }) => euler.map(radians)),
    forwardTheta: orientations?.flatMap(({ cas }) => pair(cas.forwardTheta)),
    forwardPhi: orientations?.flatMap(({ cas }) => pair(cas.forwardPhi)),
    backward: orientations?.flatMap(({ cas }) => pair(cas.backward)),
    residual: [result.residual],
    dipoles: [result.dipoles],
    ...(error && {
      cExtError: [error.cExt],
      cAbsError: [error.cAbs],
      cScaError: [error.cSca],
      gError: [error.g],
      backscatterError: [error.backscatter ?? NaN],
    }),
    // block-DDA_Py's notebooks take the Mie reference as the sign that a point is done.
    ...(converged && {
      mieCExt: [mie.cExt],
      mieCAbs: [mie.cAbs],
      mieForward: pair(mie.cas.forwardTheta),
      mieBackward: pair(mie.cas.backward),
    }),
  };
  return { point, status: converged ? DONE : NOT_CONVERGED, message: result.warnings.join(' '), values };
}

/** A fault of one point, as opposed to one that no point would get past. */
function pointFailure(error: unknown): string {
  const isOwnFault =
    error instanceof WavescatterError &&
    !['NATIVE_UNAVAILABLE', 'IO_FAILED', 'INVALID_FILE'].includes(error.code);
  if (isOwnFault && !(error instanceof AbortError)) return error.message;
  throw error;
}

/** Solves pieces, and saves each as soon as it is done. A long one saves its blocks on the way. */
export class PieceSolver {
  private readonly begun: readonly string[];

  /** With `share`, it keeps only that share of each piece's blocks. */
  constructor(
    private readonly plan: SweepPlan,
    private readonly parts: Parts,
    private readonly share?: Ledger['shard'],
  ) {
    this.begun = blocksOn(parts.shelf);
  }

  /** Yields records once they are saved. */
  async *solve(piece: Piece, work: WorkOptions): AsyncGenerator<PointRecord[]> {
    const { plan, parts } = this;
    const points = piece.indices.map((index) => plan.point(piece, index));
    const options = plan.solverOptions(piece);
    // Points that are refused at once would otherwise never let an abort be heard.
    await setImmediate();
    throwIfAborted(work.signal);
    const isLong = (estimateOf(options, threadCount(work.threads))?.seconds ?? 0) >= LONG_SECONDS;
    const owner = digest([plan.layout.identity, points, options.maxIterations]);
    const blocks = new KeptBlocks(parts.shelf, owner, this.share);
    const ledger = isLong || this.share || blocks.among(this.begun).length > 0 ? blocks : undefined;
    const outcome = await ddaSeries({ ...options, ...work, ledger }).catch((error: unknown) =>
      error instanceof ShardFinished ? undefined : pointFailure(error),
    );
    if (outcome === undefined) return;
    if (typeof outcome !== 'string' || points.length === 1) {
      const records =
        typeof outcome === 'string'
          ? [{ point: points[0], status: FAILED, message: outcome }]
          : outcome.map((result, i) => recordOf(points[i], result));
      parts.save(plan.layout, piece.number, records);
      ledger?.discard();
      yield records;
    } else {
      // One index may be at fault, or the memory that they take together.
      const half = Math.ceil(points.length / 2);
      yield* this.solve({ ...piece, indices: piece.indices.slice(0, half) }, portion(work, 0, 0.5));
      yield* this.solve({ ...piece, indices: piece.indices.slice(half) }, portion(work, 0.5, 1));
    }
  }
}

import { setImmediate } from 'node:timers/promises';
import { ddaSeries } from '../dda/dda';
import type { DdaResult, DdaSeriesOptions } from '../dda/types';
import { AbortError, WavescatterError } from '../errors';
import type { Lattice, LatticeSize, Particle } from '../geometry/particle';
import { portion, throwIfAborted, type WorkOptions } from '../kernels/work';
import type { Complex } from '../math/complex';
import { radians } from '../math/rotation';
import type { Piece, Plan } from './plan';
import { DONE, FAILED, NOT_CONVERGED, type PointRecord } from './table';

const parts = ({ re, im }: Complex): number[] => [re, im];

function recordOf(point: number, result: DdaResult): PointRecord {
  const { orientations, mie, converged } = result;
  const waves = orientations ?? [result];
  const values = {
    cExt: waves.map(({ cExt }) => cExt),
    cAbs: waves.map(({ cAbs }) => cAbs),
    cAbsField: waves.map(({ cAbsField }) => cAbsField),
    cSca: waves.map(({ cSca }) => cSca),
    g: waves.map(({ g }) => g),
    eulerRadians: orientations?.flatMap(({ euler }) => euler.map(radians)),
    forwardTheta: orientations?.flatMap(({ cas }) => parts(cas.forwardTheta)),
    forwardPhi: orientations?.flatMap(({ cas }) => parts(cas.forwardPhi)),
    backward: orientations?.flatMap(({ cas }) => parts(cas.backward)),
    residual: [result.residual],
    dipoles: [result.dipoles],
    // block-DDA_Py's notebooks take the Mie reference as the sign that a point is done.
    ...(converged && {
      mieCExt: [mie.cExt],
      mieCAbs: [mie.cAbs],
      mieForward: parts(mie.cas.forwardTheta),
      mieBackward: parts(mie.cas.backward),
    }),
  };
  return { point, status: converged ? DONE : NOT_CONVERGED, message: result.warnings.join(' '), values };
}

/** A fault of one point, as opposed to one that no point would get past. */
function pointFailure(error: unknown): string {
  const isOwnFault = error instanceof WavescatterError && error.code !== 'NATIVE_UNAVAILABLE';
  if (isOwnFault && !(error instanceof AbortError)) return error.message;
  throw error;
}

/** For a particle held at one resolution. It is drawn only once the solver has found room for it. */
function drawnOnce(particle: Particle): Particle {
  let size: LatticeSize | undefined;
  let lattice: Lattice | undefined;
  return {
    ...particle,
    size: (resolution) => (size ??= particle.size(resolution)),
    lattice: (resolution) => (lattice ??= particle.lattice(resolution)),
  };
}

/** Solves pieces, keeping the lattice of the last: the pieces of one geometry follow one another. */
export class PieceSolver {
  private current?: { geometry: number; particle: Particle };

  constructor(private readonly plan: Plan) {}

  /** Yields records as soon as they exist. */
  async *solve(piece: Piece, work: WorkOptions): AsyncGenerator<PointRecord[]> {
    const { plan } = this;
    // Points that are refused at once would otherwise never let an abort be heard.
    await setImmediate();
    throwIfAborted(work.signal);
    const points = piece.indices.map((index) => plan.point(piece, index));
    const outcome = await ddaSeries({ ...this.options(piece), ...work }).catch(pointFailure);
    if (typeof outcome !== 'string') {
      yield outcome.map((result, i) => recordOf(points[i], result));
    } else if (points.length === 1) {
      yield [{ point: points[0], status: FAILED, message: outcome }];
    } else {
      // One index may be at fault, or the memory that they take together.
      const half = Math.ceil(points.length / 2);
      yield* this.solve({ ...piece, indices: piece.indices.slice(0, half) }, portion(work, 0, 0.5));
      yield* this.solve({ ...piece, indices: piece.indices.slice(half) }, portion(work, 0.5, 1));
    }
  }

  private options(piece: Piece): DdaSeriesOptions {
    const { geometry } = piece;
    const options = this.plan.solverOptions(piece);
    if (this.current?.geometry !== geometry)
      this.current = { geometry, particle: drawnOnce(options.particle) };
    return { ...options, particle: this.current.particle };
  }
}

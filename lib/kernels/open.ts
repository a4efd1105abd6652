// What the addon does for a lone particle on a substrate or under any light. Complex arrays are interleaved.

import type { Complex } from '../math/complex';
import type { Vector3 } from '../math/vector';
import { addon } from './addon';
import { type NativeJob, runJob, type WorkOptions } from './work';

interface ReflectionRequest {
  /** A perfect conductor has none. */
  readonly permittivity?: Complex;
  readonly k: number;
  readonly distances: Float64Array;
  /** Sums of two heights above the plane, ascending. */
  readonly heights: Float64Array;
}

/** Waves exp(iK·(site − origin)), with x, y, Re z and Im z of each K in radians per cell. */
interface WaveSumRequest {
  readonly sites: Int32Array;
  readonly box: Float64Array;
  readonly origin: Vector3;
  readonly vectors: Float64Array;
  /** What is summed over. `values` has a vector for each of those, and the answer one for each of the others. */
  readonly over: 'sites' | 'waves';
  readonly values: Float64Array;
}

interface Face {
  reflectionTable(request: ReflectionRequest & { threads: number }): NativeJob<Float64Array>;
  waveSums(request: WaveSumRequest & { threads: number }): NativeJob<Float64Array>;
}

/** The entries a, b, c, d of native/green/sommerfeld.h, by distance and then by height. */
export const reflectionTable = (request: ReflectionRequest, work: WorkOptions): Promise<Float64Array> =>
  runJob((threads) => addon<Face>().reflectionTable({ ...request, threads }), work);

export const waveSums = (request: WaveSumRequest, work: WorkOptions): Promise<Float64Array> =>
  runJob((threads) => addon<Face>().waveSums({ ...request, threads }), work);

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

/** Electric dipoles and points, in units of 1/k. */
interface ManyFieldsRequest {
  readonly positions: Float64Array;
  readonly moments: Float64Array;
  readonly points: Float64Array;
  /** Gives, in place of the direct field, what a substrate in z < 0 adds above it and the whole field within it. */
  readonly substrate?: {
    readonly permittivity?: Complex;
    /** Interpolates with fewer nodes, which is enough where the field is to be summed over the points. */
    readonly isRough?: boolean;
  };
}

interface PlaneWaveRequest {
  /** For each: x, y, Re z and Im z of its wave vector, then its E and H at the origin. */
  readonly waves: Float64Array;
  readonly points: Float64Array;
}

interface Face {
  manyDipoleFields(request: ManyFieldsRequest & { threads: number }): NativeJob<Float64Array>;
  planeWaveField(request: PlaneWaveRequest & { threads: number }): NativeJob<Float64Array>;
  reflectionTable(request: ReflectionRequest & { threads: number }): NativeJob<Float64Array>;
  waveSums(request: WaveSumRequest & { threads: number }): NativeJob<Float64Array>;
}

/** The entries a, b, c, d of native/green/sommerfeld.h, by distance and then by height. */
export const reflectionTable = (request: ReflectionRequest, work: WorkOptions): Promise<Float64Array> =>
  runJob((threads) => addon<Face>().reflectionTable({ ...request, threads }), work);

export const waveSums = (request: WaveSumRequest, work: WorkOptions): Promise<Float64Array> =>
  runJob((threads) => addon<Face>().waveSums({ ...request, threads }), work);

/** E and H at each point. A large job interpolates what is smooth, to about 1e-5; see native/dipoles/tree_sum.h. */
export const manyDipoleFields = (request: ManyFieldsRequest, work: WorkOptions): Promise<Float64Array> =>
  runJob((threads) => addon<Face>().manyDipoleFields({ ...request, threads }), work);

/** The same of plane waves. */
export const planeWaveField = (request: PlaneWaveRequest, work: WorkOptions): Promise<Float64Array> =>
  runJob((threads) => addon<Face>().planeWaveField({ ...request, threads }), work);

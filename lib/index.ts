export { AbortError, FileError, InputError, TooLargeError, WavescatterError } from './errors';
export type { ErrorCode } from './errors';
export type { WorkOptions } from './kernels/work';
export type { ScatteringAngles } from './math/angles';
export type { Complex, ComplexInput } from './math/complex';
export type { EulerAngles } from './math/rotation';
export type { Vector3 } from './math/vector';

export * from './exports/inputs';
export * from './exports/particles';
export * from './exports/theories';
export * from './exports/dda';
export * from './exports/sweeps';
export * from './exports/open';
export * from './exports/periodic';

export { AbortError, FileError, InputError, TooLargeError, WavescatterError } from './errors';
export type { ErrorCode } from './errors';
export type { WorkOptions } from './kernels/work';
export type { Complex, ComplexInput } from './math/complex';
export type { EulerAngles } from './math/rotation';
export type { Vector3 } from './math/vector';

// Materials
export type { IndexInput, Material, MaterialInput } from './materials/material';

// Particles
export type { Lattice, LatticeSize, Particle } from './geometry/particle';

// Mie theory
export { mie, sizeParameter } from './mie/mie';
export type { MieLayer, MieOptions, MieResult } from './mie/types';

// Lattice DDA and T-matrices

// Fractal aggregates
export type { Cutoff } from './mmf/correlation';
export { characteristicRadii } from './mmf/measures';
export { mmf } from './mmf/mmf';
export type { AggregateOptions, CharacteristicRadii, MmfOptions, MmfResult } from './mmf/types';

// Sweeps

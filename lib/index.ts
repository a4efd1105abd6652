export { AbortError, FileError, InputError, TooLargeError, WavescatterError } from './errors';
export type { ErrorCode } from './errors';
export type { WorkOptions } from './kernels/work';
export type { ScatteringAngles } from './math/angles';
export type { Complex, ComplexInput } from './math/complex';
export type { EulerAngles } from './math/rotation';
export type { Vector3 } from './math/vector';

// Materials
export { readMaterial } from './formats/materials/read';
export type { MaterialFile } from './formats/materials/read';
export { tabulatedMaterial } from './materials/dispersion';
export type {
  ExtrapolationOptions,
  MeasuredMaterial,
  TabulatedMaterialOptions,
} from './materials/dispersion';
export { bruggeman, maxwellGarnett } from './materials/mixing';
export type { Inclusion, MixtureOptions } from './materials/mixing';
export type { IndexInput, Material, MaterialInput } from './materials/material';

// Particles
export { readShape } from './formats/shapes/read';
export type { ShapeFile } from './formats/shapes/types';
export { writeShape } from './formats/shapes/write';
export type { WriteShapeOptions } from './formats/shapes/write';
export { fractalAggregate } from './geometry/aggregate';
export type { FractalAggregateOptions } from './geometry/aggregate';
export type { Triples } from './geometry/arrays';
export type { Bounds } from './geometry/bounds';
export { cluster, isCluster } from './geometry/cluster';
export type { Cluster, ClusterOptions } from './geometry/cluster';
export { coated } from './geometry/coated';
export type { CoatedOptions } from './geometry/coated';
export { gre } from './geometry/gre';
export type { GreOptions } from './geometry/gre';
export { latticeParticle } from './geometry/lattice';
export type { LatticeParticleOptions } from './geometry/lattice';
export { isMesh, mesh } from './geometry/mesh';
export type { Mesh, MeshOptions } from './geometry/mesh';
export { box, coatedSphere, cylinder, ellipsoid, sphere } from './geometry/primitives';
export type { Lattice, LatticeSize, Particle } from './geometry/particle';

// Mie theory
export { mie, sizeParameter } from './mie/mie';
export type { MieLayer, MieOptions, MieResult } from './mie/types';

// Lattice DDA and T-matrices
export { dda, ddaSeries, estimateDda } from './dda/dda';
export type {
  CasAmplitudes,
  Composition,
  CrossSections,
  DdaEstimate,
  DdaOptions,
  DdaResult,
  DdaSeriesOptions,
  Efficiencies,
  EquivalentSphere,
  IlluminationOptions,
  InternalFields,
  LatticeOptions,
  Orientation,
  OrientationResult,
  Polarizability,
  SolveEvidence,
  WaveResult,
} from './dda/types';
export { tMatrix } from './dda/t-matrix';
export type { SolvedTMatrix, TMatrixOptions } from './dda/t-matrix';
export { readTMatrices } from './formats/tmatrix/read';
export { writeTMatrices } from './formats/tmatrix/write';
export type { FixedOrientations } from './tmatrix/orientations';
export type { Amplitudes } from './tmatrix/results';
export { TMatrix } from './tmatrix/t-matrix';
export type { AverageScattering, FixedScattering, Mode, TMatrixValues } from './tmatrix/t-matrix';

// Fractal aggregates
export { compareTheories } from './compare/compare';
export type { Comparison, ComparisonOptions } from './compare/compare';
export { geodesicOrientations } from './compare/directions';
export type { Cutoff } from './mmf/correlation';
export { characteristicRadii } from './mmf/measures';
export { mmf } from './mmf/mmf';
export type { AggregateOptions, CharacteristicRadii, MmfOptions, MmfResult } from './mmf/types';

// Sweeps
export type { SweepJob } from './sweep/job';
export { readSweepJob } from './sweep/job-file';
export { sweepPoint } from './sweep/points';
export type { SweepOrientation, SweepPoint } from './sweep/points';
export { mergeSweep, readSweep, sweep } from './sweep/run';
export type { SweepOptions, SweepReport } from './sweep/run';
export type { SweepAxes, SweepColumn, SweepStatus, SweepTable } from './sweep/table';

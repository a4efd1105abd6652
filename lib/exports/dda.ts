export { dda, ddaSeries, estimateDda } from '../dda/dda';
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
  ErrorEstimate,
  IlluminationOptions,
  InternalFields,
  LatticeOptions,
  Orientation,
  OrientationResult,
  Polarizability,
  SolveEvidence,
  SolveRecord,
  WaveResult,
} from '../dda/types';
export { tMatrix } from '../dda/t-matrix';
export type { SolvedTMatrix, TMatrixOptions } from '../dda/t-matrix';
export type { FixedOrientations } from '../tmatrix/orientations';
export type { Amplitudes } from '../tmatrix/results';
export { TMatrix } from '../tmatrix/t-matrix';
export type { AverageScattering, FixedScattering, Mode, TMatrixValues } from '../tmatrix/t-matrix';

export type { WorkOptions } from '../kernels/work';
export type { Complex, ComplexInput } from '../math/complex';
export type { Vector3 } from '../math/vector';
export { gaussianBeam, hermiteGaussBeam, laguerreGaussBeam } from '../illumination/beams';
export type { BeamOptions, ModeOptions } from '../illumination/beams';
export { intensity, poyntingVector } from '../illumination/fields';
export type { Field, FieldWithGradient } from '../illumination/fields';
export { greenTensor } from './green';
export type { GreenTensor } from './green';
export type { HostOptions } from '../illumination/host';
export { customField, incidentField, planeWave, pointSource, superpose } from '../illumination/illumination';
export type {
  FieldFunction,
  Illumination,
  PlaneWaveOptions,
  PointSourceOptions,
  SourceMoment,
} from '../illumination/illumination';
export { latticeSolution } from './lattice';
export type { LatticeSolutionOptions } from './lattice';
export { forceFactor } from './loads';
export type { PowerOptions } from './loads';
export { discretizeCube, discretizeSphere } from './cells';
export type { CubeGridOptions, CellGrid, SphereGridOptions } from './cells';
export { mieDipoles } from './mie-dipoles';
export type { MieDipoleOptions, MieDipoles } from './mie-dipoles';
export type { Points } from '../illumination/points';
export {
  dimensionlessPolarizability,
  cellPolarizabilities,
  radiativePolarizability,
  staticPolarizability,
  volumePolarizability,
} from './polarizability';
export type { ScalarOrTensor, StaticOptions } from './polarizability';
export type {
  CrossSectionOptions,
  DipoleCrossSections,
  DipoleSolution,
  Ldos,
  TorqueOptions,
} from './solution';
export type { SubstanceOptions } from './substance';
export { dipoleSystem } from './system';
export type { AveragedLdos, DipoleSystem, DipoleSystemOptions } from './system';
export type { PolarizabilityInput, PolarizabilityOptions, TensorInput } from './tensors';

export type { WorkOptions } from '../kernels/work';
export type { Complex, ComplexInput } from '../math/complex';
export { ComplexMatrix } from './matrix';
export type { Dimension, Point } from './point';

// Media and bases
export {
  basisFunctions,
  basisLength,
  basisOrder,
  estimateOrder,
  radialFunctions,
  translationMatrix,
} from './basis';
export type { BasisOptions } from './basis';
export { fromPolarRadians, toPolarRadians } from './coordinates';
export { impedance, medium } from './medium';
export type { Fluid, Medium, Substance, SubstanceInput } from './medium';
export { commonSymmetries, type Symmetry } from './symmetry';
export type { WaveKind } from './waves';

// Shapes
export { type Box, box, boxAround } from './shapes/box';
export { boundaryPoints, boundingBox, gridIn, isCongruent, isSubset, movedTo } from './shapes/operations';
export type { Grid, GridOptions, Shaped } from './shapes/operations';
export { type Polygon, polygon } from './shapes/polygon';
export type { Shape } from './shapes/shape';
export { circle, type RoundOptions, type Sphere, sphere } from './shapes/sphere';
export { planeWaveTimeOfFlight, pointWaveTimeOfFlight } from './shapes/time-of-flight';
export { emptyShape, type Halfspace, halfspace, type Plate, plate } from './shapes/unbounded';

// Particles
export { overlappingPairs } from './particles/neighbours';
export { capsule, customParticle, helmholtzResonator, particle } from './particles/particle';
export type { CustomParticle, Layer, Particle, Resonator, RoundParticle } from './particles/particle';
export { randomParticles, type RandomParticlesOptions } from './particles/random';
export { tMatrices, tMatrix } from './particles/t-matrix';

// Sources
export {
  addSources,
  checkSource,
  constantSource,
  customSource,
  expandSource,
  planeSource,
  pointSource,
  regularSource,
  scaleSource,
} from './sources';
export type { Amplitude, CustomSourceOptions, PlaneSourceOptions, Source, SourceOptions } from './sources';

// Simulations
export { addResults, scaleResult, statisticalMoments } from './results';
export type { FrequencyResult, Moments, Sampling, TimeResult } from './results';
export { boundaryData, type BoundaryData, type BoundaryOptions, type BoundarySide } from './solver/boundary';
export { basisCoefficients, type BasisCoefficients, scatteringMatrix } from './solver/coefficients';
export type { AccuracyOptions, Evidence } from './solver/frequencies';
export type { SceneOptions } from './solver/scene';
export { fieldMap, type FieldOptions, simulate } from './solver/simulate';

// Time
export { omegasFor, type Quadrature, timesFor } from './time/grids';
export {
  addImpulses,
  customImpulse,
  discreteImpulse,
  frequencyDiracImpulse,
  gaussianImpulse,
  sampleImpulse,
  scaleImpulse,
  shiftImpulse,
  timeDiracImpulse,
} from './time/impulses';
export type { DiscreteImpulse, Impulse, ImpulseShifts } from './time/impulses';
export { frequencyToTime, signalToSpectrum, spectrumToSignal, timeToFrequency } from './time/transforms';
export type { ToFrequencyOptions, ToTimeOptions, TransformOptions } from './time/transforms';

export { mie, sizeParameter } from '../mie/mie';
export type { MieLayer, MieOptions, MieResult } from '../mie/types';
export { mieField } from '../illumination/sphere';
export type { MieFieldOptions } from '../illumination/sphere';
export { compareTheories } from '../compare/compare';
export type { Comparison, ComparisonOptions } from '../compare/compare';
export { geodesicOrientations } from '../compare/directions';
export type { Cutoff } from '../mmf/correlation';
export { characteristicRadii } from '../mmf/measures';
export { mmf } from '../mmf/mmf';
export type { AggregateOptions, CharacteristicRadii, MmfOptions, MmfResult } from '../mmf/types';

export { parseDistribution } from '../formats/populations/distribution';
export { writePopulation } from '../formats/populations/write';
export type { PopulationFormat } from '../formats/populations/write';
export { ddaPopulation, estimateDdaPopulation } from '../populations/dda';
export type { DdaPopulationOptions, DdaPopulationResult, PopulationNode } from '../populations/dda-types';
export { miePopulation } from '../populations/mie';
export type { MiePopulationOptions, MiePopulationResult } from '../populations/mie';
export type { MixedShape, ParticleOfSize } from '../populations/mixture';
export { mmfPopulation } from '../populations/mmf';
export type { MmfPopulationOptions, MmfPopulationResult } from '../populations/mmf';
export type {
  BulkQuantities,
  DistributionSummary,
  Expansion,
  LidarQuantities,
  MeanSphereMatrix,
  ModeExtent,
  PhaseMatrix,
  PopulationOptions,
  PopulationResult,
  RadarQuantities,
  SizeDistribution,
  SizeMode,
} from '../populations/types';
export { sweepPopulation } from '../sweep/population';
export type { SweepPopulationOptions, SweepPopulationResult } from '../sweep/population';

export { mie, sizeParameter } from '../mie/mie';
export type { MieLayer, MieOptions, MieResult } from '../mie/types';
export { compareTheories } from '../compare/compare';
export type { Comparison, ComparisonOptions } from '../compare/compare';
export { geodesicOrientations } from '../compare/directions';
export type { Cutoff } from '../mmf/correlation';
export { characteristicRadii } from '../mmf/measures';
export { mmf } from '../mmf/mmf';
export type { AggregateOptions, CharacteristicRadii, MmfOptions, MmfResult } from '../mmf/types';

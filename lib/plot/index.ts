export { viewParticle } from './viewer';
export type { ViewOptions } from './viewer';

export { plotCurves } from './curves';
export type { Axis, Curve } from './panels';
export { plotEmission, plotForces } from './dipoles';
export type { EmissionPictureOptions, ForcePictureOptions } from './dipoles';
export { plotField, plotShapes } from './maps';
export type { FieldPictureOptions, Part, ShapePictureOptions } from './maps';
export { plotBulk, plotPhaseMatrix } from './populations';
export { plotPattern } from './pattern';
export type { PlottedResults, ResultPictureOptions } from './results';
export { plotCas, plotPhaseFunction } from './scattering';
export { plotSweep, type SweepPictureOptions } from './sweep';
export type { PictureOptions } from './render';
export { plotResponse } from './responses';
export type { ResponsePictureOptions } from './responses';

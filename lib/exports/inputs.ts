export { readShape } from '../formats/shapes/read';
export type { ShapeFile } from '../formats/shapes/types';
export { ddscatOrientation } from '../tmatrix/orientations';
export type { TargetAxes } from '../tmatrix/orientations';
export { writeShape } from '../formats/shapes/write';
export type { WriteShapeOptions } from '../formats/shapes/write';
export { readTMatrices } from '../formats/tmatrix/read';
export { writeTMatrices } from '../formats/tmatrix/write';
export { readMaterial } from '../formats/materials/read';
export type { ReadMaterialOptions } from '../formats/materials/choices';
export type { MaterialFile } from '../formats/materials/read';
export { tabulatedMaterial } from '../materials/dispersion';
export type {
  ExtrapolationOptions,
  MeasuredMaterial,
  TabulatedMaterialOptions,
} from '../materials/dispersion';
export { bruggeman, maxwellGarnett } from '../materials/mixing';
export type { Inclusion, MixtureOptions } from '../materials/mixing';
export type { IndexInput, Material, MaterialInput } from '../materials/material';

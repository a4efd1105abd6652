import type { Particle } from '../../geometry/particle';
import type { Complex } from '../../math/complex';
import type { Vector3 } from '../../math/vector';
import type { TargetAxes } from '../../tmatrix/orientations';

/** The kinds of shape file that can be read. */
export type ShapeFormat = 'ddscat6' | 'ddscat7' | 'adda' | 'spheres' | 'obj' | 'stl' | 'ply' | 'off';

/** A particle read from a file. A sphere list is also a `Cluster`, and OBJ, STL, PLY or OFF a `Mesh`. */
export interface ShapeFile extends Particle {
  readonly format: ShapeFormat;
  /** For a lattice, the file's lowest index on each axis; the particle's sites are counted from there. */
  readonly origin?: Vector3;
  /** DDSCAT's target axes a1 and a2, to which `ddscatOrientation` refers its angles. */
  readonly targetAxes?: TargetAxes;
  /** What the file calls each material, or the index that it gives it. Neither is used in computing. */
  readonly materialLabels?: readonly (string | Complex)[];
}

import type { NativeMesh } from '../kernels/geometry';
import type { Vector3 } from '../math/vector';
import { type Bounds, centreOf, extentOf, perAxis } from './bounds';
import type { Line } from './line';

/** Three orthonormal directions: that of a bundle of parallel lines, then those of the coordinates u and v. */
export type Basis = readonly [along: Vector3, u: Vector3, v: Vector3];

/** Fills an empty line with the crossings at (u, v). Normals are in the components of the basis. */
export type Tracer = (u: number, v: number, line: Line) => void;

/** A line nearer than `margin` to an edge, or to a face that is parallel to it, must be marked as grazing. */
interface View {
  (basis: Basis, margin: number): Tracer;
  /** Given if the lines are just those through this mesh. */
  readonly mesh?: NativeMesh;
}

/** A region of space with labelled parts, known by the lines through it. */
export interface Traceable {
  /** The greatest coordinate of any of its points along a unit direction. */
  readonly reach: (direction: Vector3) => number;
  readonly view: View;
}

/** The flat part of an interface that lies in the plane normal · r = level. */
export interface FlatFace {
  readonly normal: Vector3;
  readonly level: number;
  readonly area: number;
}

/** A cube, of half-side `radius`, that holds one separate part of a body. */
export interface Grain {
  readonly centre: Vector3;
  readonly radius: number;
}

/** The true form of a particle, in any unit. */
export interface Body extends Traceable {
  /** The volume of label n is entry n − 1. */
  readonly volumes: readonly number[];
  /** See `Grid.toLattice`. */
  readonly palette?: readonly Vector3[];
  /** Of all interfaces, roughly. */
  readonly area: number;
  /** The mean thickness of the thinnest part that matters. */
  readonly thickness: number;
  readonly hasEdges: boolean;
  /** Its edges are then only where balls meet. */
  readonly isMadeOfBalls?: boolean;
  /** For each axis, whether the body is known to be its own mirror image. That saves half the work. */
  readonly mirrors?: readonly boolean[];
  /** Given if all interfaces are spheres around this point. */
  readonly centre?: Vector3;
  readonly faces?: readonly FlatFace[];
  /** The parts no larger than this radius, which a lattice's edges could miss. */
  readonly grains?: (radius: number) => Grain[];
  /** All points within a distance of the body, as one label, where that is known exactly. */
  readonly grown?: (distance: number) => Body;
}

/** Lengths below this many equal-volume radii are rounding, even that of a mesh in single precision. */
export const MARGIN = 2e-6;

export const AXES: Basis = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const ALL_MIRRORS = [true, true, true];

export const grainIn = (bounds: Bounds): Grain => ({
  centre: centreOf(bounds),
  radius: Math.max(...extentOf(bounds)) / 2,
});

export const basisAlong = (axis: number): Basis => [AXES[axis], AXES[(axis + 1) % 3], AXES[(axis + 2) % 3]];

const opposite = (direction: Vector3): Vector3 => perAxis((axis) => -direction[axis]);

/** The box around a region, with its sides along a basis. */
export const boundsIn = (region: Traceable, basis: Basis = AXES): Bounds => ({
  min: perAxis((axis) => -region.reach(opposite(basis[axis]))),
  max: perAxis((axis) => region.reach(basis[axis])),
});

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The x, y and z materials of a label. */
export const materialsOf = ({ palette }: Pick<Body, 'palette'>, label: number): Vector3 =>
  palette?.[label - 1] ?? [label - 1, label - 1, label - 1];

/** Points stored as x, y, z, in the components of a basis. */
export function project(points: Float64Array, basis: Basis): Float64Array {
  const projected = new Float64Array(points.length);
  basis.forEach(([x, y, z], axis) => {
    for (let at = 0; at < points.length; at += 3) {
      projected[at + axis] = x * points[at] + y * points[at + 1] + z * points[at + 2];
    }
  });
  return projected;
}

/** Calls `make` once, when its result is first needed. */
export function lazy<T extends object>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

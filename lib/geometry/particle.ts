import { show } from '../checks';
import { InputError } from '../errors';
import type { Vector3 } from '../math/vector';
import type { Outline } from './outline';

/** Occupied cells of a cubic lattice. It has no physical size. */
export interface Lattice {
  readonly count: number;
  /** x, y, z of each cell, all distinct, with the lowest coordinate on each axis 0. */
  readonly sites: Int32Array;
  /** Cells per axis of the tightest box. */
  readonly box: Vector3;
  /** Materials counted from 0: one per cell, or three (for x, y, z) if the array is as long as `sites`. */
  readonly materials: Uint16Array;
  readonly materialCount: number;
}

/** The size of a lattice, known before it is drawn. */
export interface LatticeSize {
  readonly count: number;
  readonly box: Vector3;
  /** Doubts about how well the lattice shows the particle, to be passed on with the results. */
  readonly warnings?: readonly string[];
}

/**
 * A shape that can be put on a lattice. A resolution is in cells per equal-volume radius; the particle goes
 * finer than asked where its form needs it, and one that already is a lattice ignores it.
 */
export interface Particle {
  /** A few words for tables and file metadata. */
  readonly description: string;
  /** The equal-volume radius, where the particle has a size of its own. */
  readonly radius?: number;
  readonly materialCount: number;
  /** @internal The true surface. A particle that is only a lattice has none. */
  readonly outline?: Outline;
  /** @internal What was doubtful in the file that it came from, whatever the lattice. */
  readonly doubts?: readonly string[];
  /** @internal Given if its cells are not cubes: their relative sides, and the same particle drawn on cubes. */
  readonly cuboids?: { readonly sides: Vector3; readonly unstretched: Particle };
  /** Estimates `lattice(resolution)` at once and in little memory, however large it would be. */
  size(resolution: number): LatticeSize;
  /** Draws the staircase of whole cells. */
  lattice(resolution: number): Lattice;
}

/** Cells per equal-volume radius where no wavelength decides: 32 across a sphere. */
export const DEFAULT_RESOLUTION = 16;

export function checkParticle(name: string, value: Particle): Particle {
  if (typeof value?.lattice === 'function' && typeof value.size === 'function') return value;
  throw new InputError(
    `${name} must be a particle, such as sphere() or readShape(path); got ${show(value)}.`,
  );
}

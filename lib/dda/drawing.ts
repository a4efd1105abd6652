import type { Lattice, LatticeSize, Particle } from '../geometry/particle';

/** One way to put a particle on a lattice. */
export interface Drawing {
  /** Whether the lattice has cells that the surface cuts. */
  readonly cutsCells: boolean;
  /** At once and in little memory, however large the lattice would be. */
  size(): LatticeSize;
  lattice(): Lattice;
  /** The side of a cell, in equal-volume radii. */
  side(size: LatticeSize): number;
}

/** Whole cells, scaled so that they have the particle's volume. */
export const staircase = (particle: Particle, resolution: number): Drawing => ({
  cutsCells: false,
  size: () => particle.size(resolution),
  lattice: () => particle.lattice(resolution),
  side: ({ count }) => Math.cbrt((4 * Math.PI) / (3 * count)),
});

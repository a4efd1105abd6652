import { perAxis, product } from '../geometry/bounds';
import type { Outline } from '../geometry/outline';
import type { Lattice, LatticeSize, Particle } from '../geometry/particle';

/** One way to put a particle on a lattice. */
export interface Drawing {
  /** Whether the lattice has cells that the surface cuts. */
  readonly cutsCells: boolean;
  /** At once and in little memory, however large the lattice would be. */
  size(): LatticeSize;
  /** By default it is drawn on one thread. */
  lattice(threads?: number): Lattice;
  /** A lattice that is quick to draw, and most likely has the same symmetry. */
  sketch(): Lattice | undefined;
  /** The side of a cell, in equal-volume radii. */
  side(size: LatticeSize): number;
}

const SKETCH = { resolution: 5, mostCells: 1e6 };
let sketched = new WeakMap<Outline, Lattice | undefined>();

function sketchOf(outline: Outline): Lattice | undefined {
  if (!sketched.has(outline)) {
    const resolution = outline.fit(Math.max(SKETCH.resolution, 1 / outline.thickness));
    const isQuick = product(outline.size(resolution).box) < SKETCH.mostCells;
    sketched = new WeakMap([[outline, isQuick ? outline.cells(resolution) : undefined]]);
  }
  return sketched.get(outline);
}

/** A particle that is a lattice already ignores the resolution. */
export const isFixedLattice = (particle: Particle): boolean =>
  !particle.outline && particle.size(1e4).count === particle.size(2e4).count;

const equalVolumeSide = ({ count }: LatticeSize): number => Math.cbrt((4 * Math.PI) / (3 * count));

/** Whole cells, scaled so that they have the particle's volume. */
export const staircase = (particle: Particle, resolution: number): Drawing => ({
  cutsCells: false,
  size: () => particle.size(resolution),
  lattice: () => particle.lattice(resolution),
  sketch() {
    if (particle.outline) return sketchOf(particle.outline);
    return particle.size(resolution).count < 2e7 && isFixedLattice(particle)
      ? particle.lattice(resolution)
      : undefined;
  },
  side: equalVolumeSide,
});

function split(lattice: Lattice & { readonly axes?: Float64Array }, parts: number): Lattice {
  const { count, sites, box, materials, axes } = lattice;
  const each = parts ** 3;
  const repeated = <Values extends Uint16Array | Float64Array>(values: Values, into: Values): Values => {
    const width = values.length / count;
    for (let at = 0; at < into.length; at++)
      into[at] = values[Math.floor(at / width / each) * width + (at % width)];
    return into;
  };
  const fine = new Int32Array(each * sites.length).map((_, at) => {
    const [cell, axis] = [Math.floor(at / 3), at % 3];
    return parts * sites[3 * Math.floor(cell / each) + axis] + (Math.floor(cell / parts ** axis) % parts);
  });
  return {
    ...lattice,
    ...{ count: each * count, sites: fine, box: perAxis((axis) => parts * box[axis]) },
    materials: repeated(materials, new Uint16Array(each * materials.length)),
    ...(axes && { axes: repeated(axes, new Float64Array(each * axes.length)) }),
  };
}

/** The same cubes, each made of `parts` cells along a side. */
export const splitCells = (lattice: Lattice, parts: number): Drawing => ({
  cutsCells: false,
  size: () => ({ count: parts ** 3 * lattice.count, box: perAxis((axis) => parts * lattice.box[axis]) }),
  lattice: () => split(lattice, parts),
  sketch: () => lattice,
  side: equalVolumeSide,
});

/** The latest lattices of the latest outline: the points of a spectrum use the same ones. */
let drawn = new WeakMap<Outline, Map<number, Lattice>>();
const KEPT = { lattices: 8, mostCells: 3e5 };

function cellsOf(outline: Outline, resolution: number, threads?: number): Lattice {
  const kept = drawn.get(outline) ?? new Map<number, Lattice>();
  drawn = new WeakMap([[outline, kept]]);
  const lattice = kept.get(resolution) ?? outline.cells(resolution, undefined, threads);
  kept.delete(resolution);
  if (lattice.count <= KEPT.mostCells) kept.set(resolution, lattice);
  if (kept.size > KEPT.lattices) kept.delete([...kept.keys()][0]);
  return lattice;
}

/** Cells of exactly 1/resolution radii, which the true surface cuts. */
export const smoothCells = (outline: Outline, resolution: number): Drawing => ({
  cutsCells: true,
  size: () => outline.size(resolution),
  lattice: (threads) => cellsOf(outline, resolution, threads),
  sketch: () => sketchOf(outline),
  side: () => 1 / resolution,
});

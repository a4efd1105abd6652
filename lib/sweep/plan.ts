import { FORMULATIONS } from '../dda/equations/formulations';
import { permitsOf, sharesKrylovSpace } from '../dda/equations/permits';
import { FREE_SPACE } from '../dda/equations/surroundings';
import { resolutionFor } from '../dda/problem';
import type { DdaSeriesOptions, Orientation } from '../dda/types';
import type { Lattice, LatticeSize, Particle } from '../geometry/particle';
import { memoryLimit } from '../kernels/memory';
import { leastThreads, type Task } from '../kernels/side-by-side';
import { resolveAxes } from '../materials/material';
import type { SweepJob } from './job';
import { type CheckedJob, checkJob } from './layout';
import { holdsLattice, type Method, methodFor } from './method';
import { blocks, estimateOf, mayOutgrow } from './spectrum';
import type { SweepLayout } from './table';

/** The unit of work that is saved at once: some indices, on one lattice at one wavelength. */
export interface Piece {
  readonly number: number;
  /** Counts radii and, faster, shapes. */
  readonly geometry: number;
  readonly pair: number;
  readonly indices: readonly number[];
}

/** Peak bytes, by the number of threads. */
export type Needs = Map<number, number>;

/** The shifted solver takes this many indices for little more than the price of one. */
const SHIFTED_BLOCK = 64;
/** Other indices share only the operator, and a smaller piece loses less to a crash. */
const SEPARATE_BLOCK = 8;
/** What an index adds to a shifted solve, as a share of a solve of its own; it only steers the progress bar. */
const SHIFT_COST = 0.1;
/** About the coarsest that a shape is ever drawn. */
const FEWEST_CELLS = 2000;
const LEAST_BYTES_PER_CELL = 500;

/** The cells of a particle that is a lattice already, and so ignores the resolution. */
function fixedCellsOf(particle: Particle): number | undefined {
  const { count } = particle.size(1e4);
  return count === particle.size(2e4).count ? count : undefined;
}

/** A shape at one resolution, whatever is asked of it. It is drawn once, when the solver has found room for it. */
function heldAt(shape: Particle, resolution: number): Particle {
  // Cuboids come from a file, which is drawn already.
  if (shape.cuboids) return shape;
  let size: LatticeSize | undefined;
  let lattice: Lattice | undefined;
  return {
    description: shape.description,
    materialCount: shape.materialCount,
    size: () => (size ??= shape.size(resolution)),
    lattice: () => (lattice ??= shape.lattice(resolution)),
  };
}

/** How a job divides into pieces. The division depends on the job alone, so every shard finds the same. */
export class SweepPlan {
  readonly layout: SweepLayout;
  private readonly job: CheckedJob;
  private readonly geometries: number;
  private readonly shifted: boolean[];
  /** Of a staircase, at each wavelength. */
  private readonly cellsPerLength: number[];
  private readonly finest: number;
  private readonly holdsLattices: boolean;
  private readonly fixedCells: (number | undefined)[];
  private readonly room = memoryLimit();
  private held?: { geometry: number; particle: Particle };

  constructor(job: SweepJob) {
    this.job = checkJob(job);
    this.layout = this.job.layout;
    const { radii, wavelengths, media } = this.layout.axes;
    const { shapes, indices } = this.job;
    const method = methodFor(this.job.method, shapes);
    this.holdsLattices = holdsLattice(method);
    this.geometries = radii.length * shapes.length;
    this.fixedCells = job.shapes?.map(fixedCellsOf) ?? [];
    this.cellsPerLength = wavelengths.map((wavelength, pair) =>
      resolutionFor({ radius: 1, wavelength, medium: media[pair], indices, dpl: method.dpl }),
    );
    this.finest = this.cellsPerLength.reduce((a, b) => Math.max(a, b));
    const permits = permitsOf(FORMULATIONS[method.polarizability ?? 'smooth'], FREE_SPACE);
    this.shifted = indices.map((materials) =>
      wavelengths.every((wavelength) =>
        sharesKrylovSpace(
          permits,
          materials.map((material) => resolveAxes(material, wavelength)),
        ),
      ),
    );
  }

  pieces(): Piece[] {
    const all = this.job.indices.map((_, index) => index);
    const groups = [
      ...blocks(
        all.filter((index) => this.shifted[index]),
        SHIFTED_BLOCK,
      ),
      ...blocks(
        all.filter((index) => !this.shifted[index]),
        SEPARATE_BLOCK,
      ),
    ];
    const pieces: Piece[] = [];
    for (let geometry = 0; geometry < this.geometries; geometry++) {
      this.layout.axes.wavelengths.forEach((_, pair) => {
        for (const indices of groups.flatMap((group) => this.byOrientation({ geometry, pair }, group))) {
          pieces.push({ number: pieces.length, geometry, pair, indices });
        }
      });
    }
    return pieces;
  }

  /** The position in the table. */
  point({ geometry, pair }: Pick<Piece, 'geometry' | 'pair'>, index: number): number {
    return (pair * this.job.indices.length + index) * this.geometries + geometry;
  }

  solverOptions(piece: Piece): DdaSeriesOptions {
    const { wavelengths, media } = this.layout.axes;
    const orientation = this.orientation(this.point(piece, piece.indices[0]));
    return {
      ...this.subject(piece.geometry),
      radius: this.radius(piece.geometry),
      wavelength: wavelengths[piece.pair],
      medium: media[piece.pair],
      indices: piece.indices.map((index) => this.job.indices[index]),
      orientation,
      ...(orientation !== 'average' && { polarization: 'circular' }),
    };
  }

  /** The work in a piece, in arbitrary units. No shape is drawn to find out. */
  cost({ geometry, pair, indices }: Piece): number {
    const solves = 1 + (indices.length - 1) * (this.shifted[indices[0]] ? SHIFT_COST : 1);
    // A staircase is fine enough for every wavelength and index: one lattice serves them all.
    const density = this.holdsLattices ? this.finest : this.cellsPerLength[pair] / 2;
    const drawn = Math.max(FEWEST_CELLS, (4 / 3) * Math.PI * (this.radius(geometry) * density) ** 3);
    const cells = this.fixedCells[geometry % this.job.shapes.length] ?? drawn;
    // A lattice that memory cannot hold is refused at once.
    return cells * LEAST_BYTES_PER_CELL > this.room ? 1 : solves * cells;
  }

  /** Peak bytes of a piece; nothing for one that will be refused. */
  private memory(piece: Piece, threads: number): number {
    return estimateOf(this.solverOptions(piece), threads)?.memory ?? 0;
  }

  /** What `task` will be asked about a piece that shares so many threads with others. */
  needs(piece: Piece, threads: number): Needs {
    const known: Needs = new Map();
    const task = this.task(piece, known);
    const wanted = leastThreads(task.memory(1), threads);
    if (wanted <= threads / 2) task.memory(wanted);
    return known;
  }

  /** A piece as work that may run beside others. `known` spares it estimates, and gains those that it makes. */
  task(piece: Piece, known: Needs = new Map()): Omit<Task<never>, 'run'> {
    const memory = (threads: number): number => {
      const bytes =
        known.get(threads) ?? (mayOutgrow(this.job.method) ? Infinity : this.memory(piece, threads));
      known.set(threads, bytes);
      return bytes;
    };
    return { cost: this.cost(piece), memory };
  }

  /** The most bytes that any of the pieces takes. Only the largest radius that can be solved needs a look. */
  peakMemory(pieces: readonly Piece[], threads: number): number {
    const estimates = new Map<string, number>();
    for (const piece of pieces.toSorted((a, b) => this.radius(b.geometry) - this.radius(a.geometry))) {
      const kind = [piece.geometry % this.job.shapes.length, piece.pair, piece.indices[0]].join();
      if (!estimates.get(kind)) estimates.set(kind, this.memory(piece, threads));
    }
    return [...estimates.values()].reduce((a, b) => Math.max(a, b), 0);
  }

  /** The particle and the options of its method. */
  private subject(geometry: number): Method & { particle: Particle } {
    const shape = this.job.shapes[geometry % this.job.shapes.length];
    const method = methodFor(this.job.method, [shape]);
    if (!holdsLattice(method)) return { ...method, particle: shape };
    // The pieces of one geometry follow one another, so only the last is worth keeping.
    if (this.held?.geometry !== geometry) {
      const resolution = this.radius(geometry) * this.finest;
      this.held = { geometry, particle: heldAt(shape, resolution) };
    }
    return { ...method, dpl: undefined, particle: this.held.particle };
  }

  private radius(geometry: number): number {
    return this.layout.axes.radii[Math.floor(geometry / this.job.shapes.length)];
  }

  private orientation(point: number): Orientation {
    const { orientation } = this.job;
    return typeof orientation === 'object' && 'perPoint' in orientation
      ? orientation.perPoint[point]
      : orientation;
  }

  /** Indices can be solved together only if they are lit alike. */
  private byOrientation(place: Pick<Piece, 'geometry' | 'pair'>, indices: readonly number[]): number[][] {
    const groups = new Map<Orientation, number[]>();
    for (const index of indices) {
      const orientation = this.orientation(this.point(place, index));
      const group = groups.get(orientation);
      if (group) group.push(index);
      else groups.set(orientation, [index]);
    }
    return [...groups.values()];
  }
}

import { positive } from '../checks';
import { InputError } from '../errors';
import { type Vector3, dot } from '../math/vector';
import { type Body, MARGIN, type Tracer, boundsIn, basisAlong, lazy, materialsOf, sum } from './body';
import { centreOf, equalVolumeRadius, extentOf, perAxis, product, sphereVolume } from './bounds';
import { type Layout, cutCells } from './cut-cells';
import { FlatFaces } from './flush';
import { requireDrawable } from './grid';
import { Line, STRIDE } from './line';
import { unfold } from './mirror';
import type { Lattice, LatticeSize } from './particle';

/** A stretch of a line that lies in one material. */
export interface Span {
  readonly from: number;
  readonly to: number;
  /** For x, y and z. */
  readonly materials: Vector3;
  /** Of unit length and either sign. */
  readonly fromNormal: Vector3;
  readonly toNormal: Vector3;
}

/** Where a cut keeps entry (a, b) of its normal tensor, by 3a + b. */
export const SYMMETRIC_ENTRY = [0, 1, 2, 1, 3, 4, 2, 4, 5];

/**
 * Whole cells, and cells that an interface cuts; `materials` gives the largest part of those. The box is centred on
 * the particle's bounds, and need not be tight. The sites come in no particular order.
 */
export interface CutLattice extends Lattice {
  readonly resolution: number;
  /** What was drawn. A copy of the lattice lacks it. */
  readonly outline?: Outline;
  /** Materials that the cells could not give their volume, to be passed on with the results. */
  readonly warnings?: readonly string[];
  readonly cuts: {
    /** Ascending indices into the sites. */
    readonly cells: Int32Array;
    /** For each cut cell the tensor N (xx, xy, xz, yy, yz, zz), of trace 1. It is n nᵀ on a smooth surface. */
    readonly normals: Float64Array;
    /** The parts of cut cell i are those from `starts[i]` up to `starts[i + 1]`. The host is not a part. */
    readonly starts: Int32Array;
    /** Three for each part: x, y and z. */
    readonly materials: Uint16Array;
    /** The share of each part, above 0. Those of a cell sum to at most 1. */
    readonly shares: Float64Array;
    /** Three for each part: by how much its share of the cell's edges along x, y and z exceeds its share. */
    readonly leans: Float64Array;
  };
}

/** The true surface of a particle. Lengths are in equal-volume radii, from the centre of its bounds. */
export interface Outline {
  /** The sides of the bounding box. */
  readonly extent: Vector3;
  /** The mean thickness of the thinnest part that matters. */
  readonly thickness: number;
  /** Of all interfaces, roughly. */
  readonly area: number;
  /** The share of each material. A birefringent part gives a third to the material of each axis. */
  readonly volumeShares: readonly number[];
  /** Sharp edges or points of contact, which lower the order of convergence. */
  readonly hasEdges: boolean;
  /** The nearest resolution, at most a quarter finer, that lays flat faces on the faces of cells; or the same. */
  fit(resolution: number): number;
  /** Estimates `cells(resolution)` at once and in little memory. */
  size(resolution: number): LatticeSize;
  /** Cells of side 1/resolution. `offset`, in cells, moves the particle against the lattice. */
  cells(resolution: number, offset?: Vector3, threads?: number): CutLattice;
  /** The line along `axis` through u and v on the next two axes, as sorted and disjoint spans. */
  spans(axis: number, u: number, v: number): Span[];
}

function survey(body: Body): { radius: number; centre: Vector3; extent: Vector3; flats: FlatFaces } {
  const radius = equalVolumeRadius(sum(body.volumes));
  const bounds = boundsIn(body);
  const centre = centreOf(bounds);
  const extent = perAxis((axis) => extentOf(bounds)[axis] / radius);
  const faces = (body.faces ?? []).map((face) => ({
    ...face,
    level: (face.level - dot(face.normal, centre)) / radius,
  }));
  return { radius, centre, extent, flats: new FlatFaces(faces, extent, body.area) };
}

/** The outline of a body, which is built when it is first needed. */
export class BodyOutline implements Outline {
  readonly body: () => Body;
  private readonly survey = lazy(() => survey(this.body()));
  private readonly tracers: Tracer[] = [];
  private readonly line = new Line();

  constructor(
    private readonly materialCount: number,
    build: () => Body,
    /** The particle's equal-volume radius in the body's unit, as the particle itself reckons it. */
    readonly ownRadius: () => number,
  ) {
    this.body = lazy(build);
  }

  get extent(): Vector3 {
    return this.survey().extent;
  }

  get thickness(): number {
    return this.body().thickness / this.survey().radius;
  }

  get area(): number {
    return this.body().area / this.survey().radius ** 2;
  }

  get hasEdges(): boolean {
    return this.body().hasEdges;
  }

  get volumeShares(): number[] {
    const body = this.body();
    const thirds = new Array<number>(this.materialCount).fill(0);
    body.volumes.forEach((volume, at) => {
      for (const material of materialsOf(body, at + 1)) thirds[material] += volume;
    });
    const total = sum(thirds);
    return thirds.map((volume) => volume / total);
  }

  fit(resolution: number): number {
    return this.survey().flats.fit(positive('resolution', resolution));
  }

  size(resolution: number, offset: Vector3 = [0, 0, 0]): LatticeSize {
    positive('resolution', resolution);
    const { extent, flats } = this.survey();
    const box = perAxis((axis) => {
      const middle = flats.isOdd(axis, resolution) ? 1 : 0;
      const half = (extent[axis] / 2 - MARGIN) * resolution + Math.abs(offset[axis]);
      return Math.max(1, middle + 2 * Math.ceil(half - middle / 2));
    });
    // A surface cuts 1.5 cells for each cell's face of its area, and they are half full on average.
    const count = Math.ceil(sphereVolume(resolution) + 0.8 * this.area * resolution ** 2);
    return { count: Math.min(count, product(box)), box };
  }

  cells(resolution: number, offset: Vector3 = [0, 0, 0], threads = 1): CutLattice {
    const { box, count } = this.size(resolution, offset);
    requireDrawable(box, 2 * count + 20 * this.area * resolution ** 2, 4);
    const body = this.body();
    const { radius, centre } = this.survey();
    const side = radius / resolution;
    // Of a symmetric body, only the upper half is cut.
    const piece = perAxis((axis) =>
      body.mirrors?.[axis] && offset[axis] === 0 && box[axis] % 2 === 0 ? box[axis] / 2 : box[axis],
    );
    const corner = perAxis((axis) => centre[axis] + (box[axis] / 2 - piece[axis] - offset[axis]) * side);
    const layout: Layout = {
      ...{ box: piece, corner, side, share: product(piece) / product(box), margin: MARGIN * resolution },
      trace: (axis, u, v) => this.trace(axis, u, v, corner, side),
    };
    const lattice = cutCells(body, layout, threads);
    if (lattice.count === 0)
      throw new InputError('The particle is too thin to show in any cell. Raise the resolution.');
    const whole = { ...unfold(lattice, box), resolution, materialCount: this.materialCount };
    return offset.some(Boolean) ? whole : Object.defineProperty(whole, 'outline', { value: this });
  }

  spans(axis: number, u: number, v: number): Span[] {
    const { radius, centre } = this.survey();
    const { data, end } = this.trace(axis, u, v, centre, radius);
    const normal = (at: number): Vector3 => perAxis((other) => data[at + 2 + ((3 + other - axis) % 3)]);
    const spans: Span[] = [];
    for (let at = 0; at < end; at += STRIDE) {
      if (data[at + 1] === 0) continue;
      spans.push({
        from: data[at],
        to: data[at + STRIDE],
        materials: materialsOf(this.body(), data[at + 1]),
        fromNormal: normal(at),
        toNormal: normal(at + STRIDE),
      });
    }
    return spans;
  }

  /** A line in coordinates that start at the body's point `origin` and count in `unit`. */
  private trace(axis: number, u: number, v: number, origin: Vector3, unit: number): Line {
    const { line } = this;
    const margin = MARGIN * this.survey().radius;
    const tracer = (this.tracers[axis] ??= this.body().view(basisAlong(axis), margin));
    line.clear();
    tracer(origin[(axis + 1) % 3] + u * unit, origin[(axis + 2) % 3] + v * unit, line);
    line.tidy(margin);
    for (let at = 0; at < line.end; at += STRIDE) line.data[at] = (line.data[at] - origin[axis]) / unit;
    return line;
  }
}

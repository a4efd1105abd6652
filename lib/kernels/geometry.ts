import { addon } from './addon';
import { translate } from './work';

/** Closed surfaces that share their vertices, each painted over those before it. */
export interface NativeMesh {
  readonly vertices: Float64Array;
  /** Three vertices for each triangle. */
  readonly corners: Int32Array;
  /** The surface of each triangle. */
  readonly owners: Uint16Array;
  /** Of what each surface winds around. */
  readonly labels: Uint16Array;
}

/** A body on a box of cells. Lengths are in cells, from the box's lowest corner. */
export interface CutRequest {
  readonly box: Float64Array;
  readonly margin: number;
  readonly labelCount: number;
  /** Whether a cell whose normals disagree holds an edge. Otherwise it is only coarse, or lies between two balls. */
  readonly hasSharpEdges: boolean;
  /** Given if all interfaces are spheres around this point. */
  readonly centre?: Float64Array;
  /** x, y, z and the radius of each part that could slip between the edges of the cells. */
  readonly grains: Float64Array;
  readonly threads: number;
}

/**
 * Each ray is its axis, u and v. Each line is 1 if it grazes and else 0, its count of crossings, and for each of
 * those the position, the label beyond and the normal.
 */
export type BatchTracer = (rays: Float64Array) => { readonly lines: Float64Array };

/** The lowest corner of a box and the side of its cells, in a mesh's own unit. */
interface BoxOnMesh {
  readonly corner: Float64Array;
  readonly side: number;
}

/** The arrays of `CutLattice`, with labels for materials, and with shares that do not yet match the volumes. */
export interface NativeCells {
  readonly sites: Int32Array;
  readonly labels: Uint16Array;
  readonly cuts: Int32Array;
  readonly normals: Float64Array;
  readonly starts: Int32Array;
  readonly partLabels: Uint16Array;
  readonly shares: Float64Array;
  readonly leans: Float64Array;
  /** By label. */
  readonly wholeCells: Float64Array;
}

/** How the sites of a lattice lie about the centre of its box. */
export interface SiteSurvey {
  /** Of their x, y and z. */
  readonly sums: Float64Array;
  /** The sites in each of equally thick shells, out to the corner of the box. */
  readonly shells: Float64Array;
}

interface SurveyRequest {
  readonly sites: Int32Array;
  readonly box: Float64Array;
  /** Of a cell. */
  readonly sides: Float64Array;
  readonly shells: number;
  readonly threads: number;
}

/** The cells of a grid whose label is not 0, in the tightest box around them. Label n is material n − 1. */
interface PaintedCells {
  readonly sites: Int32Array;
  readonly materials: Uint16Array;
  readonly box: Float64Array;
}

interface IndexedMesh {
  cut(request: CutRequest & BoxOnMesh): NativeCells;
  release(): void;
}

interface GeometryAddon {
  cutByLines(request: CutRequest & { trace: BatchTracer }): NativeCells;
  indexMesh(request: NativeMesh & { margin: number; threads: number }): IndexedMesh;
  listPainted(request: { labels: Uint16Array; box: Float64Array }): PaintedCells;
  surveySites(request: SurveyRequest): SiteSurvey;
  sumCosines(request: { waves: Float64Array; points: Float64Array }): Float64Array;
}

/** Fewer cells do not repay handing the work to other threads. */
const CELLS_WORTH_THREADS = 50_000;

export const threadsFor = (cells: number, threads: number): number =>
  cells < CELLS_WORTH_THREADS ? 1 : threads;

function call<T>(use: (kernels: GeometryAddon) => T): T {
  try {
    return use(addon<GeometryAddon>());
  } catch (error) {
    throw translate(error);
  }
}

export const cutByLines = (request: CutRequest, trace: BatchTracer): NativeCells =>
  call((kernels) => kernels.cutByLines({ ...request, trace }));

/** One particle is drawn on several lattices in turn. Only the latest index is kept, and only as long as its mesh. */
let indices = new WeakMap<NativeMesh, IndexedMesh>();
let latest: WeakRef<IndexedMesh> | undefined;

function indexOf(mesh: NativeMesh, margin: number, threads: number): IndexedMesh {
  const kept = indices.get(mesh);
  if (kept) return kept;
  const index = addon<GeometryAddon>().indexMesh({ ...mesh, margin, threads });
  // The collector does not know how much memory it holds.
  latest?.deref()?.release();
  [indices, latest] = [new WeakMap([[mesh, index]]), new WeakRef(index)];
  return index;
}

/** The addon traces a mesh itself, on all threads. */
export const cutMesh = (mesh: NativeMesh, request: CutRequest & BoxOnMesh): NativeCells =>
  call(() => indexOf(mesh, request.margin * request.side, request.threads).cut(request));

export const listPainted = (labels: Uint16Array, box: readonly number[]): PaintedCells =>
  call((kernels) => kernels.listPainted({ labels, box: Float64Array.from(box) }));

export const surveySites = (request: SurveyRequest): SiteSurvey =>
  call((kernels) => kernels.surveySites(request));

/** Σ cos(k·r + phase) at each point, over waves that are stored as k and phase. */
export const sumCosines = (waves: Float64Array, points: Float64Array): Float64Array =>
  call((kernels) => kernels.sumCosines({ waves, points }));

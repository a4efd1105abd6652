import { integer, knownOptions, positive } from '../checks';
import { requireMemory } from '../kernels/memory';

/** Cubic cells centred on the origin, ordered with x slowest and z fastest. */
export interface CellGrid {
  readonly count: number;
  /** Side of a cell. */
  readonly spacing: number;
  /** x, y, z of each cell's centre. */
  readonly positions: Float64Array;
  /** The share of each cell that the body fills, above 0 and up to 1. */
  readonly fill: Float64Array;
}

/** Options of `discretizeCube`. */
export interface CubeGridOptions {
  /** Length of an edge. */
  readonly edge: number;
  /** Cells along an edge. */
  readonly cells: number;
}

/** Options of `discretizeSphere`. */
export interface SphereGridOptions {
  /** Radius of the sphere. */
  readonly radius: number;
  /** Cells across the diameter. */
  readonly cells: number;
  /** Sample points per cell and axis from which the fill is found. Default 10. */
  readonly subdivisions?: number;
}

function grid(side: number, cells: number, fillOf: (cell: number[]) => number): CellGrid {
  integer('cells', cells, 1);
  requireMemory(64 * cells ** 3, `A grid of ${cells}³ cells`, 'Use fewer cells.');
  const spacing = side / cells;
  const positions = new Float64Array(3 * cells ** 3);
  const fill = new Float64Array(cells ** 3);
  let count = 0;
  for (let i = 0; i < fill.length; i++) {
    const cell = [Math.floor(i / cells ** 2), Math.floor(i / cells) % cells, i % cells];
    fill[count] = fillOf(cell);
    if (fill[count] === 0) continue;
    positions.set(
      cell.map((index) => (index - (cells - 1) / 2) * spacing),
      3 * count++,
    );
  }
  return { count, spacing, positions: positions.slice(0, 3 * count), fill: fill.slice(0, count) };
}

/** A cube cut into cells. */
export function discretizeCube(options: CubeGridOptions): CellGrid {
  knownOptions('discretizeCube', options, ['edge', 'cells']);
  return grid(positive('edge', options.edge), options.cells, () => 1);
}

/** A sphere cut into cells, of which those at its surface are partly filled. */
export function discretizeSphere(options: SphereGridOptions): CellGrid {
  knownOptions('discretizeSphere', options, ['radius', 'cells', 'subdivisions']);
  const { radius, cells, subdivisions = 10 } = options;
  // In units of half a sample step, every coordinate and the radius are whole numbers.
  const reach = cells * integer('subdivisions', subdivisions, 1, 100);
  return grid(2 * positive('radius', radius), cells, (cell) => {
    const centre = cell.map((index) => (2 * index + 1) * subdivisions - reach);
    const depth = reach - Math.hypot(...centre);
    if (Math.abs(depth) > 2 * subdivisions) return depth > 0 ? 1 : 0;
    const [xs, ys, zs] = centre.map((middle) =>
      Array.from({ length: subdivisions }, (_, step) => (middle + 2 * step + 1 - subdivisions) ** 2),
    );
    let inside = 0;
    for (const x of xs) for (const y of ys) for (const z of zs) if (x + y + z < reach * reach) inside++;
    return inside / subdivisions ** 3;
  });
}

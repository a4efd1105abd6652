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
  /** The addon traces a mesh itself, on all threads. `corner` and `side` give the box in the mesh's own unit. */
  readonly mesh?: NativeMesh & { readonly corner: Float64Array; readonly side: number };
  /**
   * Traces any other body. Each ray is its axis, u and v. Each line is 1 if it grazes and else 0, its count of
   * crossings, and for each of those the position, the label beyond and the normal.
   */
  readonly trace: (rays: Float64Array) => { readonly lines: Float64Array };
  readonly threads: number;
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

export function cutNatively(request: CutRequest): NativeCells {
  try {
    return addon<{ cutCells(request: CutRequest): NativeCells }>().cutCells(request);
  } catch (error) {
    throw translate(error);
  }
}

import { boundsOf, extentOf } from './bounds';
import { TripleIndex } from './triple-index';

/** Vertices nearer than this share of the mesh's size are one: exporters round the two sides of a seam apart. */
const WELD_TOLERANCE = 1e-7;

/** For each vertex, the number of the first one at its place. */
export function weld(vertices: Float64Array): Uint32Array {
  const bounds = boundsOf(vertices);
  const step = Math.max(...extentOf(bounds)) * WELD_TOLERANCE || 1;
  const count = vertices.length / 3;
  const places = new TripleIndex(count);
  const firstAt = new Uint32Array(count);
  // The odd offset keeps round coordinates away from the edges of the rounding.
  const rounded = (vertex: number, axis: number): number =>
    Math.floor((vertices[3 * vertex + axis] - bounds.min[axis]) / step + 0.381966);
  return new Uint32Array(count).map((_, vertex) => {
    const known = places.size;
    const place = places.add(rounded(vertex, 0), rounded(vertex, 1), rounded(vertex, 2));
    if (place === known) firstAt[place] = vertex;
    return firstAt[place];
  });
}

/** Why triangles enclose nothing. `triangle` is one that shows it. */
export interface Leak {
  readonly triangle: number;
  readonly edges: number;
  readonly kind: 'open' | 'unorientable';
}

// A side is an edge as one triangle sees it: side 3t + n runs from corner n of triangle t to the next corner.
const endOf = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);
const triangleOf = (side: number): number => Math.floor(side / 3);

/** Links the sides of each edge into a ring. */
function linkSides(triangles: Uint32Array): Int32Array {
  const edges = new TripleIndex(triangles.length);
  const firstSide = new Int32Array(triangles.length);
  const ring = new Int32Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const [from, to] = [triangles[side], triangles[endOf(side)]];
    const known = edges.size;
    const edge = edges.add(Math.min(from, to), Math.max(from, to), 0);
    if (edge === known) firstSide[edge] = ring[side] = side;
    else {
      ring[side] = ring[firstSide[edge]];
      ring[firstSide[edge]] = side;
    }
  }
  return ring;
}

/** Groups the triangles that `joins` connects across edges. It hears of each triangle once, as it is reached. */
function connect(ring: Int32Array, joins: (side: number, other: number) => boolean): Uint32Array[] {
  const count = ring.length / 3;
  const reached = new Uint8Array(count);
  const queue = new Uint32Array(count);
  const groups: Uint32Array[] = [];
  for (let seed = 0, tail = 0; seed < count; seed++) {
    if (reached[seed]) continue;
    const start = tail;
    reached[seed] = 1;
    queue[tail++] = seed;
    for (let head = start; head < tail; head++) {
      for (let side = 3 * queue[head]; side < 3 * queue[head] + 3; side++) {
        const neighbour = triangleOf(ring[side]);
        if (reached[neighbour] || !joins(side, ring[side])) continue;
        reached[neighbour] = 1;
        queue[tail++] = neighbour;
      }
    }
    groups.push(queue.subarray(start, tail));
  }
  return groups;
}

/** The edges at which the `weight` of the sides does not come to a total that `isSound`. */
function faultyEdges(
  ring: Int32Array,
  weight: (side: number) => number,
  isSound: (total: number) => boolean,
): Omit<Leak, 'kind'> | undefined {
  const seen = new Uint8Array(ring.length);
  let [edges, triangle] = [0, -1];
  for (let first = 0; first < ring.length; first++) {
    let total = 0;
    for (let side = first; !seen[side]; side = ring[side]) {
      seen[side] = 1;
      total += weight(side);
    }
    if (!isSound(total) && edges++ === 0) triangle = triangleOf(first);
  }
  return edges > 0 ? { edges, triangle } : undefined;
}

/** Splits welded triangles into closed shells, turning those that wind against their neighbours. */
export function closedShells(triangles: Uint32Array): Uint32Array[] | Leak {
  const ring = linkSides(triangles);
  const open = faultyEdges(
    ring,
    () => 1,
    (sides) => sides % 2 === 0,
  );
  if (open) return { ...open, kind: 'open' };

  const turned = new Uint8Array(triangles.length / 3);
  const direction = (side: number): number =>
    triangles[side] < triangles[endOf(side)] === (turned[triangleOf(side)] === 0) ? 1 : -1;
  const unbalanced = (): ReturnType<typeof faultyEdges> =>
    faultyEdges(ring, direction, (total) => total === 0);
  if (unbalanced()) {
    const patches = connect(ring, (side, other) => {
      if (ring[other] !== side) return false;
      if (direction(side) === direction(other)) turned[triangleOf(other)] = 1;
      return true;
    });
    // Patches that meet at an edge of four triangles agree only if each follows its majority.
    for (const patch of patches) {
      const turns = patch.reduce((sum, triangle) => sum + turned[triangle], 0);
      if (2 * turns > patch.length) for (const triangle of patch) turned[triangle] ^= 1;
    }
    const twisted = unbalanced();
    if (twisted) return { ...twisted, kind: 'unorientable' };
  }
  return connect(ring, () => true).map((shell) =>
    new Uint32Array(3 * shell.length).map((_, at) => {
      const triangle = shell[triangleOf(at)];
      return triangles[3 * triangle + (turned[triangle] ? 2 - (at % 3) : at % 3)];
    }),
  );
}

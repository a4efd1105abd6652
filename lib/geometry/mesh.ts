import { knownOptions } from '../checks';
import { InputError, TooLargeError } from '../errors';
import type { Vector3 } from '../math/vector';
import { type Triples, flattenCoordinates, flattenTriples, wholeNumbers } from './arrays';
import {
  type Bounds,
  LENGTH_RANGE,
  brief,
  equalVolumeRadius,
  extentOf,
  optionalLength,
  perAxis,
  product,
} from './bounds';
import { Grid } from './grid';
import { MOST_MATERIALS } from './lattice';
import { meshBody } from './mesh-body';
import type { Particle } from './particle';
import { type Leak, closedShells, weld } from './shells';
import { solidParticle } from './solid';
import { type Surface, type SurfaceMeasures, encloses, measureSurface, paintSurface } from './surface';

export const MOST_TRIANGLES = 1e7;
const MOST_SHELLS = 20_000;
/** Triangles visited while finding which shells lie inside which. */
const MOST_NESTING_WORK = 1e9;
/** Cells on which the volume of shells that cut through each other is measured. */
const OVERLAP_CELLS = 1e7;

/** Options of `mesh`. */
export interface MeshOptions {
  /** A list of [x, y, z], or one flat array. */
  readonly vertices: Triples;
  /** Vertex numbers from 0: a list of triples, or one flat array. They may wind either way. */
  readonly triangles: Triples;
  /** Counted from 0, one per triangle. The triangles of each material must be closed on their own. */
  readonly materials?: ArrayLike<number>;
  /** Equal-volume radius, if not the mesh's own. */
  readonly radius?: number;
  readonly description?: string;
}

/** A particle bounded by triangles. `volume` and `bounds` are in the unit of the vertices. */
export interface Mesh extends Particle {
  readonly radius: number;
  readonly triangles: number;
  /** Distinct vertices. */
  readonly vertices: number;
  readonly volume: number;
  readonly bounds: Bounds;
}

/** Whether a particle, such as one read from a file, is bounded by triangles. */
export const isMesh = (particle: Particle): particle is Mesh => 'triangles' in particle;

/** A mesh that is not closed. A reader turns `triangle` into a line of its file. */
export class OpenMeshError extends InputError {
  constructor(
    readonly triangle: number,
    { kind, edges }: Leak,
    corner: Vector3,
  ) {
    const fault =
      kind === 'open'
        ? `is open: ${edges} edges lack a triangle on their other side`
        : `has no consistent inside: its triangles disagree at ${edges} edges`;
    super(`The mesh ${fault}, the first near (${corner.map(brief).join(', ')}). Repair it in a mesh editor.`);
  }
}

export interface Shell extends Surface, SurfaceMeasures {
  readonly material: number;
  /** What it paints: its material plus 1, or 0 for a cavity. */
  label: number;
  /** The label that it paints over. */
  around: number;
}

const vertexAt = (vertices: Float64Array, vertex: number): Vector3 =>
  perAxis((axis) => vertices[3 * vertex + axis]);

/** The closed shells of every material, largest first. */
function findShells(vertices: Float64Array, corners: Uint32Array, materials?: ArrayLike<number>): Shell[] {
  const groups = new Map<number, number[]>();
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = [corners[at], corners[at + 1], corners[at + 2]];
    if (a === b || b === c || c === a) continue;
    const material = materials?.[at / 3] ?? 0;
    if (!groups.get(material)?.push(at / 3)) groups.set(material, [at / 3]);
  }
  const shells = [...groups].flatMap(([material, members]) => {
    const own = new Uint32Array(3 * members.length).map(
      (_, at) => corners[3 * members[Math.floor(at / 3)] + (at % 3)],
    );
    const found = closedShells(own);
    if (!Array.isArray(found)) {
      throw new OpenMeshError(members[found.triangle], found, vertexAt(vertices, own[3 * found.triangle]));
    }
    return found.map((triangles) => ({ vertices, triangles, material }));
  });
  if (shells.length > MOST_SHELLS) {
    throw new TooLargeError(`The mesh has ${shells.length} separate parts, and the limit is ${MOST_SHELLS}.`);
  }
  return shells
    .map((shell) => ({ ...shell, ...measureSurface(shell), label: shell.material + 1, around: 0 }))
    .filter((shell) => shell.volume > 1e-12 * shell.area ** 1.5)
    .sort((a, b) => b.volume - a.volume);
}

/** The outermost vertices of a shell along each axis, and a spread of others. */
function probes({ vertices, triangles, min, max }: Shell): Vector3[] {
  const extremes = [min, max].flatMap((side) =>
    side.map(
      (limit, axis) => triangles.find((vertex) => vertices[3 * vertex + axis] === limit) ?? triangles[0],
    ),
  );
  const spread = Array.from({ length: 12 }, (_, n) => triangles[Math.floor((n * triangles.length) / 12)]);
  return [...new Set([...extremes, ...spread])].map((vertex) => vertexAt(vertices, vertex));
}

/** Sets what each shell paints and paints over. True if some shells may cut through each other. */
function nest(shells: Shell[]): boolean {
  let [work, mayCross] = [0, false];
  shells.forEach((inner, rank) => {
    let points: Vector3[] | undefined;
    for (let at = rank - 1; at >= 0; at--) {
      const outer = shells[at];
      if (inner.min.some((low, axis) => low >= outer.max[axis] || inner.max[axis] <= outer.min[axis]))
        continue;
      const boxed = inner.min.every(
        (low, axis) => low > outer.min[axis] && inner.max[axis] < outer.max[axis],
      );
      const isInside = (point: Vector3): boolean => {
        if ((work += outer.triangles.length / 3) <= MOST_NESTING_WORK) return encloses(outer, point);
        throw new TooLargeError('The mesh has too many parts inside others. Simplify the outer surface.');
      };
      if (boxed && (points ??= probes(inner)).every(isInside)) {
        inner.around = outer.label;
        if (outer.label === inner.label) inner.label = 0;
        return;
      }
      mayCross = true;
    }
  });
  return mayCross;
}

/** +1 for a shell that adds matter, −1 for a cavity, 0 for an inclusion. */
const gain = (shell: Shell): number => Math.sign(shell.label) - Math.sign(shell.around);

/** Returns the cells that the shells would fill if none cut through another. */
const paintShells = (grid: Grid, shells: Shell[]): number =>
  shells.reduce((sum, shell) => sum + gain(shell) * paintSurface(grid, shell, shell.label), 0);

function enclosedVolume(shells: Shell[], bounds: Bounds, mayCross: boolean): number {
  const sum = shells.reduce((total, shell) => total + gain(shell) * shell.volume, 0);
  if (!mayCross) return sum;
  const extent = extentOf(bounds);
  const grid = Grid.around(
    bounds,
    Math.max(Math.cbrt(product(extent) / OVERLAP_CELLS), Math.max(...extent) / 2000),
  );
  const apart = paintShells(grid, shells);
  return apart > 0 ? (sum * grid.countPainted()) / apart : sum;
}

/** The least, over the materials, of twice the volume over the area: a plate's thickness. */
function meanThickness(shells: Shell[]): number {
  const totals = new Map<number, { volume: number; area: number }>();
  for (const { label, around, volume, area } of shells) {
    for (const [side, sign] of [
      [label, 1],
      [around, -1],
    ]) {
      const total = totals.get(side) ?? { volume: 0, area: 0 };
      if (side !== 0) totals.set(side, { volume: total.volume + sign * volume, area: total.area + area });
    }
  }
  return Math.min(...[...totals.values()].map(({ volume, area }) => (2 * Math.abs(volume)) / area));
}

/** The axes on which the mesh ends in a flat face. */
function flatAxes({ min, max }: Bounds, shells: Shell[]): number[] {
  const hasFace = ({ vertices, triangles }: Shell, axis: number): boolean => {
    for (let at = 0; at < triangles.length; at += 3) {
      const level = vertices[3 * triangles[at] + axis];
      if (level !== min[axis] && level !== max[axis]) continue;
      if ([1, 2].every((n) => vertices[3 * triangles[at + n] + axis] === level)) return true;
    }
    return false;
  };
  return [0, 1, 2].filter((axis) => shells.some((shell) => hasFace(shell, axis)));
}

/**
 * The solid inside closed triangle surfaces. A surface wholly inside another of its own material is a cavity.
 * Elsewhere overlapping bodies unite, and the smaller decides the material.
 */
export function mesh(options: MeshOptions): Mesh {
  knownOptions('mesh', options, ['vertices', 'triangles', 'materials', 'radius', 'description']);
  const vertices = flattenCoordinates('vertices', options.vertices);
  const listed = wholeNumbers(
    'triangles',
    flattenTriples('triangles', options.triangles),
    0,
    vertices.length / 3 - 1,
  );
  const count = listed.length / 3;
  if (count > MOST_TRIANGLES)
    throw new TooLargeError(`${count} triangles are past the limit of ${MOST_TRIANGLES}.`);
  const materials = options.materials && wholeNumbers('materials', options.materials, 0, MOST_MATERIALS - 1);
  if (materials && materials.length !== count) {
    throw new InputError(
      `materials needs one entry for each of ${count} triangles, got ${materials.length}.`,
    );
  }
  const welded = weld(vertices);
  const corners = new Uint32Array(listed.length).map((_, at) => welded[listed[at]]);
  const shells = findShells(vertices, corners, materials);
  const bounds = {
    min: perAxis((axis) => Math.min(...shells.map((shell) => shell.min[axis]))),
    max: perAxis((axis) => Math.max(...shells.map((shell) => shell.max[axis]))),
  };
  const mayCross = nest(shells);
  const volume = enclosedVolume(shells, bounds, mayCross);
  if (!(equalVolumeRadius(volume) >= LENGTH_RANGE.least)) {
    throw new InputError('The mesh encloses no volume. Give its surface a thickness.');
  }
  const identity = {
    description: options.description ?? `mesh of ${count} triangles`,
    materialCount: Math.max(...shells.map((shell) => shell.material)) + 1,
  };
  const particle = solidParticle(identity, () => ({
    ...bounds,
    volume,
    thickness: meanThickness(shells),
    flatAxes: flatAxes(bounds, shells),
    paint: (grid) => paintShells(grid, shells),
    body() {
      return meshBody(shells, mayCross, this.thickness);
    },
  }));
  const used = new Uint8Array(welded.length);
  for (const vertex of corners) used[vertex] = 1;
  return {
    ...particle,
    radius: optionalLength('radius', options.radius) ?? equalVolumeRadius(volume),
    triangles: count,
    vertices: used.reduce((sum, isUsed) => sum + isUsed, 0),
    volume,
    bounds,
  };
}

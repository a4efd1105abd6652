import type { Particle, Vector3 } from '../../lib';
import { perAxis } from '../../lib/geometry/bounds';
import type { CutLattice, Outline } from '../../lib/geometry/outline';
import { seededRandom } from '../../lib/math/random';

export function outlineOf({ outline, description }: Particle): Outline {
  if (outline) return outline;
  throw new Error(`The ${description} has no outline.`);
}

export interface Cell {
  readonly site: Vector3;
  /** By the material along x. */
  readonly shares: number[];
  /** Absent in a whole cell. */
  readonly normal?: number[];
}

export function cellsOf({ count, sites, materials, materialCount, cuts }: CutLattice): Cell[] {
  const cells = Array.from({ length: count }, (_, cell): Cell => {
    const material = materials[(cell * materials.length) / count];
    return {
      site: perAxis((axis) => sites[3 * cell + axis]),
      shares: Array.from({ length: materialCount }, (_, other) => Number(other === material)),
    };
  });
  cuts.cells.forEach((cell, cut) => {
    const shares = new Array<number>(materialCount).fill(0);
    for (let part = cuts.starts[cut]; part < cuts.starts[cut + 1]; part++) {
      shares[cuts.materials[3 * part]] += cuts.shares[part];
    }
    cells[cell] = { ...cells[cell], shares, normal: [...cuts.normals.subarray(6 * cut, 6 * cut + 6)] };
  });
  return cells;
}

/** The volume of each material, in cubed equal-volume radii. */
export function volumesOf(lattice: CutLattice): number[] {
  const volumes = new Array<number>(lattice.materialCount).fill(0);
  for (const { shares } of cellsOf(lattice))
    shares.forEach((share, material) => (volumes[material] += share));
  return volumes.map((cells) => cells / lattice.resolution ** 3);
}

/** The largest difference in a share or a normal between a lattice and the image of another, or of itself. */
export function mismatch(lattice: CutLattice, other: CutLattice, mirror = -1): number {
  const key = (site: Vector3, box: Vector3, flipped: number): string =>
    site.map((index, axis) => (index - (box[axis] - 1) / 2) * (axis === flipped ? -1 : 1)).join();
  const images = new Map(cellsOf(other).map((cell) => [key(cell.site, other.box, mirror), cell]));
  const signs = [
    [0, 0],
    [0, 1],
    [0, 2],
    [1, 1],
    [1, 2],
    [2, 2],
  ].map(([a, b]) => ((a === mirror) === (b === mirror) ? 1 : -1));
  return cellsOf(lattice).reduce(
    (worst, { site, shares, normal }) => {
      const image = images.get(key(site, lattice.box, -1));
      if (!image || !normal !== !image.normal) return Infinity;
      const turned = (normal ?? []).map((entry, at) =>
        Math.abs(entry - signs[at] * (image.normal?.[at] ?? NaN)),
      );
      return Math.max(worst, ...turned, ...shares.map((share, at) => Math.abs(share - image.shares[at])));
    },
    lattice.count === other.count ? 0 : Infinity,
  );
}

/** The material at a point, or −1 in the host. */
export type Truth = (x: number, y: number, z: number) => number;

/**
 * How often random lines disagree with the truth: at random points, and just to either side of each interface, along
 * the line and along its normal. `centre` is that of the bounds, and `slack` is in equal-volume radii.
 */
export function disagreements(
  particle: Particle,
  truth: Truth,
  centre: Vector3 = [0, 0, 0],
  slack = 1e-4,
): number {
  const outline = outlineOf(particle);
  const random = seededRandom(5);
  const at = (point: Vector3): number =>
    truth(...perAxis((axis) => centre[axis] + point[axis] * (particle.radius ?? 1)));
  let [faults, crossings] = [0, 0];
  for (let line = 0; line < 300; line++) {
    const axis = line % 3;
    const point = perAxis((other) => (random() - 0.5) * outline.extent[other] * 1.05);
    const spans = outline.spans(axis, point[(axis + 1) % 3], point[(axis + 2) % 3]);
    const ends = spans.flatMap(({ from, to, fromNormal, toNormal }) => [
      [from, fromNormal] as const,
      [to, toNormal] as const,
    ]);
    const material = spans.find(({ from, to }) => from < point[axis] && point[axis] < to)?.materials[0] ?? -1;
    if (at(point) !== material && ends.every(([end]) => Math.abs(end - point[axis]) > 10 * slack)) faults++;
    for (const [end, normal] of ends) {
      // A step along the surface, from just off it, must stay on that side.
      const sideways = perAxis((other) => normal[(other + 1) % 3] - normal[(other + 2) % 3]);
      const side = (sign: number, slide: number): number =>
        at(
          perAxis(
            (other) =>
              (other === axis ? end : point[other]) +
              slack * (sign * normal[other] + slide * sideways[other]),
          ),
        );
      if (side(1, 0) === side(-1, 0) || side(1, 0) !== side(1, 5) || side(-1, 0) !== side(-1, 5)) faults++;
      crossings++;
    }
  }
  return crossings < 50 ? Infinity : faults / crossings;
}

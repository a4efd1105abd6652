import type { Lattice, Vector3 } from '../../lib';

export const ball = (radius: number): number => (4 / 3) * Math.PI * radius ** 3;

/** A central moment of the cell centres along each axis, in equal-volume radii. */
export function moments({ count, sites }: Lattice, power: number): number[] {
  const spacing = Math.cbrt(ball(1) / count);
  return [0, 1, 2].map((axis) => {
    const mean = (value: (cell: number) => number): number => {
      let sum = 0;
      for (let at = axis; at < sites.length; at += 3) sum += value(sites[at]);
      return sum / count;
    };
    const centre = mean((cell) => cell);
    return mean((cell) => ((cell - centre) * spacing) ** power);
  });
}

/**
 * The rms extent along each axis. Cell centres sample a curved body without bias; between flat faces they stop
 * half a cell short, and the cells' own variance makes up for that.
 */
export function spreads(lattice: Lattice, flatAxes: readonly number[] = []): number[] {
  const own = Math.cbrt(ball(1) / lattice.count) ** 2 / 12;
  return moments(lattice, 2).map((variance, axis) =>
    Math.sqrt(variance + (flatAxes.includes(axis) ? own : 0)),
  );
}

export function expectNear(actual: number | undefined, expected: number, tolerance: number): void {
  expect(Math.abs((actual ?? NaN) / expected - 1)).toBeLessThanOrEqual(tolerance);
}

const FACES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];

/** Blocks given by two opposite corners, wound outwards: 8 vertices, 6 quadrilaterals and 12 triangles each. */
export function blocks(...corners: [Vector3, Vector3][]): {
  vertices: Vector3[];
  quads: number[][];
  triangles: Vector3[];
} {
  const vertices = corners.flatMap((pair) =>
    Array.from({ length: 8 }, (_, n): Vector3 => [pair[n & 1][0], pair[(n >> 1) & 1][1], pair[n >> 2][2]]),
  );
  const quads = corners.flatMap((_, block) => FACES.map((face) => face.map((corner) => corner + 8 * block)));
  return {
    vertices,
    quads,
    triangles: quads.flatMap(([a, b, c, d]): Vector3[] => [
      [a, b, c],
      [a, c, d],
    ]),
  };
}

// A particle may touch its images, but not overlap them.

import { InputError } from '../../errors';
import { brief } from '../../geometry/bounds';
import type { Outline } from '../../geometry/outline';
import type { Lattice } from '../../geometry/particle';
import { imagesWithin, type Pair, type Repeat } from './repeat';

/** A shape that is within this share of its period is taken to touch. */
export const TOUCHING = 1e-4;

const LINES_PER_SIDE = 48;

function overlapError(image: Pair, extent: readonly number[], unit: number): InputError {
  const lengths = (values: readonly number[]): string[] => values.map((value) => brief(value * unit));
  return new InputError(
    `The particle overlaps its image at (${lengths(image).join(', ')}, 0): it measures ` +
      `${lengths(extent).join(' × ')}. Use a longer period or a smaller particle.`,
  );
}

/** No cell may be nearer than one side to an image's on all three axes. `repeat` is in cells. */
export function requireCellsApart({ sites, box }: Lattice, repeat: Repeat, spacing: number): void {
  const key = (x: number, y: number, z: number): number => (z * box[1] + y) * box[0] + x;
  const around = (value: number): number[] => [
    ...new Set([Math.floor(value + 1e-9), Math.ceil(value - 1e-9)]),
  ];
  let occupied: Set<number> | undefined;
  for (const image of imagesWithin(repeat, [box[0] - 1e-9, box[1] - 1e-9])) {
    occupied ??= new Set(
      Array.from({ length: sites.length / 3 }, (_, i) =>
        key(sites[3 * i], sites[3 * i + 1], sites[3 * i + 2]),
      ),
    );
    for (const [dx, dy] of around(image[0]).flatMap((x) => around(image[1]).map((y) => [x, y]))) {
      for (let at = 0; at < sites.length; at += 3) {
        const [x, y] = [sites[at] + dx, sites[at + 1] + dy];
        if (x >= 0 && x < box[0] && y < box[1] && occupied.has(key(x, y, sites[at + 2])))
          throw overlapError(image, box, spacing);
      }
    }
  }
}

/** Looks along z through the part of its bounds that a shape shares with each image. `repeat` is in radii. */
export function requireShapeApart(outline: Outline, repeat: Repeat, radius: number): void {
  const { extent } = outline;
  const clear = 1 - 2 * TOUCHING;
  for (const image of imagesWithin(repeat, [clear * extent[0], clear * extent[1]])) {
    const along = (axis: number, line: number): number =>
      image[axis] / 2 + (extent[axis] - Math.abs(image[axis])) * ((line + 0.5) / LINES_PER_SIDE - 0.5);
    for (let line = 0; line < LINES_PER_SIDE ** 2; line++) {
      const [x, y] = [along(0, line % LINES_PER_SIDE), along(1, Math.floor(line / LINES_PER_SIDE))];
      const others = outline.spans(2, x - image[0] / clear, y - image[1] / clear);
      const depth = outline
        .spans(2, x, y)
        .flatMap((own) => others.map(({ from, to }) => Math.min(to, own.to) - Math.max(from, own.from)))
        .reduce((sum, each) => sum + Math.max(0, each), 0);
      if (depth > TOUCHING * extent[2]) throw overlapError(image, extent, radius);
    }
  }
}

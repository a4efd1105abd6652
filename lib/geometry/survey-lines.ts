import { type Bounds } from './bounds';
import type { Frame } from './body';

const tilted = (): Frame => {
  const [c, s, p, q] = [Math.cos(0.83), Math.sin(0.83), Math.cos(0.57), Math.sin(0.57)];
  return [
    [s * p, s * q, c],
    [c * p, c * q, -s],
    [-q, p, 0],
  ];
};

/** Lines for measuring volumes. No likely face is parallel to them, so their lengths vary without jumps. */
export const OBLIQUE = tilted();

/** Visits `count` evenly spread lines through a box, given in their frame. Returns the area that each stands for. */
export function spreadLines(
  { min, max }: Bounds,
  count: number,
  visit: (u: number, v: number) => void,
): number {
  const [width, height] = [max[1] - min[1], max[2] - min[2]];
  const golden = (Math.sqrt(5) - 1) / 2;
  for (let line = 0.5; line < count; line++) {
    visit(min[1] + (line / count) * width, min[2] + ((line * golden) % 1) * height);
  }
  return (width * height) / count;
}

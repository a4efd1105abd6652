// Which copy of a repeated particle a place belongs to. Places are in the coordinates of the sites.

import { isChain, type Pair, type Repeat } from '../../dda/periodic/repeat';
import { perAxis } from '../../geometry/bounds';
import type { Outline, Span } from '../../geometry/outline';
import type { Lattice } from '../../geometry/particle';
import type { Vector3 } from '../../math/vector';

/** In cells. A place is inside if it stays so when moved this far both ways, so a joint is inside and a surface is not. */
const NUDGE = [1e-7, 0.7e-7, 0.4e-7];

export interface Local {
  /** From the particle to the copy. */
  readonly image: Pair;
  /** The place as that copy sees it. */
  readonly place: Vector3;
}

/** The copies whose box, widened by `margin` cells, holds a place. */
export function* imagesAround(
  box: Vector3,
  repeat: Repeat,
  [x, y, z]: Vector3,
  margin = 0,
): Generator<Local> {
  const reach = margin + 0.5;
  const holds = (value: number, axis: number): boolean => value >= -reach && value <= box[axis] - 1 + reach;
  const steps = (value: number, period: number, axis: number): Pair => [
    Math.ceil((value - box[axis] + 1 - reach) / period),
    Math.floor((value + reach) / period),
  ];
  if (!holds(z, 2) || (isChain(repeat) && !holds(y, 1))) return;
  const [firstRow, lastRow] = isChain(repeat) ? [0, 0] : steps(y, repeat.alongY, 1);
  for (let n = 0; n <= lastRow - firstRow; n++) {
    const row = firstRow + n;
    const [first, last] = steps(x - row * repeat.shift, repeat.alongX, 0);
    for (let m = 0; m <= last - first; m++) {
      const image = [(first + m) * repeat.alongX + row * repeat.shift, row * repeat.alongY] as const;
      yield { image, place: [x - image[0], y - image[1], z] };
    }
  }
}

export type Finder<Found> = (place: Vector3) => (Local & Found) | undefined;

/** Finds the cell that holds a place, and moves the place to its centre. */
export function cellFinder({ sites, count, box }: Lattice, repeat: Repeat): Finder<{ cell: number }> {
  const key = (x: number, y: number, z: number): number => (z * box[1] + y) * box[0] + x;
  const cells = new Int32Array(box[0] * box[1] * box[2]).fill(-1);
  for (let cell = 0; cell < count; cell++)
    cells[key(sites[3 * cell], sites[3 * cell + 1], sites[3 * cell + 2])] = cell;
  return (wanted) => {
    for (const { image, place } of imagesAround(box, repeat, wanted)) {
      const site = perAxis((axis) => Math.min(box[axis] - 1, Math.round(place[axis])));
      const cell = cells[key(...site)];
      if (cell >= 0) return { image, place: site, cell };
    }
    return undefined;
  };
}

/** Finds the materials within the true surface. `origin` is the particle's centre, and a radius is `resolution` cells. */
export function materialFinder(
  { box, outline, resolution }: { box: Vector3; outline: Outline; resolution: number },
  repeat: Repeat,
  origin: Vector3,
): Finder<Pick<Span, 'materials'>> {
  const MOST_LINES = 4096;
  const lines = new Map<string, Span[]>();
  const moved = (wanted: Vector3, way: number): (Local & Pick<Span, 'materials'>) | undefined => {
    for (const local of imagesAround(box, repeat, wanted, NUDGE[0])) {
      const [x, y, z] = perAxis(
        (axis) => (local.place[axis] + way * NUDGE[axis] - origin[axis]) / resolution,
      );
      if (lines.size > MOST_LINES) lines.clear();
      const spans = lines.get(`${y} ${z}`) ?? outline.spans(0, y, z);
      lines.set(`${y} ${z}`, spans);
      const span = spans.find(({ from, to }) => from < x && x < to);
      if (span) return { ...local, materials: span.materials };
    }
    return undefined;
  };
  return (wanted) => moved(wanted, -1) && moved(wanted, 1);
}

// The lattice of an array's images, and its diffraction orders.

import { finite, show } from '../../checks';
import { InputError } from '../../errors';
import { length } from '../../geometry/bounds';
import { type Complex, complex } from '../../math/complex';
import type { PeriodicOptions } from './types';

/** Images lie at multiples of (alongX, 0) and (shift, alongY). A chain has an `alongY` of 0. */
export interface Repeat {
  readonly alongX: number;
  readonly alongY: number;
  readonly shift: number;
}

export type Pair = readonly [number, number];

export const isChain = ({ alongY }: Repeat): boolean => alongY === 0;

/** A length, for a chain. */
export const areaOf = ({ alongX, alongY }: Repeat): number => alongX * (alongY || 1);

export const mapRepeat = ({ alongX, alongY, shift }: Repeat, change: (value: number) => number): Repeat => ({
  alongX: change(alongX),
  alongY: change(alongY),
  shift: change(shift),
});

export function checkedRepeat({ period, rowShift }: PeriodicOptions): Repeat {
  const lengths: unknown[] = [period].flat();
  if (lengths.length < 1 || lengths.length > 2)
    throw new InputError(`period must be one length for a chain, or two for an array; got ${show(period)}.`);
  const [alongX, alongY = 0] = lengths.map((each) => length('period', each));
  const shift = finite('rowShift', rowShift ?? 0);
  if (alongY === 0 && shift !== 0)
    throw new InputError('A chain has one row, so it takes no rowShift. Give two periods for an array.');
  if (Math.abs(shift) > 1e3 * alongX)
    throw new InputError(`rowShift is over a thousand periods: ${shift}. Are both in one unit?`);
  return { alongX, alongY, shift };
}

/** The nearest whole number if that is within `tolerance`, and otherwise the value. */
export const nearlyWhole = (value: number, tolerance: number): number =>
  Math.abs(value - Math.round(value)) <= tolerance ? Math.round(value) : value;

/** In cells of this side, free of the rounding of the division. */
export const inCells = (repeat: Repeat, spacing: number): Repeat =>
  mapRepeat(repeat, (value) => nearlyWhole(value / spacing, (1e-12 * Math.abs(value)) / spacing));

/** The whole n with |start + n·step| ≤ reach, ascending. */
function* stepsWithin(start: number, step: number, reach: number): Generator<number> {
  for (let n = Math.ceil((-reach - start) / step); n <= (reach - start) / step; n++) yield n + 0;
}

/** Of each two opposite images within these distances along x and y, one. */
export function* imagesWithin({ alongX, alongY, shift }: Repeat, [x, y]: Pair): Generator<Pair> {
  for (let m = 1; m * alongX <= x; m++) yield [m * alongX, 0];
  for (let n = 1; alongY > 0 && n * alongY <= y; n++) {
    for (const m of stepsWithin(n * shift, alongX, x)) yield [m * alongX + n * shift, n * alongY];
  }
}

export interface Order {
  readonly order: number[];
  /** The wave vector along the lattice. */
  readonly q: Pair;
}

/** Those with |q| ≤ reach, by m and then n. */
export function* ordersWithin(repeat: Repeat, bloch: Pair, reach: number): Generator<Order> {
  const [stepX, stepY] = [repeat.alongX, repeat.alongY].map((period) => (2 * Math.PI) / period);
  for (const m of stepsWithin(bloch[0], stepX, reach)) {
    const qx = bloch[0] + m * stepX;
    if (isChain(repeat)) {
      yield { order: [m], q: [qx, 0] };
      continue;
    }
    const start = bloch[1] - (m * stepY * repeat.shift) / repeat.alongX;
    for (const n of stepsWithin(start, stepY, Math.sqrt(reach ** 2 - qx ** 2)))
      yield { order: [m, n], q: [qx, start + n * stepY] };
  }
}

/** An order whose wavenumber across the lattice is below this share of k is held just closed, as the addon does. */
export const GRAZING = 1e-6;

/** The wavenumber across the lattice: real if the order is open, and on the positive imaginary axis if not. */
export function acrossOf(q: Pair, k: number): Complex {
  const square = k ** 2 - q[0] ** 2 - q[1] ** 2;
  const root = Math.sqrt(Math.abs(square));
  return square > 0 && root >= GRAZING * k ? complex(root) : complex(0, Math.max(root, GRAZING * k));
}

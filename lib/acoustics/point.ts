import { finite, show } from '../checks';
import { InputError } from '../errors';

/** The number of space dimensions. */
export type Dimension = 2 | 3;

/** Cartesian coordinates: x, y in two dimensions and x, y, z in three. */
export type Point = readonly number[];

export const plus = (a: Point, b: Point): Point => a.map((value, i) => value + b[i]);
export const minus = (a: Point, b: Point): Point => a.map((value, i) => value - b[i]);
export const times = (a: Point, factor: number): Point => a.map((value) => value * factor);
export const inner = (a: Point, b: Point): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const norm = (a: Point): number => Math.sqrt(inner(a, a));
export const zeroPoint = (dimension: number): Point => new Array<number>(dimension).fill(0);
export const axisPoint = (dimension: number, axis: number): Point => zeroPoint(dimension).with(axis, 1);

/** The default direction of travel, and the axis of symmetry tags: x in two dimensions, z in three. */
export const mainAxis = (dimension: number): Point => axisPoint(dimension, dimension === 2 ? 0 : 2);

export function distance(a: Point, b: Point): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}

export function checkDimension(dimension: unknown): Dimension {
  if (dimension === 2 || dimension === 3) return dimension;
  throw new InputError(`dimension must be 2 or 3, got ${show(dimension)}.`);
}

export function sameDimension(name: string, found: number, expected: number): void {
  if (found === expected) return;
  throw new InputError(`${name} is ${found}D where ${expected}D is needed. Do not mix dimensions.`);
}

/** A checked copy of a user's point. */
export function checkPoint(name: string, point: Point, dimension?: number): Point {
  if (!Array.isArray(point) || (point.length !== 2 && point.length !== 3)) {
    throw new InputError(`${name} must be [x, y] or [x, y, z], got ${show(point)}.`);
  }
  if (dimension !== undefined && point.length !== dimension) {
    sameDimension(`${name} ${show(point)}`, point.length, dimension);
  }
  for (const value of point)
    if (!Number.isFinite(value)) finite(`${name} ${show(point)}: a coordinate`, value);
  return point.slice();
}

/** A user's direction, checked and normalised. */
export function checkDirection(name: string, direction: Point, dimension?: number): Point {
  const length = Math.hypot(...checkPoint(name, direction, dimension));
  if (length === 0) throw new InputError(`${name} must not be the zero vector.`);
  return direction.map((value) => value / length);
}

export function checkList<T>(name: string, list: readonly T[], least = 1): readonly T[] {
  if (Array.isArray(list) && list.length >= least) return list;
  throw new InputError(`${name} must be a list${least ? ` of at least ${least}` : ''}, got ${show(list)}.`);
}

/** A checked copy of a list or typed array of numbers. */
export function checkNumbers(name: string, values: ArrayLike<number>, least = 1): number[] {
  const list = ArrayBuffer.isView(values) ? Array.from(values) : (values as number[]);
  return Array.from(checkList(name, list, least), (value) => finite(`Each of ${name}`, value));
}

/** Whether two values are alike throughout, with numbers equal up to rounding. */
export function alike(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === 'number' && typeof b === 'number') {
    return Math.abs(a - b) <= 1e-12 * Math.min(Math.abs(a), Math.abs(b));
  }
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const [left, right] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(left);
  return keys.length === Object.keys(right).length && keys.every((key) => alike(left[key], right[key]));
}

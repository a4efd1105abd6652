import { positive, show } from '../checks';
import { InputError } from '../errors';
import { significant } from '../math/numbers';
import type { Vector3 } from '../math/vector';

/** An axis-aligned box. */
export interface Bounds {
  readonly min: Vector3;
  readonly max: Vector3;
}

export const perAxis = (value: (axis: number) => number): Vector3 => [value(0), value(1), value(2)];
export const extentOf = ({ min, max }: Bounds): Vector3 => perAxis((axis) => max[axis] - min[axis]);
export const centreOf = ({ min, max }: Bounds): Vector3 => perAxis((axis) => (min[axis] + max[axis]) / 2);
export const product = (vector: Vector3): number => vector[0] * vector[1] * vector[2];
export const sphereVolume = (radius: number): number => (4 / 3) * Math.PI * radius ** 3;
export const equalVolumeRadius = (volume: number): number => Math.cbrt(volume / sphereVolume(1));

/** A figure short enough for a description or a message. */
export const brief = (value: number): string => String(significant(value, 4));

export const proportions = (lengths: readonly number[]): string => lengths.map(brief).join(' : ');

export const centred = (sides: Vector3): Bounds => ({
  min: perAxis((axis) => -sides[axis] / 2),
  max: perAxis((axis) => sides[axis] / 2),
});

/** The greatest coordinate of a box along a unit direction. */
export const boxReach =
  ({ min, max }: Bounds) =>
  (direction: Vector3): number =>
    direction.reduce((sum, part, axis) => sum + part * (part > 0 ? max[axis] : min[axis]), 0);

/** The box around points stored as x, y, z. */
export function boundsOf(points: Int32Array | Float64Array): Bounds {
  const ranges = [0, 1, 2].map((axis) => {
    let low = points[axis];
    let high = low;
    for (let at = axis; at < points.length; at += 3) {
      const value = points[at];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    return [low, high];
  });
  return { min: perAxis((axis) => ranges[axis][0]), max: perAxis((axis) => ranges[axis][1]) };
}

/** Outside this range a volume could overflow or vanish. */
export const LENGTH_RANGE = { least: 1e-30, most: 1e30 } as const;

export function length(name: string, value: unknown): number {
  const checked = positive(name, value);
  if (checked >= LENGTH_RANGE.least && checked <= LENGTH_RANGE.most) return checked;
  throw new InputError(`${name} must lie between 1e-30 and 1e30, got ${checked}. Choose another unit.`);
}

export const optionalLength = (name: string, value: unknown): number | undefined =>
  value === undefined ? undefined : length(name, value);

export function threeLengths(name: string, value: unknown): Vector3 {
  if (Array.isArray(value) && value.length === 3) return perAxis((axis) => length(name, value[axis]));
  throw new InputError(`${name} must be three lengths, along x, y and z; got ${show(value)}.`);
}

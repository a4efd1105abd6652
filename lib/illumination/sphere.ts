import { knownOptions } from '../checks';
import { pacer } from '../kernels/pace';
import type { WorkOptions } from '../kernels/work';
import { abs2, add, type ComplexInput, entry, mul, neg, setEntry } from '../math/complex';
import { SPHERE_OPTIONS } from '../mie/mie';
import { sphereField } from '../mie/near-field';
import type { MieOptions } from '../mie/types';
import { type Field, requireRoomFor } from './fields';
import { type Points, readComplexVector, readPoints } from './points';

/** Options of `mieField`. */
export interface MieFieldOptions
  extends Omit<MieOptions, 'angles' | 'coefficients'>, Omit<WorkOptions, 'threads'> {
  /** From the centre, in the unit of the wavelength. One on an interface takes the field just outside it. */
  readonly points: Points;
  /** Ex and Ey of the incident wave at the centre. It travels along z. Default `[1, 0]`. */
  readonly polarization?: readonly ComplexInput[];
}

const POINTS_PER_TURN = 256;

/** The exact total field in and around a uniform or coated sphere. */
export async function mieField(options: MieFieldOptions): Promise<Field> {
  knownOptions('mieField', options, [...SPHERE_OPTIONS, 'points', 'polarization', 'signal', 'onProgress']);
  const points = readPoints('points', options.points, 1);
  requireRoomFor(points, false);
  const [alongX, alongY] = readComplexVector('polarization', options.polarization ?? [1, 0], [2]).components;
  const underX = sphereField(options);
  const field = {
    electric: new Float64Array(2 * points.length),
    magnetic: new Float64Array(2 * points.length),
  };
  const pace = pacer(options);
  for (let first = 0; first < points.length; first += 3 * POINTS_PER_TURN) {
    await pace(first / points.length);
    const own = points.subarray(first, first + 3 * POINTS_PER_TURN);
    // The field under y is that under x, turned by a right angle.
    const turnedBack = (): Float64Array => own.map((part, at) => [own[at + 1], -own[at - 1], part][at % 3]);
    const x = abs2(alongX) > 0 ? underX(own) : undefined;
    const y = abs2(alongY) > 0 ? underX(turnedBack()) : undefined;
    for (const key of ['electric', 'magnetic'] as const) {
      for (let at = 0; at < own.length; at++) {
        if (x) setEntry(field[key], first + at, mul(alongX, entry(x[key], at)));
        if (!y) continue;
        const turned = mul(at % 3 ? alongY : neg(alongY), entry(y[key], at + [1, -1, 0][at % 3]));
        setEntry(field[key], first + at, add(entry(field[key], first + at), turned));
      }
    }
  }
  return field;
}

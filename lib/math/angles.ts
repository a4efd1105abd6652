import { finite, integer, show } from '../checks';
import { InputError } from '../errors';

/** Scattering angles in degrees, or how many to spread evenly from 0 to 180 with both ends. */
export type ScatteringAngles = number | readonly number[];

const MOST_ANGLES = 1_000_000;

/** The checked list, in which no angle exceeds `widest`. */
export function scatteringAngles(angles: ScatteringAngles, widest: number): number[] {
  if (typeof angles === 'number') {
    const count = integer('angles, given as a count,', angles, 2, MOST_ANGLES);
    return Array.from({ length: count }, (_, i) => (180 * i) / (count - 1));
  }
  if (!Array.isArray(angles) && !ArrayBuffer.isView(angles)) {
    throw new InputError(`angles must be a count or a list of degrees, got ${show(angles)}.`);
  }
  return Array.from(angles, (angle) => {
    if (finite('A scattering angle', angle) >= 0 && angle <= widest) return angle;
    throw new InputError(`A scattering angle must be from 0 to ${widest} degrees, got ${angle}.`);
  });
}

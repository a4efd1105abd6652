// What the shapes that are written by name have in common.
import { positive } from '../../checks';
import { optionalLength } from '../../geometry/bounds';
import type { Particle } from '../../geometry/particle';
import type { Vector3 } from '../../math/vector';
import type { Signature, Values } from './parameters';

export interface NamedShape extends Signature {
  /** Undefined if the values do not define one particle. */
  build(values: Values): Particle | undefined;
}

export const RADIUS = 'radius r rv req aeff';
export const ASPECT = 'aspect ratio aspectRatio';

/** A shape given by ratios has no size but the stated one. */
export const sized = (particle: Particle, radius?: number): Particle => ({
  ...particle,
  radius: optionalLength('radius', radius),
});

/** Three lengths, or ADDA's two ratios y/x and z/x. */
export function threeAxes(
  { x, y, z, radius }: Values,
  make: (lengths: Vector3) => Particle,
): Particle | undefined {
  if (y === undefined || z === undefined) return undefined;
  const particle = make([x ?? 1, y, z]);
  return x === undefined || radius !== undefined ? sized(particle, radius) : particle;
}

export const given = (...values: (number | undefined)[]): number =>
  values.filter((value) => value !== undefined).length;

/** Three equal axes unless some are given. */
export const orEqualAxes = (values: Values): Values =>
  given(values.x, values.y, values.z) === 0 ? { ...values, y: 1, z: 1 } : values;

/** Without x, y and z are ratios. */
export const axisLengths = ({ x }: Values): string[] =>
  x === undefined ? ['radius'] : ['x', 'y', 'z', 'radius'];

/** A diameter and a height, or their ratio alone. Here `radius` is that of the cross section. */
export function acrossAndAlong(
  { diameter, height, aspect, radius }: Values,
  make: (diameter: number, height: number) => Particle,
): Particle | undefined {
  if (radius !== undefined && diameter !== undefined) return undefined;
  const across = radius === undefined ? diameter : 2 * positive('radius', radius);
  if (aspect === undefined)
    return across === undefined || height === undefined ? undefined : make(across, height);
  return (across ?? height) === undefined ? sized(make(1, positive('aspect', aspect))) : undefined;
}

/** The text of a shape that is round about z. `height` is what its usage calls the length along z. */
export const roundShape = (
  name: string,
  height: string,
  make: (diameter: number, height: number) => Particle,
): NamedShape => ({
  usage: `${name}:diameter,${height} or ${name}:aspect (${height} over diameter)`,
  names: ['diameter d width w', 'height h length l', `${ASPECT} h/d l/d`, 'radius r'],
  lengths: () => ['diameter', 'height', 'radius'],
  positions: (count) => (count === 1 ? ['aspect'] : ['diameter', 'height']),
  build: (values) => acrossAndAlong(values, make),
});

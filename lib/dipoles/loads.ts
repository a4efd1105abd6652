import { knownOptions, positive } from '../checks';
import { InputError } from '../errors';
import type { Samples, Sources } from '../kernels/dipoles';
import { cross } from '../math/vector';
import { addMeanCross } from '../illumination/fields';
import { HOST_OPTIONS, type HostOptions, mediumOf, wavenumberOf } from '../illumination/host';
import { checkIllumination, type Illumination } from '../illumination/illumination';
import { vectorAt } from '../illumination/points';

/** How strong an illumination is. */
export interface PowerOptions {
  /** Watts in the beam, or radiated by the source alone; for a plane wave, watts per square unit of length. */
  readonly power: number;
  /** Relates a beam's power to its amplitude by the paraxial formula. Default: only if the beam is paraxial. */
  readonly paraxial?: boolean;
}

/** Three numbers for each dipole, or for all together. Lengths are in units of 1/k. */
export interface Loads {
  readonly forces: Float64Array;
  /** About the origin. */
  readonly torques: Float64Array;
}

const SPEED_OF_LIGHT = 299_792_458;

/** The mean force ½Re(d†∇Φ) and torque that a field, sampled as wide as the moments, puts on each dipole. */
export function loadsOn({ positions, moments, width }: Sources, { field, gradient }: Samples): Loads {
  const forces = new Float64Array(positions.length);
  const torques = new Float64Array(positions.length);
  const stride = 2 * width;
  for (let i = 0; 3 * i < positions.length; i++) {
    for (let axis = 3 * i; axis < 3 * i + 3; axis++) {
      for (let c = 0; c < stride; c++)
        forces[axis] += (moments[stride * i + c] * gradient[stride * axis + c]) / 2;
    }
    torques.set(cross(vectorAt(positions, i), vectorAt(forces, i)), 3 * i);
    for (let at = stride * i; at < stride * (i + 1); at += 6)
      addMeanCross(moments, at, field, at, torques, 3 * i);
  }
  return { forces, torques };
}

export function totalOf({ forces, torques }: Loads): Loads {
  const sum = (vectors: Float64Array): Float64Array => {
    const total = new Float64Array(3);
    for (let i = 0; i < vectors.length; i++) total[i % 3] += vectors[i];
    return total;
  };
  return { forces: sum(forces), torques: sum(torques) };
}

/** Newtons per unit of force, which is also newtons times the unit of length per unit of torque. */
export function forceFactor(illumination: Illumination, options: PowerOptions & HostOptions): number {
  knownOptions('forceFactor', options, [...HOST_OPTIONS, 'power', 'paraxial']);
  const flux = checkIllumination('illumination', illumination).flux?.(
    wavenumberOf(options),
    options.paraxial,
  );
  if (flux === undefined) {
    throw new InputError(
      `The power of a ${illumination.kind} is not known. Take the factor of one of its waves.`,
    );
  }
  return (8 * Math.PI * positive('power', options.power) * mediumOf(options)) / (SPEED_OF_LIGHT * flux);
}

import { finite, knownOptions, positive, show } from '../../checks';
import { InputError } from '../../errors';
import type { Complex, ComplexInput } from '../../math/complex';
import type { BasisOptions } from '../basis';
import type { ComplexMatrix } from '../matrix';
import { checkSubstance, type Substance, type SubstanceInput } from '../medium';
import { checkList, distance, type Point, sameDimension } from '../point';
import { shapeOf } from '../shapes/operations';
import type { Shape } from '../shapes/shape';
import { circle, type RoundOptions, Sphere } from '../shapes/sphere';

/** One region of a round particle, out to `radius`. */
export interface Layer {
  readonly radius: number;
  readonly medium: Substance;
}

/** A circle or sphere of one or more concentric layers. */
export interface RoundParticle {
  readonly kind: 'round';
  readonly shape: Sphere;
  /** From the centre outward. */
  readonly layers: readonly Layer[];
}

/** A thin rigid ring with a narrow gap, in two dimensions. */
export interface Resonator {
  readonly kind: 'resonator';
  readonly shape: Sphere;
  /** Half the width of the gap. */
  readonly aperture: number;
  /** The direction of the gap, in degrees from +x. */
  readonly orientation: number;
  /** For pictures only. */
  readonly innerRadius: number;
  /** Averaged over all orientations. Unlike one resonator, the average does not conserve energy. */
  readonly isotropic: boolean;
}

/** A particle known by its T-matrix. */
export interface CustomParticle {
  readonly kind: 'custom';
  /** Its outer radius must cover the particle. */
  readonly shape: Shape;
  /**
   * The T-matrix about the shape's origin: in full, or for a round particle one entry per degree. It may be
   * of another order than asked, and is then cut or padded with zeros.
   */
  readonly tMatrix: (
    options: BasisOptions,
  ) => ComplexMatrix | readonly ComplexInput[] | readonly (readonly ComplexInput[])[];
  /** Given the coefficients of a solution, the total field at an offset within the outer radius. */
  readonly interior?: (
    solution: BasisOptions & { readonly exciting: Complex[]; readonly scattered: Complex[] },
  ) => (offset: Point) => ComplexInput;
}

/** Anything that scatters. */
export type Particle = RoundParticle | Resonator | CustomParticle;

/** A uniform circle or sphere: a fluid, `'hard'` or `'soft'`. */
export function particle(shape: Sphere, medium: SubstanceInput): RoundParticle {
  if (!(shape instanceof Sphere)) {
    throw new InputError(
      `particle takes a circle or a sphere, got ${show(shape)}. For others use customParticle.`,
    );
  }
  return {
    kind: 'round',
    shape,
    layers: [{ radius: shape.radius, medium: checkSubstance(medium, shape.dimension) }],
  };
}

/** Concentric particles, given in any order, as one: each fills what the smaller ones leave of it. */
export function capsule(...parts: RoundParticle[]): RoundParticle {
  for (const part of checkList("A capsule's parts", parts, 2)) {
    if (part?.kind !== 'round')
      throw new InputError(`A capsule is made of round particles, got ${show(part)}.`);
    sameDimension('A part of the capsule', part.shape.dimension, parts[0].shape.dimension);
    if (distance(part.shape.origin, parts[0].shape.origin) > 1e-12 * part.shape.radius) {
      throw new InputError('The parts of a capsule must have the same origin.');
    }
  }
  const layers = parts.flatMap((part) => part.layers).sort((a, b) => a.radius - b.radius);
  layers.slice(1).forEach(({ radius, medium }, i) => {
    if (radius === layers[i].radius)
      throw new InputError(`Two parts of a capsule have the radius ${radius}.`);
    if (typeof medium === 'string') {
      throw new InputError(`A ${medium} shell hides all within it. Only the core may be hard or soft.`);
    }
  });
  return {
    kind: 'round',
    shape: new Sphere(parts[0].shape.origin, layers[layers.length - 1].radius),
    layers,
  };
}

/** A Helmholtz resonator. The model is for gaps much narrower than the radius and the wavelength. */
export function helmholtzResonator(
  options: RoundOptions &
    Pick<Resonator, 'aperture'> &
    Partial<Pick<Resonator, 'orientation' | 'innerRadius' | 'isotropic'>>,
): Resonator {
  knownOptions('helmholtzResonator', options, [
    'origin',
    'radius',
    'aperture',
    'orientation',
    'innerRadius',
    'isotropic',
  ]);
  const { origin, radius, aperture, orientation = 0, innerRadius = radius, isotropic = false } = options;
  const shape = circle({ origin, radius });
  if (positive('aperture', aperture) >= radius || positive('innerRadius', innerRadius) > radius) {
    throw new InputError(
      `aperture (half the gap) and innerRadius must be smaller than the radius, ${radius}.`,
    );
  }
  return {
    kind: 'resonator',
    shape,
    aperture,
    orientation: finite('orientation', orientation),
    innerRadius,
    isotropic,
  };
}

/** A particle of your own. */
export function customParticle(options: Omit<CustomParticle, 'kind'>): CustomParticle {
  knownOptions('customParticle', options, ['shape', 'tMatrix', 'interior']);
  const { tMatrix, interior } = options;
  const shape = shapeOf(options.shape, 'shape');
  positive("The outer radius of a particle's shape", shape.outerRadius);
  if (typeof tMatrix !== 'function' || !['function', 'undefined'].includes(typeof interior)) {
    throw new InputError('tMatrix, and interior if given, must be functions.');
  }
  return { kind: 'custom', shape, tMatrix, interior };
}

export function checkParticles(particles: readonly Particle[], dimension?: number): readonly Particle[] {
  checkList('particles', particles, 0).forEach((item, i) => {
    if (!['round', 'resonator', 'custom'].includes(item?.kind)) {
      throw new InputError(
        `Particle ${i} must come from particle, capsule, helmholtzResonator or customParticle; got ${show(item)}.`,
      );
    }
    sameDimension(`Particle ${i}`, shapeOf(item).dimension, dimension ?? particles[0].shape.dimension);
  });
  return [...particles];
}

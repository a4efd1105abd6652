import { knownOptions, positive, show } from '../checks';
import { InputError } from '../errors';
import {
  type Complex,
  complex,
  type ComplexInput,
  div,
  formatComplex,
  scale,
  toComplex,
} from '../math/complex';
import { checkDimension, type Dimension, sameDimension } from './point';

/** What waves travel in. Without a density it carries any scalar wave, but cannot meet a fluid particle. */
export interface Medium {
  readonly dimension: Dimension;
  /** With loss, the imaginary part is negative. */
  readonly speed: Complex;
  readonly density?: number;
}

/** A fluid inside a particle. */
export interface Fluid {
  readonly density: number;
  readonly speed: Complex;
}

/** What a particle is made of: a fluid, a rigid body, or a body on which the pressure vanishes. */
export type Substance = Fluid | 'hard' | 'soft';

/** A `Substance` as users write it. A `Medium` with a density will do. */
export type SubstanceInput =
  | { readonly density?: number; readonly speed: ComplexInput; readonly dimension?: Dimension }
  | 'hard'
  | 'soft';

const MEDIUM_OPTIONS = ['dimension', 'density', 'speed'];

function checkSpeed(input: ComplexInput): Complex {
  const speed = toComplex('speed', input);
  if (speed.im > 0) {
    throw new InputError(
      `speed ${formatComplex(speed)} would amplify the wave. Loss is a negative imaginary part here.`,
    );
  }
  if (speed.re < 0 || (speed.re === 0 && speed.im === 0)) {
    throw new InputError(`speed ${formatComplex(speed)} is not physical: give a real part above 0.`);
  }
  return speed;
}

/** A host medium. */
export function medium(options: {
  readonly dimension: Dimension;
  readonly speed: ComplexInput;
  readonly density?: number;
}): Medium {
  knownOptions('A medium', options, MEDIUM_OPTIONS);
  const { dimension, speed, density } = options;
  return {
    dimension: checkDimension(dimension),
    speed: checkSpeed(speed),
    ...(density !== undefined && { density: density === 0 ? 0 : positive('density', density) }),
  };
}

/** Density times speed. */
export function impedance(fluid: { readonly density?: number; readonly speed: ComplexInput }): Complex {
  return scale(checkSpeed(fluid.speed), fluid.density === 0 ? 0 : positive('density', fluid.density));
}

export function checkSubstance(input: SubstanceInput, dimension: number): Substance {
  if (input === 'hard' || input === 'soft') return input;
  if (typeof input !== 'object' || input === null) {
    throw new InputError(`A particle's medium is { density, speed }, 'hard' or 'soft'; got ${show(input)}.`);
  }
  knownOptions("A particle's medium", input, MEDIUM_OPTIONS);
  sameDimension("The particle's medium", input.dimension ?? dimension, dimension);
  if ([input.density, input.speed].some((value) => value === 0 || value === Infinity)) {
    throw new InputError(
      `A fluid needs a finite density and speed above 0, got ${show(input)}. ` +
        `Say 'hard' for a rigid body and 'soft' for a pressure-release one.`,
    );
  }
  return { density: positive('density', input.density), speed: checkSpeed(input.speed) };
}

export const wavenumber = ({ speed }: { readonly speed: Complex }, omega: number): Complex =>
  div(complex(positive('omega', omega)), speed);

import { integer, knownOptions, positive, show } from '../checks';
import { InputError } from '../errors';
import { beamField, type Samples } from '../kernels/dipoles';
import { abs, type ComplexInput } from '../math/complex';
import type { Vector3 } from '../math/vector';
import { type Illumination, readAmplitude, type SampleRequest } from './illumination';
import { hermiteMode, laguerreMode, type Mode } from './modes';
import { paraxialField, paraxialFlux } from './paraxial';
import { readPoints, readVector } from './points';
import { exactFlux, type Profile, spectrumFor } from './spectrum';

/** A beam that travels along +z, polarised along x. */
export interface BeamOptions {
  /** The radius at the focus where the Gaussian's field has fallen to 1/e. */
  readonly waist: number;
  /** Default `[0, 0, 0]`. */
  readonly focus?: Vector3;
  /** Multiplies the field; a wide Gaussian beam has this Ex at its focus. Default 1. */
  readonly amplitude?: ComplexInput;
  /** Takes the paraxial closed form in place of the sum of plane waves, which obeys Maxwell's equations. */
  readonly paraxial?: boolean;
  /** The sine of the steepest plane wave's angle to the axis: numerical aperture over medium. Default 1. */
  readonly aperture?: number;
}

/** A beam of higher order. */
export interface ModeOptions extends BeamOptions {
  /** Hermite–Gauss: nodes along x. Laguerre–Gauss: radial nodes. Default 0. */
  readonly n?: number;
  /** Hermite–Gauss: nodes along y. Laguerre–Gauss: the vortex's charge, of either sign. Default 0. */
  readonly m?: number;
}

const BEAM_OPTIONS = ['waist', 'focus', 'amplitude', 'paraxial', 'aperture'];
const MOST_NODES = 40;

function beam(mode: Mode, options: BeamOptions): Illumination {
  const { paraxial = false, aperture = 1 } = options;
  const waist = positive('waist', options.waist);
  const focus = readVector('focus', options.focus ?? [0, 0, 0]);
  const amplitude = readAmplitude(options.amplitude);
  if (typeof paraxial !== 'boolean')
    throw new InputError(`paraxial must be true or false, got ${show(paraxial)}.`);
  if (positive('aperture', aperture) > 1) {
    throw new InputError(
      `aperture is a sine, at most 1; got ${aperture}. Divide a numerical aperture by medium.`,
    );
  }
  if (paraxial && aperture < 1)
    throw new InputError('A paraxial beam has no aperture. Leave out one of the two.');
  const profile = (wavenumber: number): Profile => {
    const scaled = wavenumber * waist;
    if (scaled >= 1e-6 && scaled <= 1e12) return { mode, waist: scaled, amplitude, aperture };
    throw new InputError(`k·waist is ${scaled}. Give the waist in the unit of the wavelength.`);
  };
  const sample = async ({ points, wavenumber, work }: SampleRequest): Promise<Samples> => {
    const origin = readPoints('focus', focus, wavenumber);
    const offsets = points.map((value, i) => value - origin[i % 3]);
    if (paraxial) return paraxialField(profile(wavenumber), offsets);
    return beamField(spectrumFor(profile(wavenumber), offsets), offsets, work);
  };
  return {
    kind: 'beam',
    sample,
    reference: abs(amplitude),
    flux: (wavenumber, closedForm = paraxial) => (closedForm ? paraxialFlux : exactFlux)(profile(wavenumber)),
  };
}

/** A focused Gaussian beam. */
export function gaussianBeam(options: BeamOptions): Illumination {
  knownOptions('gaussianBeam', options, BEAM_OPTIONS);
  return beam(hermiteMode(0, 0), options);
}

/** A Hermite–Gauss beam, with the profile Hn(√2x/w)·Hm(√2y/w) of the physicists' polynomials. */
export function hermiteGaussBeam(options: ModeOptions): Illumination {
  knownOptions('hermiteGaussBeam', options, [...BEAM_OPTIONS, 'n', 'm']);
  const { n = 0, m = 0 } = options;
  return beam(hermiteMode(integer('n', n, 0, MOST_NODES), integer('m', m, 0, MOST_NODES)), options);
}

/** A Laguerre–Gauss beam, whose phase turns as exp(imφ). */
export function laguerreGaussBeam(options: ModeOptions): Illumination {
  knownOptions('laguerreGaussBeam', options, [...BEAM_OPTIONS, 'n', 'm']);
  const { n = 0, m = 0 } = options;
  return beam(
    laguerreMode(integer('n', n, 0, MOST_NODES), integer('m', m, -MOST_NODES, MOST_NODES)),
    options,
  );
}

import { finite, integer, positive, show, within } from '../checks';
import { InputError } from '../errors';
import { length } from '../geometry/bounds';
import { WORK_OPTIONS } from '../kernels/work';
import { scatteringAngles } from '../math/angles';
import { Channels } from './channels';
import { checkedSizes, type Sizes } from './sizes';
import type { PopulationOptions } from './types';

export const POPULATION_OPTIONS = [
  'distribution',
  'wavelengths',
  'medium',
  'density',
  'angles',
  'expansion',
  'legendre',
  'radar',
  'sizeTolerance',
  ...WORK_OPTIONS,
] as const;

/** |Kw|² of liquid water at centimetre wavelengths, to which radars are calibrated. */
const WATER_FACTOR = 0.93;
const HIGHEST_DEGREE = 10_000;

/** What sets a theory's populations apart before any is solved. */
export interface Traits {
  readonly tolerance: number;
  readonly materials: number;
  readonly elements: 4 | 16;
  /** Whether the particles are spheres or in random orientation. */
  readonly isotropic: boolean;
}

/** The checked options that all populations share. */
export interface Request {
  readonly sizes: Sizes;
  /** The sums of r⁰ to r⁴ over the particles in a cm³. */
  readonly moments: readonly number[];
  readonly wavelengths: readonly number[];
  readonly medium: number;
  readonly densities?: readonly number[];
  readonly channels: Channels;
  readonly legendre: boolean;
  readonly radarFactor: number;
  readonly tolerance: number;
}

function checkedDensities(density: number | readonly number[], materials: number): number[] {
  const densities = [density].flat().map((value) => finite('density', value));
  if (densities.length !== materials) {
    throw new InputError(
      `Give one density for each material, in the order of the indices: ${materials} in all, not ${densities.length}.`,
    );
  }
  if (densities.every((value) => value >= 0) && densities.some((value) => value > 0)) return densities;
  throw new InputError(
    `density is in g/cm³: none may be below 0, and one must be above; got ${show(density)}.`,
  );
}

export function checkedRequest(options: PopulationOptions, traits: Traits): Request {
  const { wavelengths, density, expansion, radar = false } = options;
  if (!Array.isArray(wavelengths) || wavelengths.length === 0)
    throw new InputError(`wavelengths must be a list of at least one, in µm; got ${show(wavelengths)}.`);
  if (options.legendre && expansion === undefined)
    throw new InputError('legendre needs expansion, which gives the highest degree.');
  const sizes = checkedSizes(options.distribution);
  const angles = scatteringAngles(options.angles ?? [], traits.elements === 4 ? 180 : 360);
  const degree = expansion === undefined ? -1 : integer('expansion', expansion, 0, HIGHEST_DEGREE);
  return {
    sizes,
    moments: [0, 1, 2, 3, 4].map((power) => sizes.total((radius) => radius ** power)),
    wavelengths: Array.from(wavelengths, (wavelength) => length('wavelength', wavelength)),
    medium: positive('medium', options.medium ?? 1),
    densities: density === undefined ? undefined : checkedDensities(density, traits.materials),
    channels: new Channels(angles, traits.elements, degree, {
      lidar: traits.isotropic,
      radar: radar !== false,
    }),
    legendre: Boolean(options.legendre),
    radarFactor: typeof radar === 'boolean' ? WATER_FACTOR : positive("The radar's |Kw|²", radar),
    tolerance: within('The size tolerance', options.sizeTolerance ?? traits.tolerance, 1e-10, 0.5),
  };
}

/** In the host. */
export const wavenumber = (wavelength: number, medium: number): number => (2 * Math.PI * medium) / wavelength;

/** Shares by number, scaled to sum 1. */
export function checkedShares(shares: readonly number[]): number[] {
  const sum = shares.reduce((total, share) => total + finite('A share', share), 0);
  if (sum > 0 && shares.every((share) => share >= 0)) return shares.map((share) => share / sum);
  throw new InputError(
    `Shares count particles, so none may be below 0 and one must be above; got ${show(shares)}. ` +
      `Give shares such as 0.7 and 0.3.`,
  );
}

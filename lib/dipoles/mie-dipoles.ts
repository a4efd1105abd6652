import { integer, knownOptions, positive } from '../checks';
import { InputError } from '../errors';
import { type Complex, complex, type ComplexInput, mul, scale, sqrt, toComplex } from '../math/complex';
import { entries } from '../math/interleaved';
import { mieCoefficients, seriesLength } from '../mie/coefficients';
import { seriesSums } from '../mie/series';
import { mediumOf, wavenumberOf } from '../illumination/host';
import { permittivityOf, refuseGain, SUBSTANCE_OPTIONS, type SubstanceOptions } from './substance';

/** Options of `mieDipoles`. */
export interface MieDipoleOptions extends SubstanceOptions {
  /** Radius of the sphere. */
  readonly radius: number;
  /** Of the sphere, relative to vacuum. Default 1. */
  readonly permeability?: ComplexInput;
  /** Of the host, whose permittivity is then medium²/hostPermeability. Default 1. */
  readonly hostPermeability?: number;
  /** The least number of terms wanted in `a` and `b`. */
  readonly terms?: number;
}

/** A sphere's dimensionless dipole polarizabilities, and the whole Mie series to judge them by. */
export interface MieDipoles {
  /** (3i/2)·a_1, radiation reaction included. */
  readonly electric: Complex;
  /** (3i/2)·b_1. */
  readonly magnetic: Complex;
  /** a_1, a_2, … of the electric multipoles. */
  readonly a: Complex[];
  /** b_1, b_2, … of the magnetic multipoles. */
  readonly b: Complex[];
  readonly qExt: number;
  readonly qAbs: number;
  readonly qSca: number;
}

const LARGEST_SIZE_PARAMETER = 1e5;

/** The electric and magnetic dipoles that stand for a sphere, from Mie theory. The sphere may be magnetic. */
export function mieDipoles(options: MieDipoleOptions): MieDipoles {
  knownOptions('mieDipoles', options, [
    ...SUBSTANCE_OPTIONS,
    'radius',
    'permeability',
    'hostPermeability',
    'terms',
  ]);
  const { radius, hostPermeability = 1, terms = 1 } = options;
  const x = wavenumberOf(options) * positive('radius', radius);
  if (!(x > 1e-50 && x <= LARGEST_SIZE_PARAMETER)) {
    throw new InputError(`k·radius is ${x}. Give the radius in the unit of the wavelength.`);
  }
  const permeability = toComplex('permeability', options.permeability ?? 1);
  refuseGain('permeability', [permeability], options.allowGain);
  const given = permittivityOf(options);
  if (Array.isArray(given)) throw new InputError('Mie theory needs a scalar permittivity, not a tensor.');
  const square = options.index === undefined ? mul(given, permeability) : given;
  if ([square, permeability].some(({ re, im }) => re === 0 && im === 0)) {
    throw new InputError(
      'Mie theory needs a permittivity and a permeability other than 0. Give a small value.',
    );
  }
  const sphere = {
    sizeParameter: x,
    index: scale(sqrt(square), 1 / mediumOf(options)),
    permeability: scale(permeability, 1 / positive('hostPermeability', hostPermeability)),
  };
  const series = mieCoefficients(
    [sphere],
    Math.max(seriesLength(x), integer('terms', terms, 1, LARGEST_SIZE_PARAMETER)),
  );
  const { extinction, scattering } = seriesSums(series);
  const [a, b] = [entries(series.a), entries(series.b)];
  const [qExt, qAbs, qSca] = [extinction, series.absorption, scattering].map((sum) => (2 * sum) / x ** 2);
  return {
    electric: mul(complex(0, 1.5), a[0]),
    magnetic: mul(complex(0, 1.5), b[0]),
    a,
    b,
    qExt,
    qAbs,
    qSca,
  };
}

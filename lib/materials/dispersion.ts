import { knownOptions, oneOf, positive, show } from '../checks';
import { InputError } from '../errors';
import { type Complex, complex, formatComplex } from '../math/complex';
import { significant } from '../math/numbers';
import type { Material } from './material';

/** n or k against the wavelength in µm. Outside its range, `at` extrapolates. */
export interface Curve {
  readonly range: readonly [from: number, to: number];
  at(wavelength: number): number;
  /** Of a table: the same rows, joined by power laws. */
  logarithmic?(): Curve;
}

export const INTERPOLATIONS = ['linear', 'log'] as const;

/** How a material answers for a wavelength between or outside its data. */
export interface ExtrapolationOptions {
  /** Extends the end segment of a table, or a formula, with a warning. By default that is an error. */
  readonly extrapolate?: boolean;
  /** `'log'` joins and extends the rows of a table by power laws, and not by straight lines. Default `'linear'`. */
  readonly interpolation?: (typeof INTERPOLATIONS)[number];
}

/** A material known over a range of wavelengths. */
export interface MeasuredMaterial extends Material {
  /** The shortest and the longest wavelength, in µm. */
  readonly range: readonly [from: number, to: number];
}

/** An end of a table, converted from eV or typed with six digits, must still be inside. */
const RANGE_TOLERANCE = 5e-6;

/** A curve through points of ascending wavelength, with a step where one is repeated. A power law cannot reach 0, so there it stays straight. */
export function tableCurve(
  wavelengths: readonly number[],
  values: readonly number[],
  isLogarithmic = false,
): Curve {
  const last = wavelengths.length - 1;
  return {
    range: [wavelengths[0], wavelengths[last]],
    logarithmic: () => tableCurve(wavelengths, values, true),
    at(wavelength) {
      if (last === 0) return values[0];
      let [low, high] = [0, last];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (wavelengths[middle] <= wavelength) low = middle;
        else high = middle;
      }
      if (wavelengths[low] === wavelengths[high]) return values[low];
      if (isLogarithmic && values[low] > 0 && values[high] > 0) {
        const share =
          Math.log(wavelength / wavelengths[low]) / Math.log(wavelengths[high] / wavelengths[low]);
        return share === 1 ? values[high] : values[low] * (values[high] / values[low]) ** share;
      }
      const share = (wavelength - wavelengths[low]) / (wavelengths[high] - wavelengths[low]);
      return (1 - share) * values[low] + share * values[high];
    },
  };
}

const figure = (value: number): number => significant(value, 6);

export const describeRange = (range: Curve['range']): string => `${range.map(figure).join(' to ')} µm`;

export function nearestIn(
  [from, to]: Curve['range'],
  wavelength: number,
): { nearest: number; isInside: boolean } {
  const nearest = Math.max(from, Math.min(to, wavelength));
  return { nearest, isInside: Math.abs(wavelength - nearest) <= RANGE_TOLERANCE * nearest };
}

/** The material of a curve for n and, unless it is transparent, one for k. Its range is where both hold. */
export function curveMaterial(
  name: string,
  n: Curve,
  k: Curve | undefined,
  { extrapolate = false, interpolation = 'linear' }: ExtrapolationOptions = {},
): MeasuredMaterial {
  const [from, to] = [Math.max(n.range[0], k?.range[0] ?? 0), Math.min(n.range[1], k?.range[1] ?? Infinity)];
  if (from > to) {
    const [ofN, ofK] = [n, k ?? n].map(({ range }) => describeRange(range));
    throw new InputError(`n (${ofN}) and k (${ofK}) have no wavelength in common.`);
  }
  const isLinear = oneOf('interpolation', interpolation, INTERPOLATIONS) === 'linear';
  const curves = [n, k].map((curve) => (isLinear ? curve : (curve?.logarithmic?.() ?? curve)));
  function indexAt(wavelength: number, warn?: (message: string) => void): Complex {
    positive('wavelength', wavelength);
    const { nearest, isInside } = nearestIn([from, to], wavelength);
    const outside = isInside
      ? ''
      : `The wavelength ${figure(wavelength)} µm is outside the range of ${name}, ${describeRange([from, to])}`;
    if (!isInside && !extrapolate) {
      const looksLikeNanometres = 1000 * wavelength >= from && 1000 * wavelength <= to;
      const hint = looksLikeNanometres ? ' If the table is in nm, say so in its header.' : '';
      throw new InputError(
        `${outside}. Use data that cover it, or ask for extrapolation (--extrapolate).${hint}`,
      );
    }
    const [re, im] = curves.map((curve) => curve?.at(isInside ? nearest : wavelength) ?? 0);
    // An end segment that falls towards zero must not turn absorption into gain.
    const index = complex(re, isInside ? im : Math.max(0, im));
    if (!(re >= 0 && index.im >= 0 && Number.isFinite(re + im))) {
      const value = Number.isFinite(re + im) ? formatComplex(index) : 'no finite value';
      throw new InputError(
        `${name} gives ${value} at ${figure(wavelength)} µm, which is not a physical index. Use other data there.`,
      );
    }
    if (!isInside) warn?.(`${outside}; the index ${formatComplex(index)} is extrapolated.`);
    if (!isInside && im <= 0 && k?.logarithmic && k.at(nearest) > 0) {
      warn?.(
        `A straight line takes the k of ${name}, and so its absorption, to 0 at ${figure(wavelength)} µm. ` +
          'A power law (--interpolation log) stays above 0.',
      );
    }
    return index;
  }
  return { name, range: [from, to], indexAt };
}

/** Options of `tabulatedMaterial`. */
export interface TabulatedMaterialOptions extends ExtrapolationOptions {
  /** Wavelength in µm, n and k, in any order of wavelength. */
  readonly rows: readonly (readonly number[])[];
  readonly name?: string;
}

/** A material whose n and k are interpolated between the given rows. */
export function tabulatedMaterial(options: TabulatedMaterialOptions): MeasuredMaterial {
  knownOptions('tabulatedMaterial', options, ['rows', 'name', 'extrapolate', 'interpolation']);
  if (!Array.isArray(options.rows) || options.rows.length === 0) {
    throw new InputError(`rows must be a list of [wavelength, n, k], got ${show(options.rows)}.`);
  }
  for (const row of options.rows) {
    const isValid =
      Array.isArray(row) && row.length === 3 && row.every((value) => Number.isFinite(value) && value >= 0);
    if (!isValid || row[0] === 0) {
      throw new InputError(`A row must be [wavelength above 0, n >= 0, k >= 0], got ${show(row)}.`);
    }
  }
  const rows = options.rows.toSorted((a, b) => a[0] - b[0]);
  const [wavelengths, n, k] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
  const repeated = wavelengths.find((wavelength, at) => wavelength === wavelengths[at - 1]);
  if (repeated) throw new InputError(`The wavelength ${repeated} is in two rows. Keep one.`);
  const name = options.name ?? 'the table';
  return curveMaterial(name, tableCurve(wavelengths, n), tableCurve(wavelengths, k), options);
}

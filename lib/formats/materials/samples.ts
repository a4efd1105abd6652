import { FileError } from '../../errors';
import { type Curve, tableCurve } from '../../materials/dispersion';

/** One value of n or k, and the line that gave it. */
export interface Sample {
  readonly wavelength: number;
  readonly value: number;
  readonly line: number;
}

/** What a reader found in a file, before it becomes a material. */
export interface MaterialData {
  readonly format: MaterialFormat;
  readonly n: Curve;
  readonly k?: Curve;
  readonly rows: number;
  readonly unit: string;
  readonly density?: number;
}

/** The kinds of material file that can be read. */
export type MaterialFormat = 'table' | 'coral' | 'virga' | 'optool' | 'ddscat' | 'refractiveindex.info';

/**
 * Sorts and checks samples. A published database joins data sets at a shared wavelength and keeps slightly
 * negative k, so with `isPublished` the first of a pair counts and a negative value fails only where it is used.
 */
export function sampledCurve(
  file: string,
  quantity: 'n' | 'k',
  samples: Sample[],
  isPublished = false,
): Curve {
  const kept: Sample[] = [];
  for (const sample of samples.toSorted((a, b) => a.wavelength - b.wavelength)) {
    const { wavelength, value, line } = sample;
    if (!(wavelength > 0 && wavelength < Infinity))
      throw new FileError(file, 'the wavelength must be above 0.', line);
    if (!Number.isFinite(value)) throw new FileError(file, `${quantity} must be a finite number.`, line);
    if (value < 0 && !isPublished) {
      const cure =
        quantity === 'k'
          ? 'The index is n + ik here: negate the column if the source uses n - ik.'
          : 'If the columns hold a permittivity, title them eps1 and eps2.';
      throw new FileError(file, `${quantity} is negative (${value}). ${cure}`, line);
    }
    const previous = kept.at(-1);
    if (previous?.wavelength !== wavelength) kept.push(sample);
    else if (previous.value !== value && !isPublished) {
      throw new FileError(
        file,
        `the wavelength is repeated from line ${previous.line} with another ${quantity}. Keep one of the two.`,
        line,
      );
    }
  }
  return tableCurve(
    kept.map(({ wavelength }) => wavelength),
    kept.map(({ value }) => value),
  );
}

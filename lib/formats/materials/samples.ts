import { FileError } from '../../errors';
import { type Curve, tableCurve } from '../../materials/dispersion';
import { doubtAt } from '../rows';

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
  readonly warnings: readonly string[];
}

/** The kinds of material file that can be read. */
export type MaterialFormat =
  'table' | 'coral' | 'virga' | 'optool' | 'ddscat' | 'opac' | 'refractiveindex.info';

function checked(file: string, quantity: 'n' | 'k', samples: Sample[]): Sample[] {
  for (const { wavelength, value, line } of samples) {
    if (!(wavelength > 0 && wavelength < Infinity))
      throw new FileError(file, 'the wavelength must be above 0.', line);
    if (!Number.isFinite(value)) throw new FileError(file, `${quantity} must be a finite number.`, line);
  }
  return samples;
}

const ascending = (samples: Sample[]): Sample[] => samples.toSorted((a, b) => a.wavelength - b.wavelength);
const curveThrough = (samples: Sample[]): Curve =>
  tableCurve(
    samples.map(({ wavelength }) => wavelength),
    samples.map(({ value }) => value),
  );

/**
 * A published database joins data sets at a shared wavelength and keeps slightly negative k, so the first of a pair
 * counts and a negative value fails only where it is used.
 */
export function publishedCurve(file: string, quantity: 'n' | 'k', samples: Sample[]): Curve {
  const sorted = ascending(checked(file, quantity, samples));
  return curveThrough(sorted.filter(({ wavelength }, at) => wavelength !== sorted[at - 1]?.wavelength));
}

/** A few repeated wavelengths are seams between sources, or rounding. Many are a second material. */
function checkRepeats(
  file: string,
  quantity: 'n' | 'k',
  listed: Sample[],
  sorted: Sample[],
  warnings: Set<string>,
): void {
  const repeats = (samples: Sample[]): Sample[][] =>
    samples.flatMap((sample, at) =>
      sample.wavelength === samples[at - 1]?.wavelength && sample.value !== samples[at - 1].value
        ? [[samples[at - 1], sample].sort((a, b) => a.line - b.line)]
        : [],
    );
  const pairs = repeats(sorted);
  if (pairs.length === 0) return;
  const [[first, second]] = pairs;
  const repeated = `the wavelength is repeated from line ${first.line}`;
  const share = repeats(listed).length >= pairs.length ? 1 / 3 : 1 / 20;
  if (pairs.length > share * sorted.length) {
    throw new FileError(
      file,
      `${repeated} with another ${quantity}. Keep one material in a file, and one row for each wavelength.`,
      second.line,
    );
  }
  warnings.add(doubtAt(file, `${repeated} with another value, so the index has a step there.`, second.line));
}

/** Sorts and checks the samples of a table. */
export function sampledCurve(
  file: string,
  quantity: 'n' | 'k',
  samples: Sample[],
  warnings: Set<string>,
): Curve {
  const negative = checked(file, quantity, samples).find(({ value }) => value < 0);
  if (negative) {
    const cure =
      quantity === 'k'
        ? 'Other rows are positive, so the table is neither n + ik nor n - ik throughout.'
        : 'If the columns hold a permittivity, title them eps1 and eps2, or add :eps to the name.';
    throw new FileError(file, `${quantity} is negative (${negative.value}). ${cure}`, negative.line);
  }
  const steps = samples.slice(1).map(({ wavelength }, at) => Math.sign(wavelength - samples[at].wavelength));
  const direction = steps.reduce((sum, step) => sum + step, 0) < 0 ? -1 : 1;
  // At a seam, each value must stay beside the rows of its own source.
  const sorted = ascending(direction < 0 ? samples.toReversed() : samples);
  checkRepeats(file, quantity, samples, sorted, warnings);
  const turn = steps.indexOf(-direction);
  if (turn >= 0 && quantity === 'n') {
    const cause =
      'the wavelengths turn back here. The rows are sorted, which mixes any two sets that overlap.';
    warnings.add(doubtAt(file, cause, samples[turn + 1].line));
  }
  return curveThrough(sorted);
}

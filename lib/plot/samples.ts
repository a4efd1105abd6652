import { show } from '../checks';
import { InputError } from '../errors';
import { type Complex, complex, formatComplex, parseComplex } from '../math/complex';
import { flattened } from './open';

/*
 * Results come from several theories, from the library or back from JSON, where a complex number is a pair.
 * This file reads them all into one form.
 */

export type Theory = 'DDA' | 'MMF' | 'Mie' | 'T-matrix';
export type Entry = Readonly<Record<string, unknown>>;

/** One theory's answer at one point of a sweep. */
export interface Sample {
  readonly theory: Theory;
  /** What was asked: wavelength, radius, index and so on. */
  readonly place: Readonly<Record<string, number | string | undefined>>;
  /** The index as a number, if it is one. */
  readonly index?: Complex;
  readonly materialName?: string;
  readonly entry: Entry;
  /** Whether it is the equal-volume sphere that comes with a DDA result. */
  readonly isCompanion?: boolean;
}

export const isEntry = (value: unknown): value is Entry =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const numberIn = (entry: Entry, key: string): number =>
  typeof entry[key] === 'number' ? entry[key] : NaN;

export function complexFrom(value: unknown): Complex | undefined {
  const parts = isEntry(value) ? [value.re, value.im] : value;
  const isPair =
    Array.isArray(parts) && parts.length === 2 && parts.every((part) => typeof part === 'number');
  return isPair ? complex(parts[0], parts[1]) : undefined;
}

/** The distinct indices in a value of any nesting: materials, axes, layers. */
function indexNames(value: unknown, depth = 0): string[] {
  const index = typeof value === 'string' ? parseComplex(value) : complexFrom(value);
  if (index) return [formatComplex(index).replace(/\+0i$/, '')];
  if (Array.isArray(value) && depth < 4)
    return [...new Set(value.flatMap((item) => indexNames(item, depth + 1)))];
  return typeof value === 'string' ? [value] : [];
}

function sampleOf(theory: Theory, entry: Entry, label: unknown): Sample {
  const index = indexNames([entry.coreIndices, entry.index]).join(' / ') || undefined;
  const form = isEntry(entry.shape) ? entry.shape : {};
  const given = {
    ...form,
    shape: entry.shape,
    wavelength: entry.wavelength,
    radius: entry.radius,
    medium: entry.medium,
    index,
    label,
  };
  const place = Object.fromEntries(
    Object.entries(given).filter(([, value]) => typeof value === 'string' || Number.isFinite(value)),
  );
  const materialName = typeof entry.material === 'string' ? entry.material : undefined;
  return { theory, place: place as Sample['place'], index: parseComplex(index ?? ''), materialName, entry };
}

function theoryOf(entry: Entry): Theory {
  if ('order' in entry) return 'T-matrix';
  if ('dipoles' in entry) return 'DDA';
  return 'monomers' in entry ? 'MMF' : 'Mie';
}

function samplesIn(entry: Entry): Sample[] {
  const { dda, mmf, mie, label } = entry;
  if (isEntry(dda) && isEntry(mmf) && isEntry(mie)) {
    return [sampleOf('DDA', dda, label), sampleOf('Mie', mie, label), sampleOf('MMF', mmf, label)];
  }
  const theory = theoryOf(entry);
  // A T-matrix that was read from a file has no radius.
  const isSized = typeof entry.radius === 'number' || theory === 'T-matrix';
  if (!('cExt' in entry || isEntry(entry.ldos)) || typeof entry.wavelength !== 'number' || !isSized) {
    throw new InputError(
      `Expected results of dda, mie, mmf, coral, tmatrix or a sweep, with numbers for radius and wavelength; got ${show(entry)}.`,
    );
  }
  const sample = sampleOf(theory, flattened(entry), label);
  if (!isEntry(mie)) return [sample];
  const { radius, wavelength, medium, angles, incidence } = entry;
  return [
    sample,
    {
      ...sample,
      theory: 'Mie',
      entry: { radius, wavelength, medium, angles, incidence, ...mie },
      isCompanion: true,
    },
  ];
}

/** Keeps the samples whose place matches, to the five digits that a legend shows. */
function select(samples: Sample[], [key, wanted]: [string, number | string]): Sample[] {
  const isWanted = ({ place, index }: Sample): boolean => {
    const [value, asIndex] = [place[key], parseComplex(String(wanted))];
    if (typeof value === 'number') return Math.abs(value - Number(wanted)) <= 5e-5 * Math.abs(value);
    return (
      value === wanted ||
      (key === 'index' && !!index && !!asIndex && formatComplex(index) === formatComplex(asIndex))
    );
  };
  const kept = samples.filter(isWanted);
  if (kept.length > 0) return kept;
  const values = [
    ...new Set(samples.flatMap(({ place }) => (Object.hasOwn(place, key) ? [place[key]] : []))),
  ];
  const known = values.length
    ? `Its values: ${show(values)}`
    : `The axes: ${Object.keys(samples[0].place).join(', ')}`;
  throw new InputError(`No result has ${key} = ${wanted}. ${known}.`);
}

export function samplesOf(
  results: object | readonly object[],
  where: Readonly<Record<string, number | string>> = {},
): Sample[] {
  const entries: unknown[] = [results].flat();
  if (entries.length === 0 || !entries.every(isEntry)) {
    throw new InputError(`Expected one result or a list of them, got ${show(results)}.`);
  }
  const samples = entries.flatMap(samplesIn);
  // A Mie result given outright replaces the one that a DDA result brings along.
  const keyOf = ({ place }: Sample): string =>
    JSON.stringify([place.wavelength, place.radius, place.index, place.medium]);
  const given = new Set(
    samples.filter(({ theory, isCompanion }) => theory === 'Mie' && !isCompanion).map(keyOf),
  );
  return Object.entries(where).reduce(
    select,
    samples.filter((sample) => !sample.isCompanion || !given.has(keyOf(sample))),
  );
}

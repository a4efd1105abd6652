import { InputError } from '../../errors';
import { significant } from '../../math/numbers';
import type { PopulationOptions, PopulationResult } from '../../populations/types';
import { packageVersion } from '../../version';

/** What is known of a population before it is solved. */
export interface Contents {
  readonly wavelengths: readonly number[];
  readonly hasDensity: boolean;
  readonly angles?: readonly number[];
}

/** The texts to write, by path, and what the user should hear. */
export interface Composed {
  readonly files: readonly (readonly [path: string, text: string])[];
  readonly warnings: string[];
}

/** The input file of one radiative transfer program. */
export interface ModelFile {
  /** The options that its results need, where the user gave none. */
  readonly defaults: Pick<PopulationOptions, 'angles' | 'expansion' | 'legendre'>;
  /** Throws if such a population cannot be written. */
  check(contents: Contents): void;
  /** The results have distinct, rising wavelengths. */
  compose(path: string, results: readonly PopulationResult[]): Composed;
}

/** Numbers that Fortran's list-directed input reads. */
export function row(values: readonly number[]): string {
  if (!values.every(Number.isFinite))
    throw new InputError('The results hold a number that is not finite, so no file is written.');
  return values.map((value) => value.toExponential(9).padStart(17)).join(' ');
}

export const text = (lines: readonly (string | number)[]): string => `${lines.join('\n')}\n`;

/** Comment lines in plain ASCII. They hold no text of the user's. */
export function comments(mark: string, results: readonly PopulationResult[], columns: string): string[] {
  const [{ distribution }] = results;
  const { effectiveRadius, effectiveVariance, number, spheresAbove } = distribution;
  const [radius, variance, count] = [effectiveRadius, effectiveVariance, number].map((value) =>
    significant(value, 6),
  );
  return [
    `Written by wavescatter ${packageVersion()}`,
    `Effective radius ${radius} micron, effective variance ${variance}, ${count} particles per cm^3`,
    ...(spheresAbove === undefined
      ? []
      : [`Particles above ${spheresAbove} micron were taken to be spheres`]),
    columns,
  ].map((line) => `${mark} ${line}`);
}

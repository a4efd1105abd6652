import { knownOptions, oneOf, show } from '../../checks';
import { InputError } from '../../errors';
import type { PopulationResult } from '../../populations/types';
import { writeFileAtomic } from '../atomic';
import { checkPath } from '../text';
import type { Contents, ModelFile } from './model-file';
import { LIBRADTRAN, RT3 } from './moments';
import { RADMC_KAPPA, RADMC_SCATMAT } from './radmc';

/** The input file of a radiative transfer program. */
export type PopulationFormat = 'radmc-kappa' | 'radmc-scatmat' | 'libradtran' | 'rt3';

export const MODEL_FILES: Record<PopulationFormat, ModelFile> = {
  'radmc-kappa': RADMC_KAPPA,
  'radmc-scatmat': RADMC_SCATMAT,
  libradtran: LIBRADTRAN,
  rt3: RT3,
};

export const POPULATION_FORMATS = Object.keys(MODEL_FILES) as PopulationFormat[];

/** Throws if a population cannot be written in this format. It needs no results, so it can come before the work. */
export function checkContents(format: PopulationFormat, contents: Contents): void {
  const repeated = contents.wavelengths
    .toSorted((a, b) => a - b)
    .find((value, i, all) => value === all[i - 1]);
  if (repeated !== undefined)
    throw new InputError(
      `A file holds one population, with each wavelength once; ${repeated} µm is there twice.`,
    );
  MODEL_FILES[format].check(contents);
}

/** Writes a population's results for a radiative transfer program, whole or not at all, and returns any warnings. */
export function writePopulation(
  path: string,
  results: readonly PopulationResult[],
  options: { readonly format: PopulationFormat },
): string[] {
  checkPath(path);
  knownOptions('writePopulation', options, ['format']);
  const format = oneOf('format', options.format, POPULATION_FORMATS);
  if (!Array.isArray(results) || results.length === 0 || !results.every((result) => result?.bulk))
    throw new InputError(`writePopulation takes the list of a population's results, got ${show(results)}.`);
  const [{ angles, distribution }] = results;
  const isSame = (other: PopulationResult): boolean =>
    other.distribution.meanVolume === distribution.meanVolume && String(other.angles) === String(angles);
  if (!results.every(isSame))
    throw new InputError('A file holds one population, but these results differ in their sizes or angles.');
  if (results.some(({ g }) => Number.isNaN(g)))
    throw new InputError(`These results have no g, which ${format} needs.`);
  const hasDensity = results.every(({ bulk }) => bulk.massExtinction !== undefined);
  checkContents(format, { wavelengths: results.map(({ wavelength }) => wavelength), hasDensity, angles });
  const rising = results.toSorted((a, b) => a.wavelength - b.wavelength);
  const { files, warnings } = MODEL_FILES[format].compose(path, rising);
  for (const [name, text] of files) writeFileAtomic(name, text);
  return warnings;
}

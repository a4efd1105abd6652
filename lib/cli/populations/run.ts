// What `mie`, `mmf` and `dda` do alike once they are given a flag of populations.

import { parseDistribution } from '../../formats/populations/distribution';
import { MODEL_FILES, writePopulation } from '../../formats/populations/write';
import { portion, type WorkOptions } from '../../kernels/work';
import type { PopulationOptions, PopulationResult, SizeDistribution } from '../../populations/types';
import type { IndexFlags } from '../common/materials';
import type { LightFlags } from '../common/options';
import { type OutputFlags, printWarnings } from '../common/output';
import type { PlotFlags } from '../common/pictures';
import { withProgress } from '../common/progress';
import { type Destination, destinationOf, requireWritable } from './destination';
import { type Look, printPopulations } from './layout';
import type { PopulationFlags } from './options';

export interface RunFlags extends PopulationFlags, LightFlags, IndexFlags, OutputFlags, PlotFlags {}

/** Solves one population at every wavelength. */
export type Task<Result> = (work: WorkOptions) => Promise<Result[]>;

/** The flags of a job, checked and made into options. */
export interface Study {
  readonly shared: Omit<PopulationOptions, 'distribution'>;
  readonly destination?: Destination;
}

/** One particle per cm³ at a given radius, and otherwise the modes of the flags. */
export const distributionOf = (flags: PopulationFlags, radius?: number): SizeDistribution =>
  radius === undefined
    ? (flags.distribution ?? []).map((text) => parseDistribution(text))
    : { kind: 'discrete', radii: [radius], numbers: [1] };

/** For a job of so many populations, which also reads the files that `inputs` may name. */
export function studyOf(flags: RunFlags, populations: number, inputs: readonly string[] = []): Study {
  const { wavelength: wavelengths, medium, density, radar, sizeTolerance } = flags;
  const destination = destinationOf(flags, [...flags.index, ...(flags.distribution ?? []), ...inputs]);
  const defaults = destination ? MODEL_FILES[destination.format].defaults : {};
  const [angles, expansion] = [flags.angles ?? defaults.angles, flags.expansion ?? defaults.expansion];
  if (destination) {
    const listed = typeof angles === 'number' ? undefined : angles;
    requireWritable(destination, populations, {
      wavelengths,
      hasDensity: density !== undefined,
      angles: listed,
    });
  }
  const shared = { ...defaults, wavelengths, medium, density, radar, sizeTolerance, angles, expansion };
  return { shared, destination };
}

/** Prints the results, and then writes and draws them, so that no failure can lose them. */
export async function deliver<Result extends PopulationResult>(
  flags: OutputFlags & PlotFlags,
  results: readonly Result[],
  look: Look<Result>,
  destination?: Destination,
): Promise<void> {
  await printPopulations(flags, results, look, destination !== undefined);
  if (destination) printWarnings(writePopulation(destination.path, results, { format: destination.format }));
  if (flags.plot !== undefined)
    await (await import('./pictures.js')).writePopulationPicture(flags.plot, results, flags.plotKind);
}

/** Runs tasks that are nested as size and index, and delivers their results nested as size, wavelength and index. */
export async function runTasks<Result extends PopulationResult>(
  label: string,
  flags: RunFlags,
  tasks: readonly (readonly Task<Result>[])[],
  look: Look<Result>,
  destination?: Destination,
): Promise<Result[]> {
  const total = tasks.flat().length;
  const solved = tasks.map((): Result[][] => []);
  const nested = (): Result[] =>
    solved.flatMap(
      (spectra) => spectra[0]?.flatMap((_, at) => spectra.map((spectrum) => spectrum[at])) ?? [],
    );
  let done = 0;
  try {
    await withProgress(label, async (work) => {
      for (const [size, own] of tasks.entries())
        for (const task of own) solved[size].push(await task(portion(work, done / total, ++done / total)));
    });
  } catch (error) {
    if (solved[0].length === 0) throw error;
    await printPopulations(flags, nested(), look, false);
    printWarnings([`Only ${nested().length} results were finished.`]);
    throw error;
  }
  const results = nested();
  await deliver(flags, results, look, destination);
  return results;
}

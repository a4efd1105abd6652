import type { WorkOptions } from '../../kernels/work';
import type { IndexInput } from '../../materials/material';
import type { MmfOptions, MmfResult } from '../../mmf/types';
import { mmfPopulation, type MmfPopulationOptions, type MmfPopulationResult } from '../../populations/mmf';
import type { Layout } from '../common/output';
import { distributionOf, type RunFlags, runTasks, studyOf, type Task } from './run';

/** The aggregates that the command's own flags describe. */
interface Aggregates {
  readonly law: Pick<MmfPopulationOptions, 'fractalDimension' | 'prefactor' | 'cutoff' | 'threads'>;
  /** What measuring the law had to say. */
  readonly warnings: readonly string[];
  /** Without a `radius`, the flags' distribution gives the sizes. */
  readonly sizes: readonly { readonly monomerRadius: number; readonly radius?: number }[];
  readonly indices: readonly IndexInput[];
  /** The command's own answer for the one aggregate of size number `at`. */
  solve(
    at: number,
    light: WorkOptions & Pick<MmfOptions, 'wavelength' | 'index' | 'angles'>,
  ): Promise<MmfResult>;
  readonly layout: Layout<MmfResult>;
}

export async function runMmfPopulations(
  flags: RunFlags & { readonly shape?: string },
  aggregates: Aggregates,
): Promise<void> {
  const { law, sizes, indices } = aggregates;
  const { shared, destination } = studyOf(
    flags,
    sizes.length * indices.length,
    flags.shape ? [flags.shape] : [],
  );
  const tasks = sizes.map(({ monomerRadius, radius }, at) => {
    const options = { ...shared, ...law, monomerRadius, distribution: distributionOf(flags, radius) };
    return indices.map((index): Task<MmfPopulationResult> => async (work) => {
      const results: MmfPopulationResult[] = [];
      for (const result of await mmfPopulation({ ...work, ...options, index })) {
        const light = { wavelength: result.wavelength, index, angles: shared.angles, signal: work.signal };
        const own = radius === undefined ? {} : await aggregates.solve(at, light);
        results.push({ ...result, warnings: [...aggregates.warnings, ...result.warnings], ...own });
      }
      return results;
    });
  });
  await runTasks(
    'mmf',
    flags,
    tasks,
    {
      names: ({ index }) => ({ index }),
      evidence: ({ monomers, monomerRadius, phaseShift }) => ({ monomers, monomerRadius, phaseShift }),
      lone: flags.distribution ? undefined : (aggregates.layout as unknown as Layout<MmfPopulationResult>),
    },
    destination,
  );
}

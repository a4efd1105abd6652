import type { IndexInput } from '../../materials/material';
import type { ScatteringAngles } from '../../math/angles';
import { miePopulation, type MiePopulationResult } from '../../populations/mie';
import type { Layout } from '../common/output';
import type { Row } from '../common/tables';
import { distributionOf, type RunFlags, runTasks, studyOf, type Task } from './run';

interface Flags extends RunFlags {
  readonly radius?: number[];
  readonly core?: number[];
}

/** The command's own answer for one sphere, and how it shows it. */
interface Spheres<Sphere> {
  solve(
    radius: number,
    wavelength: number,
    indices: readonly IndexInput[],
    angles?: ScatteringAngles,
  ): Sphere;
  readonly names: (result: Pick<MiePopulationResult, 'index' | 'coreIndices'>) => Row;
  readonly layout: Layout<Sphere>;
}

export async function runMiePopulations<Sphere extends object>(
  flags: Flags,
  compositions: readonly IndexInput[][],
  spheres: Spheres<Sphere>,
): Promise<void> {
  const radii = flags.radius ?? [undefined];
  const { shared, destination } = studyOf(flags, radii.length * compositions.length);
  const tasks = radii.map((radius) => {
    const options = { ...shared, distribution: distributionOf(flags, radius), core: flags.core };
    return compositions.map((index): Task<MiePopulationResult> => async (work) => {
      const results = await miePopulation({ ...options, ...work, index });
      if (radius === undefined) return results;
      return results.map((result) => ({
        ...result,
        ...spheres.solve(radius, result.wavelength, index, shared.angles),
      }));
    });
  });
  const lone = flags.radius && (spheres.layout as unknown as Layout<MiePopulationResult>);
  await runTasks('mie', flags, tasks, { names: spheres.names, lone }, destination);
}

import { show } from '../../checks';
import type { DdaResult, IlluminationOptions } from '../../dda/types';
import { InputError } from '../../errors';
import { parseParticle } from '../../formats/shapes/spec';
import { formatBytes, memoryLimit } from '../../kernels/memory';
import { significant } from '../../math/numbers';
import { estimateDdaPopulation, prepareDdaPopulation } from '../../populations/dda';
import { duration } from '../../populations/dda-limit';
import type { DdaPopulationOptions, DdaPopulationResult, PopulationNode } from '../../populations/dda-types';
import type { MixedShape } from '../../populations/mixture';
import { MOST_EXTRA_WORK } from '../../populations/nodes';
import { checkpointedPoints } from '../../sweep/checkpoint';
import { indexColumns, type LatticeFlags, latticeJobs } from '../common/lattice';
import { compositionsFrom } from '../common/materials';
import { flagUnconverged, type Layout, printResults, printWarnings } from '../common/output';
import { parseNumber } from '../common/values';
import { RESULTS } from '../dda/layout';
import type { SolveFlags } from '../dda/solve';
import type { Look } from './layout';
import type { ShapePopulationFlags } from './options';
import { distributionOf, type RunFlags, runTasks, studyOf, type Task } from './run';

interface Flags extends RunFlags, LatticeFlags, ShapePopulationFlags, SolveFlags {
  readonly dryRun?: boolean;
}

type Light = Pick<IlluminationOptions, 'orientation' | 'polarization'>;

function mixedShape(text: string): MixedShape {
  const [, shape, share, percent] = /^(.+)@([^@%]+)(%?)\s*$/s.exec(text) ?? [];
  if (shape === undefined)
    throw new InputError(`--mix takes a shape and its share, such as spheroid:0.5@0.3; got ${show(text)}.`);
  return {
    particle: parseParticle(shape),
    share: parseNumber('A share of --mix', share) / (percent ? 100 : 1),
  };
}

function lookOf(isLone: boolean): Look<DdaPopulationResult> {
  // A lone particle's result holds all that `dda` gives.
  const whole = (result: DdaPopulationResult): DdaResult => result as DdaPopulationResult & DdaResult;
  return {
    names: (result) => indexColumns(whole(result)),
    evidence: ({ dipoles, mkd, residual, converged }) => ({ dipoles, mkd, residual, converged }),
    ...(isLone && { lone: RESULTS as unknown as Layout<DdaPopulationResult> }),
  };
}

/** A job that takes longer than this says so before it starts. */
const LONG_SECONDS = 600;

const totalSeconds = (nodes: readonly PopulationNode[]): number =>
  nodes.reduce((sum, { seconds }) => sum + seconds, 0);

function costNote(flags: Flags, nodes: readonly PopulationNode[]): string {
  const peak = formatBytes(nodes.reduce((most, { memory }) => Math.max(most, memory), 0));
  const mayRefine = flags.distribution?.some((text) => !/^\s*discrete:/i.test(text));
  const more = mayRefine
    ? ` The size integral may add radii, for up to ${MOST_EXTRA_WORK} times that work.`
    : '';
  const solves = nodes.length === 1 ? 'The solve takes' : `The ${nodes.length} solves take`;
  return `${solves} about ${duration(totalSeconds(nodes))} and up to ${peak}.${more}\n`;
}

async function forecast(flags: Flags, populations: readonly DdaPopulationOptions[]): Promise<void> {
  const nodes = populations.flatMap(estimateDdaPopulation);
  await printResults(flags, nodes, {
    summary: (node) => {
      const { radius, wavelength, shape, dipoles, box, spacing, mkd, memory, seconds } = node;
      return {
        ...{ radius, wavelength, shape: flags.mix && shape, dipoles, box: box.join(' x '), spacing, mkd },
        ...{
          memory: flags.csv ? memory : formatBytes(memory),
          fits: memory <= memoryLimit(),
          seconds: flags.csv ? seconds : significant(seconds, 2),
        },
      };
    },
  });
  process.stderr.write(costNote(flags, nodes));
  try {
    for (const options of populations) await prepareDdaPopulation(options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    printWarnings([error.message]);
  }
}

export async function runDdaPopulations(flags: Flags, light: Light): Promise<void> {
  const { canting, elevation, spheresAbove } = flags;
  const mix = flags.mix?.map(mixedShape);
  // The size and the wavelength are the population's to choose; all other options of the lattice go through.
  const [first] = latticeJobs({ ...flags, shape: mix ? 'sphere' : flags.shape, radius: undefined });
  const lattice = Object.fromEntries(
    Object.entries(first).filter(([name]) => !['particle', 'radius', 'wavelength'].includes(name)),
  );
  const radii = flags.distribution
    ? [undefined]
    : (flags.radius ?? [mix ? undefined : first.particle.radius]);
  if (!flags.distribution && radii[0] === undefined)
    throw new InputError('Give the size: --radius or --distribution.');
  const compositions = compositionsFrom(flags);
  const { shared, destination } = studyOf(
    flags,
    radii.length * compositions.length,
    flags.mix ?? [flags.shape],
  );
  if (destination && light.orientation !== 'average') {
    throw new InputError(
      `A ${destination.format} file describes particles in random orientation; aligned ones have no such matrix. ` +
        `Use --average.`,
    );
  }
  const common = {
    ...lattice,
    ...shared,
    ...light,
    canting,
    elevation,
    spheresAbove,
    ...(mix ? { mix } : { particle: first.particle }),
  };
  const populations = radii.map((radius) => {
    const distribution = distributionOf(flags, radius);
    return compositions.map((index): DdaPopulationOptions => ({ ...common, distribution, index }));
  });
  if (flags.dryRun) return forecast(flags, populations.flat());

  // A bad population should not wait for the hours that those before it take.
  const tasks = populations.map((): Task<DdaPopulationResult>[] => []);
  for (const [size, own] of populations.entries()) {
    for (const options of own) {
      const solve = await prepareDdaPopulation(options);
      tasks[size].push((work) =>
        solve((jobs, share) => checkpointedPoints(jobs, share, flags.checkpoint), {
          ...work,
          threads: flags.threads,
        }),
      );
    }
  }
  const nodes = populations.flat().flatMap(estimateDdaPopulation);
  if (totalSeconds(nodes) > LONG_SECONDS) process.stderr.write(costNote(flags, nodes));
  const isLone = !flags.distribution && !mix && spheresAbove === undefined;
  flagUnconverged(await runTasks('dda', flags, tasks, lookOf(isLone), destination));
}

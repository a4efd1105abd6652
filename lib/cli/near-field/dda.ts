// Near fields and forces for the `dda` command.

import { estimateDda } from '../../dda/dda';
import type { DdaResult, DdaSeriesOptions } from '../../dda/types';
import { InputError } from '../../errors';
import { quietly, type WorkOptions } from '../../kernels/work';
import { checkedOrientations } from '../../tmatrix/orientations';
import type { Layout } from '../common/output';
import { solve, type SolveFlags } from '../dda/solve';
import { LONE_PARTICLE } from './lone';
import { nearFieldBytes } from './memory';
import type { NearFieldFlags } from './options';
import { PERIODIC_TARGET } from './periodic';
import { fieldReporter, withNearFields } from './report';
import type { FieldScene } from './scene';

/** The first that claims a job serves it. */
const SCENES: readonly FieldScene[] = [LONE_PARTICLE, PERIODIC_TARGET];

/** The moments of each cell were only the means to the field, and would swamp the output. */
function withoutCells<Part>(part: Part): Part {
  if (Array.isArray(part)) return part.map(withoutCells) as Part;
  if (typeof part !== 'object' || part === null || ArrayBuffer.isView(part)) return part;
  const kept = Object.entries(part).filter(([key]) => key !== 'fields' && key !== 'lattice');
  return Object.fromEntries(kept.map(([key, value]) => [key, withoutCells(value)])) as Part;
}

export function solveWithFields(
  flags: NearFieldFlags & SolveFlags,
  jobs: readonly DdaSeriesOptions[],
  layout: Layout<DdaResult>,
): Promise<void> {
  const [{ source, polarization, orientation }] = jobs;
  const scene = SCENES.find((each) => each.claims(jobs[0]));
  if (!scene || (flags.force && !scene.withLoads))
    throw new InputError(
      `${scene ? '--force' : '--field or --force'} is not available for this kind of target.`,
    );
  const wave = source
    ? undefined
    : polarization === 'circular'
      ? polarization
      : (flags.fieldPolarization ?? 'x');
  const turns = orientation === 'average' ? 1 : checkedOrientations(orientation).count;
  const perJob = jobs[0].indices.length;
  const report = fieldReporter(flags, jobs.length * perJob * turns, wave);
  const finish = async (position: number, results: DdaResult[], whole: WorkOptions): Promise<DdaResult[]> => {
    const job = jobs[position];
    const work = { ...quietly(whole), threads: job.threads };
    const finished: DdaResult[] = [];
    for (const [at, result] of results.entries()) {
      const loaded = (flags.force && (await scene.withLoads?.(job, result, work))) || result;
      const fields = flags.field ? scene.fieldsOf(job, result, wave) : [];
      finished.push(await report(withoutCells(loaded), fields, (position * perJob + at) * turns, work));
    }
    return finished;
  };
  const bytes = (): number =>
    jobs.reduce((most, job) => Math.max(most, nearFieldBytes(flags, job, estimateDda(job))), 0);
  return solve(flags, jobs, withNearFields(flags, layout), { finish, bytes });
}

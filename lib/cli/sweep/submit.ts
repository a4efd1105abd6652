import { resolve } from 'node:path';
import type { SweepJob } from '../../sweep/job';
import { mergeSweep, planFor, unfinished } from '../../sweep/run';
import { quote } from '../../sweep/slurm';
import { Store } from '../../sweep/store';
import { mergeBytes } from '../../sweep/table';
import { printNote } from '../common/output';
import { dispatch, PROGRAM, resourcesFrom, type SlurmFlags } from '../common/slurm';

/** Submits what is left of a job, or prints the script that would. `jobWords` make a task read the same job. */
export async function submitSweep(
  job: SweepJob,
  jobWords: readonly string[],
  flags: SlurmFlags & { readonly out: string },
): Promise<void> {
  const resources = await resourcesFrom(flags);
  const out = resolve(flags.out);
  const store = new Store(out);
  const plan = await planFor(job, store);
  await (flags.printScript ? store.check(plan.layout) : store.open(plan.layout));
  const status = await store.status(plan.layout);
  const all = plan.pieces();
  const pieces = unfinished(plan, all, status);
  if (pieces.length === 0) {
    if (!flags.printScript) await mergeSweep(out);
    return printNote('Every point is done; there is nothing to submit.');
  }
  const shardCount = Math.min(all.length, resources.mostTasks);
  const submission = {
    ...resources,
    name: 'sweep',
    taskCommand: [...PROGRAM, 'sweep', 'run', ...jobWords, '--out', out],
    mergeCommand: [...PROGRAM, 'sweep', 'merge', out],
    byHand: '"wavescatter sweep merge"',
    logFolder: `${out}.logs`,
    shardCount,
    shards: [...new Set(pieces.map(({ number }) => number % shardCount))].sort((a, b) => a - b),
    taskBytes: plan.peakMemory(pieces, resources.cpus ?? 1),
    mergeBytes: mergeBytes(status.length, plan.layout.axes.orientations),
  };
  const next = `Progress: wavescatter sweep summary ${quote(out)}`;
  await dispatch(flags, submission, { what: `${pieces.length} pieces`, next });
}

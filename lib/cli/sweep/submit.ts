import { resolve } from 'node:path';
import { LONG_SECONDS } from '../../sweep/blocks';
import { DDA_POINTS } from '../../sweep/checkpoint';
import type { SweepJob } from '../../sweep/job';
import { mergeSweep, planFor, unfinished } from '../../sweep/run';
import { shardingFor } from '../../sweep/shards';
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
  const missing = new Map(pieces.map((piece) => [piece.number, piece]));
  const fieldsOf = (number: number): number => {
    const { seconds, fields } = DDA_POINTS.forecast(
      plan.solverOptions(missing.get(number) ?? all[number]),
      1,
    );
    return seconds < LONG_SECONDS ? 1 : fields();
  };
  // Pieces are divided only if more tasks than pieces are asked for.
  const most = Math.min(resources.mostTasks, flags.tasks ?? all.length);
  const sharding = shardingFor(all.length, [...missing.keys()], most, fieldsOf);
  const run = [...PROGRAM, 'sweep', 'run', ...jobWords, '--out', out];
  const taskBytes = plan.peakMemory(pieces, resources.cpus ?? 1);
  const tableBytes = mergeBytes(status.length, plan.layout.axes.orientations);
  const whole = {
    taskCommand: run,
    mergeCommand: [...PROGRAM, 'sweep', 'merge', out],
    byHand: '"wavescatter sweep merge"',
    mergeBytes: tableBytes,
  };
  const divided = {
    taskCommand: [...run, '--divide'],
    mergeCommand: run,
    mergeSolves: true,
    byHand: 'the same command without --slurm',
    mergeBytes: Math.max(taskBytes, tableBytes),
  };
  const submission = {
    ...{ ...resources, ...sharding, name: 'sweep', logFolder: `${out}.logs`, taskBytes },
    ...(sharding.shardCount > all.length ? divided : whole),
  };
  const next = `Progress: wavescatter sweep summary ${quote(out)}`;
  await dispatch(flags, submission, { what: `${pieces.length} pieces`, next });
}

import { join, resolve } from 'node:path';
import { integer } from '../../checks';
import { InputError } from '../../errors';
import type { SweepJob } from '../../sweep/job';
import { Plan } from '../../sweep/plan';
import { mergeSweep, unfinished } from '../../sweep/run';
import { arrayLimit, quote, slurmScript, submit } from '../../sweep/slurm';
import { Store } from '../../sweep/store';
import { mergeBytes } from '../../sweep/table';

export interface SlurmFlags {
  readonly out: string;
  readonly threads?: number;
  readonly partition?: string;
  readonly time?: string;
  readonly sbatch?: string[];
  readonly tasks?: number;
  readonly printScript?: boolean;
}

/** The tasks run the same Node.js and the same copy of wavescatter as this process. */
const SWEEP = [process.execPath, join(__dirname, '../../../bin/wavescatter.js'), 'sweep'];

/** `--sbatch` takes one option, whose value may follow an = or a space. */
const sbatchWords = (option: string): string[] => /^(-[\w-]+) +(.*)$/s.exec(option)?.slice(1) ?? [option];

/** Submits what is left of a job, or prints the script that would. `jobWords` make a task read the same job. */
export async function submitSweep(
  job: SweepJob,
  jobWords: readonly string[],
  flags: SlurmFlags,
): Promise<void> {
  const { partition, time, printScript } = flags;
  const cpus = flags.threads === undefined ? undefined : integer('--threads', flags.threads, 1);
  const mostTasks = flags.tasks === undefined ? Infinity : integer('--tasks', flags.tasks, 1);
  const extra = (flags.sbatch ?? []).flatMap(sbatchWords);
  if (extra.some((word) => /^(-a|--array)/.test(word))) {
    throw new InputError('The sweep sets --array itself. Limit the number of tasks with --tasks.');
  }
  const out = resolve(flags.out);
  const plan = new Plan(job);
  const store = new Store(out);
  await (printScript ? store.check(plan.layout) : store.open(plan.layout));
  const status = await store.status(plan.layout);
  const all = plan.pieces();
  const pieces = unfinished(plan, all, status);
  if (pieces.length === 0) {
    if (!printScript) await mergeSweep(out);
    process.stderr.write('Every point is done; there is nothing to submit.\n');
    return;
  }
  const shardCount = Math.min(all.length, mostTasks, await arrayLimit());
  const shards = [...new Set(pieces.map(({ number }) => number % shardCount))].sort((a, b) => a - b);
  const script = slurmScript({
    taskCommand: [...SWEEP, 'run', ...jobWords, '--out', out],
    mergeCommand: [...SWEEP, 'merge', out],
    logFolder: `${out}.logs`,
    shardCount,
    shards,
    taskBytes: plan.peakMemory(pieces, cpus ?? 1),
    mergeBytes: mergeBytes(status.length, plan.layout.axes.orientations),
    ...{ cpus, partition, time, extra },
  });
  if (printScript) {
    process.stdout.write(script);
    return;
  }
  const { array, merge, notes } = await submit(script);
  if (notes) process.stderr.write(`${notes}\n`);
  process.stdout.write(
    `Submitted ${pieces.length} pieces as array ${array} of ${shards.length} tasks; job ${merge} merges them.\n` +
      `Logs: ${out}.logs\nProgress: wavescatter sweep summary ${quote(out)}\n`,
  );
}

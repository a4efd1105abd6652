// --checkpoint, and the shards and Slurm arrays that fill one.

import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors';
import { Checkpoint, type PointKind } from '../../sweep/checkpoint';
import type { PointJob } from '../../sweep/identity';
import { type OutputFlags, printNote } from './output';
import { withProgress } from './progress';
import { addSlurmOptions, dispatch, isOnSlurm, ownCommand, resourcesFrom, type SlurmFlags } from './slurm';

export interface CheckpointFlags extends SlurmFlags, OutputFlags {
  readonly checkpoint?: string;
}

export function addCheckpointOptions(command: Command): Command {
  command.option('--checkpoint <folder>', 'keep finished work there; the same command then resumes');
  return addSlurmOptions(command).hook('preAction', () => {
    const flags = command.opts<CheckpointFlags>();
    if ((isOnSlurm(flags) || flags.shard) && flags.checkpoint === undefined)
      throw new InputError(
        '--slurm and --shard need --checkpoint, a folder in which the tasks leave their work.',
      );
  });
}

async function submitPoints<Job extends PointJob>(
  flags: CheckpointFlags,
  checkpoint: Checkpoint<Job, unknown>,
  missing: readonly number[],
  finishingBytes: number,
): Promise<void> {
  const resources = await resourcesFrom(flags);
  const folder = resolve(checkpoint.folder);
  const results = join(folder, `results.${flags.json ? 'json' : flags.csv ? 'csv' : 'txt'}`);
  const bytes = checkpoint.peakMemory(missing, resources.cpus ?? 1);
  if (!flags.printScript) checkpoint.open();
  const submission = {
    ...resources,
    ...checkpoint.shardsFor(missing, resources.mostTasks),
    name: process.argv[2],
    directory: process.cwd(),
    taskCommand: ownCommand(),
    // The command itself merges, and solves whatever a task has left undone.
    mergeCommand: ownCommand(),
    mergeSolves: true,
    mergeOutput: results,
    byHand: 'the same command without --slurm',
    logFolder: join(folder, 'logs'),
    taskBytes: bytes,
    mergeBytes: bytes + finishingBytes,
  };
  const what = `${missing.length} ${missing.length === 1 ? 'point' : 'points'}`;
  await dispatch(flags, submission, { what, next: `Results: ${results}` });
}

/** Does what `--shard` or `--slurm` asks. False means that the command is to go on, and print the results itself. */
export async function distributed<Job extends PointJob, Result>(
  flags: CheckpointFlags,
  kind: PointKind<Job, Result>,
  jobs: readonly Job[],
  finishingBytes: () => number = () => 0,
): Promise<boolean> {
  const { shard } = flags;
  if (flags.checkpoint === undefined || !(shard || isOnSlurm(flags))) return false;
  const checkpoint = new Checkpoint(kind, jobs, flags.checkpoint);
  if (shard) {
    await withProgress('shard', (work) => checkpoint.solveShard(shard[0] - 1, shard[1], work));
    printNote(
      `Share ${shard.join('/')} is kept. The same command without --shard merges and prints the results.`,
    );
    return true;
  }
  const missing = checkpoint.missing();
  if (missing.length > 0) await submitPoints(flags, checkpoint, missing, finishingBytes());
  else printNote('Every point is done; there is nothing to submit.');
  return missing.length > 0 || Boolean(flags.printScript);
}

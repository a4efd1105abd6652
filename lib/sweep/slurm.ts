import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { WavescatterError } from '../errors';
import type { Sharding } from './shards';

const run = (program: string, words: string[], timeout = 0): Promise<{ stdout: string; stderr: string }> =>
  promisify(execFile)(program, words, { timeout });

/** Slurm's default limit on an array; more tasks than this only load the scheduler. */
const MOST_TASKS = 1000;
/** Node.js, the HDF5 library and the native code, before any work. */
const BASE_BYTES = 500e6;
/** The solver takes a slower route when its estimate is close to what it has been given. */
const MEMORY_MARGIN = 1.5;
const GRANTED_THREADS = '--threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"';

/** Work that is divided into shards, as Slurm sees it. */
export interface Submission extends Sharding {
  /** Of the command. */
  readonly name: string;
  /** Where the commands run, if they name relative paths. */
  readonly directory?: string;
  /** The words that do the work, to which a shard and a thread count are added. */
  readonly taskCommand: readonly string[];
  readonly mergeCommand: readonly string[];
  /** Whether the merge solves too, and so gets the threads of a task. */
  readonly mergeSolves?: boolean;
  /** The file for what the merge prints, in place of its log. */
  readonly mergeOutput?: string;
  /** What a user would run to merge. */
  readonly byHand: string;
  readonly logFolder: string;
  readonly taskBytes: number;
  readonly mergeBytes: number;
  readonly cpus?: number;
  readonly partition?: string;
  readonly time?: string;
  /** Words for sbatch. They come last, so they override ours. */
  readonly extra: readonly string[];
}

/** One word of a POSIX shell, with nothing in it left to expand. */
export const quote = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** 0, 1, 2, 5 as `0-2,5`. */
function ranges(ascending: readonly number[]): string {
  const firsts = ascending.filter((value, i) => ascending[i - 1] !== value - 1);
  const lasts = ascending.filter((value, i) => ascending[i + 1] !== value + 1);
  return firsts.map((first, i) => (first === lasts[i] ? first : `${first}-${lasts[i]}`)).join(',');
}

/** The most tasks that an array may have, given the output of `scontrol show config`. */
export function arrayLimitIn(configuration: string): number {
  const stated = [/^MaxArraySize\s*=\s*(\d+)/m, /^SchedulerParameters\b.*\bmax_array_tasks=(\d+)/m].map(
    (pattern) => Number(pattern.exec(configuration)?.[1] ?? Infinity),
  );
  const limit = Math.min(MOST_TASKS, ...stated);
  if (limit > 0) return limit;
  throw new WavescatterError('IO_FAILED', 'This cluster allows no job arrays. Submit jobs with --shard i/n.');
}

/** Away from a cluster Slurm's default stands in, so that a script can be written anywhere. */
export async function arrayLimit(): Promise<number> {
  const asked = run('scontrol', ['show', 'config'], 30_000);
  return arrayLimitIn((await asked.catch(() => ({ stdout: '' }))).stdout);
}

/** A shell function that submits `command` and prints the job's number. */
function submitter(name: string, options: readonly string[], command: string, directory?: string): string {
  const body = `${directory === undefined ? '' : `cd ${quote(directory)} && `}exec ${command}`;
  let end = 'END';
  while (body.includes(end)) end += '_';
  const words = ['sbatch --parsable', ...options].join(' \\\n    ');
  return `${name}() {\n  ${words} <<'${end}'\n#!/bin/sh\n${body}\n${end}\n}`;
}

/** The shell script that submits the array and the job that merges after it, and prints their numbers. */
export function slurmScript(submission: Submission): string {
  const { directory, mergeSolves, mergeOutput, logFolder, cpus, partition, time, extra } = submission;
  // sbatch refuses --mem beside the other ways of asking for memory.
  const memoryGiven = extra.some((word) => /^--mem(-per-|=|$)/.test(word));
  const options = (name: string, log: string, bytes: number): string[] => [
    `--job-name=wavescatter-${name}`,
    `--output=${log}`,
    ...(memoryGiven ? [] : [`--mem=${Math.ceil((BASE_BYTES + MEMORY_MARGIN * bytes) / 2 ** 20)}M`]),
    ...(partition === undefined ? [] : [`--partition=${partition}`]),
    ...(time === undefined ? [] : [`--time=${time}`]),
  ];
  // In a log's name % starts a pattern, and a backslash turns all patterns off.
  const logs = logFolder.includes('\\') ? '' : `${logFolder.replaceAll('%', '%%')}/`;
  const cpuOptions = cpus === undefined ? [] : [`--cpus-per-task=${cpus}`];
  const arrayOptions = [
    ...options(submission.name, `${logs}task-%A-%a.log`, submission.taskBytes),
    `--array=${ranges(submission.shards)}`,
    ...cpuOptions,
    ...extra,
  ];
  const mergeOptions = [
    ...options('merge', `${logs}merge-%j.log`, submission.mergeBytes),
    ...(mergeSolves ? cpuOptions : []),
    ...extra,
  ];
  const task = [
    ...submission.taskCommand.map(quote),
    `--shard "$((SLURM_ARRAY_TASK_ID + 1))/${submission.shardCount}"`,
    GRANTED_THREADS,
  ];
  const merge = [
    ...submission.mergeCommand.map(quote),
    ...(mergeSolves ? [GRANTED_THREADS] : []),
    ...(mergeOutput === undefined ? [] : ['>', quote(mergeOutput)]),
  ];
  return [
    '#!/bin/sh',
    `# Submits the unfinished part of a wavescatter ${submission.name} job. Run it with sh, not with sbatch.`,
    'set -e',
    submitter('submit_array', arrayOptions.map(quote), task.join(' '), directory),
    submitter(
      'submit_merge',
      [...mergeOptions.map(quote), '--dependency="afterany:$1"'],
      merge.join(' '),
      directory,
    ),
    `mkdir -p ${quote(logFolder)}`,
    'array=$(submit_array)',
    'echo "$array"',
    'submit_merge "${array%%;*}"',
    '',
  ].join('\n');
}

/** Runs a script of `slurmScript`. */
export async function submit(
  script: string,
  byHand: string,
): Promise<{ array: string; merge: string; notes: string }> {
  const numbers = (output: string): string[] => output.match(/^\d+/gm) ?? [];
  try {
    const { stdout, stderr } = await run('/bin/sh', ['-c', script]);
    const [array, merge] = numbers(stdout);
    return { array, merge, notes: stderr.trim() };
  } catch (cause) {
    const { code, stdout = '', stderr = '' } = cause as { code?: unknown; stdout?: string; stderr?: string };
    const [array] = numbers(stdout);
    const message =
      code === 127
        ? 'sbatch was not found. Run this on a Slurm login node, or use --shard with another scheduler.'
        : array === undefined
          ? `Slurm did not take the array: ${stderr.trim()}`
          : `Array ${array} is queued, but Slurm did not take the job that merges: ${stderr.trim()}\n` +
            `Run ${byHand} once the array has ended.`;
    throw new WavescatterError('IO_FAILED', message, { cause });
  }
}

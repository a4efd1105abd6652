// The options that send work to Slurm, the same for every command.

import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { integer, show } from '../../checks';
import { InputError } from '../../errors';
import { mostThreads } from '../../kernels/work';
import { arrayLimit, slurmScript, type Submission, submit } from '../../sweep/slurm';
import { printNote, printWarnings } from './output';
import { print } from './stdout';
import { asNumber, collect } from './values';

export interface SlurmFlags {
  readonly threads?: number;
  readonly shard?: [number, number];
  readonly slurm?: boolean;
  readonly printScript?: boolean;
  readonly partition?: string;
  readonly time?: string;
  readonly tasks?: number;
  readonly sbatch?: string[];
}

/** The tasks run the same Node.js and the same copy of wavescatter as this process. */
export const PROGRAM = [process.execPath, join(__dirname, '../../../bin/wavescatter.js')];

export const isOnSlurm = (flags: SlurmFlags): boolean => Boolean(flags.slurm || flags.printScript);

function parseShard(text: string): [number, number] {
  const [, own, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).map(Number);
  if (own >= 1 && own <= count) return [own, count];
  throw new InputError(`--shard takes i/n with i from 1 to n, such as 3/8; got ${show(text)}.`);
}

const slurmOptions = (): Option[] => [
  new Option('--slurm', 'submit the unfinished work as a job array, and a job that merges it'),
  new Option('--print-script', 'print the shell script that --slurm would run'),
  new Option('--partition <name>', 'for sbatch'),
  new Option('--time <limit>', 'for sbatch; it applies to each task'),
  new Option('--tasks <n>', "at most this many tasks (default: the cluster's limit, up to 1000)").argParser(
    asNumber('--tasks'),
  ),
  new Option('--sbatch <option>', 'one more option, such as --sbatch=--account=lab; repeatable').argParser(
    collect,
  ),
];

export function addSlurmOptions(command: Command): Command {
  command.addOption(
    new Option('--shard <i/n>', 'compute only share i of n, counted from 1; merge afterwards')
      .argParser(parseShard)
      .conflicts(['slurm', 'printScript']),
  );
  for (const option of slurmOptions()) command.addOption(option);
  return command.hook('preAction', () => {
    const flags = command.opts<SlurmFlags>();
    if (!isOnSlurm(flags) && (flags.partition ?? flags.time ?? flags.sbatch ?? flags.tasks) !== undefined)
      throw new InputError('--partition, --time, --sbatch and --tasks need --slurm.');
    warnOfIdleThreads(flags.threads);
  });
}

export function warnOfIdleThreads(threads = 1): void {
  const most = mostThreads(threads);
  if (threads <= most) return;
  printWarnings([
    `This OpenBLAS serves at most ${most} threads in one process, so --threads ${threads} counts as ${most}. ` +
      `Run several shards to use more.`,
  ]);
}

/** This process's command line, less the options that submit it. */
export function ownCommand(words: readonly string[] = process.argv.slice(2)): string[] {
  const [options, kept] = [slurmOptions(), [...PROGRAM]];
  for (let at = 0; at < words.length; at++) {
    const option = options.find(({ long }) => long === words[at].split('=')[0]);
    if (!option) kept.push(words[at]);
    else if (option.required && !words[at].includes('=')) at++;
  }
  return kept;
}

/** `--sbatch` takes one option, whose value may follow an = or a space. */
const sbatchWords = (option: string): string[] => /^(-[\w-]+) +(.*)$/s.exec(option)?.slice(1) ?? [option];

export interface Resources extends Pick<Submission, 'cpus' | 'partition' | 'time' | 'extra'> {
  readonly mostTasks: number;
}

/** What the flags ask of the cluster. No task reserves CPUs that it could not use. */
export async function resourcesFrom(flags: SlurmFlags): Promise<Resources> {
  const { partition, time, threads } = flags;
  const cpus =
    threads === undefined ? undefined : Math.min(integer('--threads', threads, 1), mostThreads(threads));
  const tasks = flags.tasks === undefined ? Infinity : integer('--tasks', flags.tasks, 1);
  const extra = (flags.sbatch ?? []).flatMap(sbatchWords);
  if (extra.some((word) => /^(-a|--array)/.test(word))) {
    throw new InputError('wavescatter sets --array itself. Limit the number of tasks with --tasks.');
  }
  return { cpus, partition, time, extra, mostTasks: Math.min(tasks, await arrayLimit()) };
}

/** Submits the array and its merge, or prints the script that would. `what` and `next` are for the report. */
export async function dispatch(
  flags: SlurmFlags,
  submission: Submission,
  { what, next }: { what: string; next: string },
): Promise<void> {
  const script = slurmScript(submission);
  if (flags.printScript) return print(script);
  const { array, merge, notes } = await submit(script, submission.byHand);
  if (notes) printNote(notes);
  await print(
    `Submitted ${what} as array ${array} of ${submission.shards.length} tasks; job ${merge} merges them.\n` +
      `Logs: ${submission.logFolder}\n${next}\n`,
  );
}

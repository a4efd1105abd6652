import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { POLARIZABILITIES } from '../../dda/types';
import { FileError, InputError } from '../../errors';
import { requireWritablePath, writeFileAtomic } from '../../formats/atomic';
import { isHdf5 } from '../../formats/hdf5/read';
import type { SweepJob } from '../../sweep/job';
import { readSweepJob } from '../../sweep/job-file';
import { mergeSweep, readSweep, reportOn, sweep, type SweepReport } from '../../sweep/run';
import { EXIT } from '../exit';
import { addExamples } from '../common/options';
import { printWarnings, toJson } from '../common/output';
import { addPlotOptions, type PlotFlags, plotResults } from '../common/pictures';
import { withProgress } from '../common/progress';
import { addSlurmOptions, isOnSlurm, type SlurmFlags } from '../common/slurm';
import { print } from '../common/stdout';
import { formatRecord } from '../common/tables';
import { asNumber } from '../common/values';
import { pointsToDraw } from './picture';
import { submitSweep } from './submit';
import { csvChunks, isOtherFile, summaryRow } from './views';

/** Options that override the job's keys; a block-DDA_Py file has no place for them. */
const OVERRIDES = {
  polarizability: '--polarizability',
  tolerance: '--tolerance',
  maxIterations: '--max-iterations',
  dpl: '--dpl',
  resolution: '--resolution',
  accuracy: '--accuracy',
  singleLattice: '--single-lattice',
} as const;
type Override = keyof typeof OVERRIDES;

interface RunFlags extends SlurmFlags, PlotFlags, Pick<SweepJob, Override> {
  readonly out: string;
  readonly divide?: boolean;
  readonly json?: boolean;
}

async function finish({ points, computed, messages }: SweepReport, json?: boolean): Promise<void> {
  printWarnings(messages);
  await print(
    json
      ? `${toJson({ points, computed, messages })}\n`
      : formatRecord({ ...points, 'computed now': computed }),
  );
  if (points.failed > 0 || points.pending > 0) process.exitCode = EXIT.failed;
  else if (points['not converged'] > 0) process.exitCode = EXIT.notConverged;
  if (process.exitCode)
    process.stderr.write('Some points are not done. Running the sweep again tries only those.\n');
}

async function run(path: string, flags: RunFlags): Promise<void> {
  const { out, shard, divide, threads } = flags;
  const onSlurm = isOnSlurm(flags);
  if (flags.plot && (onSlurm || shard)) {
    throw new InputError('--plot needs the whole sweep. Once it is merged, use wavescatter plot.');
  }
  const overridden = (Object.keys(OVERRIDES) as Override[]).filter((key) => flags[key] !== undefined);
  const overrides = Object.fromEntries(overridden.map((key) => [key, flags[key]]));
  const job = { ...(await readSweepJob(path)), ...overrides };
  // A pipe cannot be read twice, and the job of an HDF5 file is plain data.
  const source = statSync(path).isFile() && !isHdf5(path) ? { path, overrides } : undefined;
  if (onSlurm) {
    const words = overridden.flatMap((key) =>
      flags[key] === true ? [OVERRIDES[key]] : [OVERRIDES[key], String(flags[key])],
    );
    return submitSweep(job, [resolve(path), ...words], flags);
  }
  try {
    const report = await withProgress('sweep', (work) =>
      sweep(job, { out, shard, divide, source, ...work, threads }),
    );
    // A share of the blocks leaves every point pending, and that is no fault.
    if (!divide) await finish(report, flags.json);
  } catch (error) {
    if (!(error instanceof InputError))
      process.stderr.write('What was finished is kept; the same command resumes.\n');
    throw error;
  }
  if (flags.plot) await plotResults(flags, await pointsToDraw(out));
}

async function summarise(path: string, { json }: { json?: boolean }): Promise<void> {
  const table = await readSweep(path);
  const { points, messages } = reportOn(table);
  printWarnings(messages);
  const job: unknown = table.job ? JSON.parse(table.job) : undefined;
  await print(json ? `${toJson({ points, job, messages })}\n` : formatRecord(summaryRow(table)));
}

async function exportCsv(
  path: string,
  { out, means = false }: { out?: string; means?: boolean },
): Promise<void> {
  if (out !== undefined && isOtherFile(out)) {
    throw new FileError(
      out,
      'exists and is not an export of a sweep, so it is left alone. Choose another name.',
    );
  }
  if (out !== undefined) requireWritablePath(out);
  const chunks = csvChunks(await readSweep(path), means);
  if (out !== undefined) return writeFileAtomic(out, chunks);
  await print(chunks);
}

export function register(program: Command): void {
  const parent = program.command('sweep').description('Fill a resumable grid of DDA solves, stored in HDF5');
  const runner = parent
    .command('run', { isDefault: true })
    .description('Compute or resume a job; the word "run" may be left out')
    .argument('<job>', 'a YAML or JSON job, or an HDF5 file of block-DDA_Py')
    .requiredOption('--out <file.h5>', 'the result')
    .addOption(new Option('--polarizability <name>', "overrides the job's").choices(POLARIZABILITIES))
    .option('--tolerance <residual>', "overrides the job's", asNumber('--tolerance'))
    .option('--max-iterations <n>', "overrides the job's", asNumber('--max-iterations'))
    .option('--dpl <cells>', "overrides the job's", asNumber('--dpl'))
    .option('--resolution <cells>', "overrides the job's", asNumber('--resolution'))
    .option('--accuracy <error>', "overrides the job's", asNumber('--accuracy'))
    .option('--single-lattice', 'solve one lattice for each point, with no estimate of the error')
    .option('--threads <n>', 'on Slurm, the CPUs of each task', asNumber('--threads'))
    .addOption(new Option('--divide', 'shards divide the blocks of each piece').hideHelp())
    .option('--json', 'print the report as JSON')
    .action(run);
  parent
    .command('merge')
    .description('Move the pieces that shards have finished into the result')
    .argument('<result>')
    .option('--json', 'print the report as JSON')
    .action(async (path: string, { json }: { json?: boolean }) => finish(await mergeSweep(path), json));
  parent
    .command('summary')
    .description('Show the axes of a result and how far it is, even while it runs')
    .argument('<result>')
    .option('--json', 'print JSON')
    .action(summarise);
  parent
    .command('export')
    .description('Write a result as CSV, with a row for each orientation')
    .argument('<result>')
    .option('--means', 'a row for each point, averaged over its orientations')
    .option('--out <file.csv>', 'default: standard output')
    .action(exportCsv);
  const examples = [
    'sweep job.yaml --out table.h5',
    'sweep job.yaml --out table.h5 --slurm --partition short --time 2:00:00 --threads 8',
    'sweep job.yaml --out table.h5 --shard 3/8',
  ];
  addExamples(addPlotOptions(addSlurmOptions(runner)), ...examples);
  addExamples(parent, ...examples, 'sweep export table.h5 --means --out table.csv', 'sweep run --help');
}

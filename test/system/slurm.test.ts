import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTMatrices } from '../../lib/formats/tmatrix/read';
import { sweepPoint } from '../../lib/sweep/points';
import { readSweep } from '../../lib/sweep/run';
import { expectSectionsNear } from '../dda/helpers';
import { expectSameTable, scratch, writeJob } from '../sweep/support';
import { BIN, wavescatter } from '../wavescatter';
import { PrivateSlurm } from './private-slurm';

const newFolder = scratch();
const slurm = new PrivateSlurm();
beforeAll(() => slurm.start({ MaxArraySize: 3 }));
afterAll(() => slurm.stop());

const submit = (job: string, out: string, ...words: string[]): SpawnSyncReturns<string> =>
  spawnSync(process.execPath, [BIN, 'sweep', job, '--out', out, '--slurm', ...words], {
    env: slurm.env,
    encoding: 'utf8',
  });

test('an array computes what is left, and its merge equals a local run', async () => {
  const folder = newFolder();
  const [job, out, local] = [writeJob(folder), join(folder, 'table.h5'), join(folder, 'local.h5')];
  wavescatter('sweep', job, '--out', local);
  wavescatter('sweep', job, '--out', out, '--shard', '2/3');

  const options = ['--partition', 'short', '--time', '7', '--threads', '2', '--sbatch=--comment=a "b" $c'];
  const { status, stdout, stderr } = submit(job, out, ...options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const [, array] = /array (\d+) of 2 tasks/.exec(stdout) ?? [];
  const task = slurm.ask('scontrol', 'show', 'job', `${array}_2`);
  for (const setting of ['TimeLimit=00:07:00', 'CPUs/Task=2', 'Comment=a "b" $c'])
    expect(task).toContain(setting);
  expect(task).toMatch(/MinMemoryNode=\d{3}M/);
  await slurm.drained();

  expect(readdirSync(`${out}.logs`).map((name) => name.replace(/-\d+/, ''))).toEqual([
    'merge.log',
    'task-0.log',
    'task-2.log',
  ]);
  expect(existsSync(`${out}.parts`)).toBe(false);
  expectSameTable(await readSweep(out), await readSweep(local));
  expect(submit(job, out)).toMatchObject({ status: 0, stderr: expect.stringMatching(/nothing to submit/) });
});

test("Slurm's refusal is passed on", () => {
  const folder = newFolder();
  expect(submit(writeJob(folder), join(folder, 'table.h5'), '--partition', 'absent')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/did not take the array: .*invalid partition/i),
  });
});

describe('one particle on several tasks', () => {
  const grain = '--shape gre:bc=2,beta=0.1 --radius 0.15 --wavelength 0.55 --index 1.4+0.01i --json'.split(
    ' ',
  );

  /** Submits from inside a new folder, and waits for the array of three and its merge. */
  async function onCluster(cwd: string, ...words: string[]): Promise<void> {
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [BIN, ...words, '--slurm', '--partition', 'short'],
      {
        env: slurm.env,
        cwd,
        encoding: 'utf8',
      },
    );
    expect({ stdout, stderr }).toEqual({ stdout: expect.stringContaining('of 3 tasks'), stderr: '' });
    await slurm.drained();
  }

  test.each([
    ['dda', ['--average']],
    ['tmatrix', ['--out', 'grain.tmat.h5']],
  ])('%s merges to what one process gives', async (command, words) => {
    const folder = newFolder();
    await onCluster(folder, command, ...grain, ...words, '--checkpoint', 'kept', '--time=5');
    const [merged] = JSON.parse(readFileSync(join(folder, 'kept/results.json'), 'utf8')).results;
    const [local] = JSON.parse(wavescatter('dda', ...grain, '--average').stdout).results;
    expectSectionsNear(merged, local, local.error.cExt);
    const logs = readdirSync(join(folder, 'kept/logs')).map((name) =>
      readFileSync(join(folder, 'kept/logs', name), 'utf8'),
    );
    expect(logs.filter((log) => /is kept/.test(log))).toHaveLength(3);
    if (command === 'tmatrix') expect(await readTMatrices(join(folder, 'grain.tmat.h5'))).toHaveLength(1);
  });

  test('so does the one long point of a sweep', async () => {
    const folder = newFolder();
    const long = {
      wavelengths: 0.55,
      indices: 1.4,
      radii: 0.4,
      shapes: 'gre:bc=2,beta=0.1',
      orientation: 'average',
    };
    const job = writeJob(folder, { ...long, polarizability: 'fcd', tolerance: 1e-5 });
    await onCluster(folder, 'sweep', job, '--out', 'table.h5', '--tasks', '3');
    wavescatter('sweep', job, '--out', join(folder, 'local.h5'));
    const [merged, local] = await Promise.all(
      ['table.h5', 'local.h5'].map((name) => readSweep(join(folder, name))),
    );
    expectSectionsNear(sweepPoint(merged, 0), sweepPoint(local, 0), 3e-5);
  });
});

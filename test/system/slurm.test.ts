import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readSweep } from '../../lib/sweep/run';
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

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSweep } from '../../lib/sweep/run';
import { arrayLimitIn } from '../../lib/sweep/slurm';
import { BIN, wavescatter } from '../wavescatter';
import { scratch, writeJob } from './support';

const newFolder = scratch();

test('a result that does not fit on the disk loses no piece; then summary and export read it', async () => {
  const folder = newFolder();
  const [job, out] = [writeJob(folder, { radii: [0.02, 5] }), join(folder, 'table.h5')];
  // Pieces fit under this limit on a file's size, and the result does not.
  const limited = ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, BIN, 'sweep', job, '--out', out];
  expect(spawnSync('/bin/sh', limited, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/same command resumes\.\nerror: .*cannot be written: .*large/),
  });
  expect(existsSync(out)).toBe(false);

  const resumed = wavescatter('sweep', job, '--out', out, '--json');
  expect([resumed.status, JSON.parse(resumed.stdout)]).toMatchObject([
    1,
    { computed: 6, points: { done: 6, failed: 6 } },
  ]);
  expect(wavescatter('sweep', 'summary', out).stdout).toMatch(
    /^failed +6$[^]*^radii +0\.02 to 5 \(2 values\)$/m,
  );
  const [header, ...rows] = wavescatter('sweep', 'export', out)
    .stdout.trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  expect(rows).toHaveLength(36);
  expect(Number(rows[1][header.indexOf('cExt')])).toBe((await readSweep(out)).columns.cExt[1]);
  expect([rows[3][header.indexOf('status')], rows[3][header.indexOf('cExt')]]).toEqual(['failed', 'NaN']);

  const targets = [job, out, join(folder, 'table.csv'), join(folder, 'table.csv')];
  expect(targets.map((target) => wavescatter('sweep', 'export', out, '--out', target).status)).toEqual([
    2, 2, 0, 0,
  ]);
});

test('the printed script hands awkward paths to its tasks as text', async () => {
  const folder = newFolder();
  const [job, out] = [writeJob(folder), join(folder, 'a `b`\nEND\n$(c).h5')];
  // Stands in for Slurm: it notes its options and runs the script as task 0.
  const sbatch = `#!/bin/sh\nprintf '%s\\n' "$@" >> options\nSLURM_ARRAY_TASK_ID=0 sh >&2\necho '41;cluster'\n`;
  writeFileSync(join(folder, 'sbatch'), sbatch, { mode: 0o755 });
  writeFileSync(join(folder, 'scontrol'), '#!/bin/sh\necho "MaxArraySize = 1"\n', { mode: 0o755 });
  const there = {
    cwd: folder,
    env: { ...process.env, PATH: `${folder}:${process.env.PATH}` },
    encoding: 'utf8',
  } as const;
  const words = [
    'sweep',
    job,
    '--out',
    out,
    '--print-script',
    '--partition',
    'a b',
    '--sbatch',
    '--comment $x y',
  ];
  const script = spawnSync(process.execPath, [BIN, ...words, '--dpl', '9'], there).stdout;
  expect(existsSync(`${out}.parts`)).toBe(false);

  expect(spawnSync('/bin/sh', ['-c', script], there).status).toBe(0);
  const table = await readSweep(out);
  expect([table.status.every((status) => status === 1), JSON.parse(table.job).dpl]).toEqual([true, 9]);
  expect(readFileSync(join(folder, 'options'), 'utf8').split('\n')).toEqual(
    expect.arrayContaining(['--array=0', '--partition=a b', '--comment', '$x y', '--dependency=afterany:41']),
  );
});

test('the array limit is the least that the cluster states', () => {
  expect(arrayLimitIn('MaxArraySize = 4000001')).toBe(1000);
  expect(arrayLimitIn('MaxArraySize = 101\nSchedulerParameters = bf_continue,max_array_tasks=50')).toBe(50);
  expect(() => arrayLimitIn('MaxArraySize = 0')).toThrow(/no job arrays/);
});

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSweepJob } from '../../lib/sweep/job-file';
import { readSweep, sweep } from '../../lib/sweep/run';
import { BIN } from '../wavescatter';
import { expectSameTable, scratch, writeJob } from './support';

const newFolder = scratch();

/** Poses as a machine of four cores, counts the workers' answers, and runs `onHire` as each worker starts. */
const spy = (onHire: string) => `
  require('node:os').availableParallelism = () => 4;
  const heard = { done: 0, unfit: 0, estimated: 0 };
  process.on('worker', (worker) => worker.on('message', (answer) => {
    if (typeof answer === 'string') heard[answer]++;
    else heard.estimated += answer.needs?.length ?? 0;
  }));
  const threads = require('node:worker_threads');
  threads.Worker = class extends threads.Worker { constructor(...all) { ${onHire}; super(...all); } };
  process.on('exit', () => console.log(JSON.stringify(heard)));`;

test.each([
  ['workers estimate and solve the pieces as the main thread does', '', ['done', 'estimated']],
  [
    'a shape that is edited during the run does not enter it',
    "require('node:fs').writeFileSync(__dirname + '/hook.geom', '0 0 0')",
    ['unfit'],
  ],
])('%s', async (_, onHire, expected) => {
  const folder = newFolder();
  const [job, alone, out, preload] = [
    writeJob(folder),
    ...['alone.h5', 'out.h5', 'spy.js'].map((name) => join(folder, name)),
  ];
  await sweep(await readSweepJob(job), { out: alone, threads: 1 });
  writeFileSync(preload, spy(onHire));
  const words = ['-r', preload, BIN, 'sweep', job, '--out', out, '--threads', '4'];
  const { status, stdout } = spawnSync(process.execPath, words, { encoding: 'utf8' });
  const heard = JSON.parse(stdout.trim().split('\n').at(-1) ?? '');
  expect([status, Object.keys(heard).filter((key) => heard[key] > 0)]).toEqual([0, expected]);
  expectSameTable(await readSweep(out), await readSweep(alone));
});

import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '../../lib/math/random';
import { readSweep } from '../../lib/sweep/run';
import type { SweepTable } from '../../lib/sweep/table';
import { expectSameTable, scratch, writeJob } from '../sweep/support';
import { BIN, wavescatter } from '../wavescatter';

const newFolder = scratch();
const job = writeJob(newFolder(), { radii: { from: 0.01, to: 0.04, count: 150 } });
let whole: SweepTable;
beforeAll(async () => {
  const out = join(newFolder(), 'whole.h5');
  wavescatter('sweep', job, '--out', out);
  whole = await readSweep(out);
});

const start = (...words: string[]): ChildProcess =>
  spawn(process.execPath, [BIN, 'sweep', ...words], { stdio: 'ignore' });
const isRunning = (child: ChildProcess): boolean => child.exitCode === null && child.signalCode === null;
const ended = async (child: ChildProcess): Promise<unknown> => isRunning(child) && once(child, 'exit');
const donePoints = async (out: string): Promise<number> =>
  (await readSweep(out)).status.filter(Boolean).length;

function files(out: string): string[] {
  try {
    return readdirSync(`${out}.parts`);
  } catch {
    return [];
  }
}

test('a sweep that is killed or interrupted again and again never loses a point', async () => {
  const out = join(newFolder(), 'table.h5');
  const random = seededRandom(1);
  let [done, stops] = [0, 0];
  for (; done < whole.status.length; stops++) {
    const target = files(out).length + 2 + 60 * random();
    const child = start(job, '--out', out);
    while (isRunning(child) && files(out).length < target) await sleep(1);
    child.kill(stops % 3 ? 'SIGKILL' : 'SIGINT');
    if (stops % 6 === 3) {
      // Ctrl-C starts a merge; kill that too.
      while (isRunning(child) && !files(out).some((name) => name.startsWith('merge'))) await sleep(1);
      await sleep(150 * random());
      child.kill('SIGKILL');
    }
    await ended(child);
    const now = await donePoints(out);
    expect(now).toBeGreaterThan(done);
    done = now;
  }
  expect(stops).toBeGreaterThan(3);
  expect(wavescatter('sweep', job, '--out', out).status).toBe(0);
  expectSameTable(await readSweep(out), whole);
  expect(existsSync(`${out}.parts`)).toBe(false);
});

test('processes that share an output all end well, with merges running among them', async () => {
  const out = join(newFolder(), 'table.h5');
  const runs = [
    start(job, '--out', out),
    start(job, '--out', out),
    start(job, '--out', out, '--shard', '1/2'),
  ];
  while (runs.some(isRunning)) await Promise.all([start('merge', out), start('merge', out)].map(ended));
  expect(runs.map(({ exitCode }) => exitCode)).toEqual([0, 0, 0]);
  expectSameTable(await readSweep(out), whole);
});

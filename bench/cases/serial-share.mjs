// What would limit a large machine, from the processor time of many threads on this one.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beside, newFolder, timed } from '../support/process.mjs';

export const name = 'serial-share';

const THREADS = 64;
const MOST_SHARE = 0.02;
const GRAIN = 'dda --shape gre:bc=2,beta=0.1 --wavelength 0.55';
const SOLVES = {
  'a million dipoles, m = 1.5+0.01i': '--radius 1.35 --index 1.5+0.01i --polarizability fcd',
  'a million dipoles, m = 1.33+0.01i': '--radius 1.52 --index 1.33+0.01i --polarizability fcd',
  'a million smooth cells, m = 1.33+0.01i': '--radius 2.86 --index 1.33+0.01i',
};
const SWEEP = {
  wavelengths: [0.45, 0.55, 0.65, 0.8],
  indices: { n: { from: 1.45, to: 1.6, count: 4 }, k: [0, 0.01] },
  radii: { from: 0.05, to: 0.2, count: 8, log: true },
  gre: { bc: [1, 2, 3], beta: 0.1 },
  orientation: { count: 20, seed: 1 },
};

async function workTimes(words, threads) {
  const file = join(newFolder(), 'times');
  const command = [
    process.execPath,
    '--require',
    beside('work-times.cjs'),
    beside('../../bin/wavescatter.js'),
  ];
  const env = { BENCH_TIMES_FILE: file, OMP_WAIT_POLICY: 'passive' };
  await timed([...command, ...words, '--threads', String(threads)], { env });
  return JSON.parse(readFileSync(file, 'utf8'));
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;

const row = (what, share, detail) => ({
  name: what,
  measured: `${percent(share)} (${detail})`,
  target: `under ${100 * MOST_SHARE}%`,
  met: share < MOST_SHARE,
});

async function solveRow(what, words) {
  // Many threads on few cores waste time, which must not count as work.
  const { all } = await workTimes(words, 1);
  const { total, elapsed, own } = await workTimes(words, THREADS);
  // Amdahl's law, solved for the serial part.
  const kernels = (elapsed - total / THREADS) / (1 - 1 / THREADS);
  const detail = `${percent(kernels / all)} in the kernels, ${percent(own / all)} in Node, of ${all.toFixed(0)} s`;
  return row(what, (kernels + own) / all, detail);
}

/** Pieces run side by side on workers, so only the main thread's time is serial. */
async function sweepRow() {
  const job = join(newFolder(), 'job.json');
  writeFileSync(job, JSON.stringify(SWEEP));
  const words = ['sweep', job, '--out', 'table.h5'];
  const { all } = await workTimes(words, 1);
  const { own } = await workTimes(words, THREADS);
  return row('a sweep of 768 small points', own / all, `of ${all.toFixed(0)} s`);
}

export async function run() {
  const rows = [await sweepRow()];
  for (const [what, flags] of Object.entries(SOLVES))
    rows.push(await solveRow(what, `${GRAIN} ${flags}`.split(' ')));
  return rows;
}

// The cube of the data of arXiv:2603.02871: 150³ cells, kD = 30, m = 1.313 and a residual of 1e-4.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { forecastRow, solve } from '../support/jobs.mjs';
import { adda } from '../support/peers.mjs';
import { newFolder } from '../support/process.mjs';
import { agree, memoryRow, ratioRow } from '../support/rows.mjs';

export const name = 'cube';

const SIDE = 150;
const PUBLISHED_Q_EXT = 3.58901;

function cubeFile() {
  const path = join(newFolder(), 'cube.geom');
  for (let z = 0; z < SIDE; z++) {
    const rows = Array.from({ length: SIDE ** 2 }, (_, at) => `${at % SIDE} ${Math.floor(at / SIDE)} ${z}\n`);
    writeFileSync(path, rows.join(''), { flag: 'a' });
  }
  return path;
}

export async function run() {
  const job = { radius: (30 / (2 * Math.PI)) * Math.cbrt(3 / (4 * Math.PI)), wavelength: 1, index: '1.313' };
  const words = Object.entries({ ...job, shape: cubeFile(), tolerance: 1e-4 }).flatMap(([key, value]) => [
    `--${key}`,
    value,
  ]);
  const ours = await solve(words);
  agree('qExt', ours.results[0].qExt, PUBLISHED_Q_EXT, 1e-4);
  // With its own box, ADDA too solves one polarisation only.
  const theirs = await adda({ ...job, shape: ['box', '-grid', SIDE] }, { mpi: true, digits: 4 });
  if (theirs) agree('cExt', ours.results[0].cExt, theirs.y.cExt, 1e-4);
  return [
    ratioRow('ADDA, 2 MPI ranks', ours, theirs, 25),
    memoryRow('peak memory', ours, 700),
    await forecastRow('cube', words, ours),
  ];
}

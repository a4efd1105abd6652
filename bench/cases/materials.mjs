// Other shapes and harder indices than those that the solver was tuned on.
import { join } from 'node:path';
import { grainFile } from '../support/grain.mjs';
import { adda } from '../support/peers.mjs';
import { dda, newFolder, wavescatter } from '../support/process.mjs';
import { agree, ratioRow } from '../support/rows.mjs';

export const name = 'materials';

async function shapeFile(spec) {
  const path = join(newFolder(), 'shape.geom');
  await wavescatter(['shape', spec, '--resolution', 20, '--out', path], { repeats: 1 });
  return path;
}

export async function run() {
  const jobs = [
    ['plate', { shape: await shapeFile('box:6,5,1'), radius: 0.3, index: '2+1i' }],
    ['rod', { shape: await shapeFile('cylinder:1,5'), radius: 0.15, index: '3' }],
    ['grain 48', { shape: grainFile(48), radius: 0.12, index: '0.2+3.5i' }],
  ];
  const rows = [];
  for (const [label, particle] of jobs) {
    const job = { ...particle, wavelength: 0.55 };
    const ours = await dda(job);
    const theirs = await adda(job, { mpi: true });
    if (theirs) agree('cExt', ours.results[0].orientations[0].y.cExt, theirs.y.cExt, 1e-4);
    rows.push(ratioRow(`ADDA, 2 MPI ranks: ${label}, m = ${job.index}`, ours, theirs, 6));
  }
  return rows;
}

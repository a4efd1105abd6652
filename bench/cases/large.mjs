import { grainFile } from '../support/grain.mjs';
import { adda } from '../support/peers.mjs';
import { dda } from '../support/process.mjs';
import { agree, memoryRow, ratioRow } from '../support/rows.mjs';

export const name = 'large';

/** From ADDA, for when it is absent. */
const KNOWN = { x: { cExt: 8.982289 }, y: { cExt: 8.903492 } };

export async function run() {
  const job = { shape: grainFile(96), radius: 1, wavelength: 0.55, index: '1.33+0.01i' };
  const ours = await dda(job);
  const theirs = await adda(job, { mpi: true });
  for (const axis of ['x', 'y']) {
    const solved = ours.results[0].orientations[0][axis];
    for (const [key, value] of Object.entries((theirs ?? KNOWN)[axis])) agree(key, solved[key], value, 2e-5);
  }
  return [ratioRow('ADDA, 2 MPI ranks', ours, theirs, 15), memoryRow('peak memory', ours, 400)];
}

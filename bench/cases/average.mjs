import { grainFile } from '../support/grain.mjs';
import { adda } from '../support/peers.mjs';
import { dda } from '../support/process.mjs';
import { agree, ratioRow } from '../support/rows.mjs';

export const name = 'average';

/** From ADDA, for when it is absent. */
const KNOWN = { cExt: 0.6233 };

export async function run() {
  const job = { shape: grainFile(32), radius: 0.25, wavelength: 0.55, index: '1.5+0.01i' };
  const ours = await dda(job, ['--average']);
  // The 58 orientations of this level leave ADDA itself an error near 1e-4.
  const theirs = await adda(job, { mpi: true, rombergLevel: 3 });
  for (const [key, value] of Object.entries(theirs?.average ?? KNOWN))
    agree(key, ours.results[0][key], value, 3e-4);
  return [ratioRow('ADDA, 2 MPI ranks', ours, theirs, 8)];
}

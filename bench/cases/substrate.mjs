import { grainFile } from '../support/grain.mjs';
import { adda } from '../support/peers.mjs';
import { dda } from '../support/process.mjs';
import { agree, ratioRow } from '../support/rows.mjs';

export const name = 'substrate';

export async function run() {
  const job = { shape: grainFile(72), radius: 0.4, wavelength: 0.55, index: '1.5+0.01i' };
  const ours = await dda(job, ['--substrate', 1.52]);
  const [{ spacing, orientations }] = ours.results;
  const [{ box }] = (await dda(job, ['--dry-run'], { repeats: 1 })).results;
  const more = ['-surf', (box[2] * spacing) / 2, 1.52, 0, '-prop', 0, 0, -1].map(String);
  const theirs = await adda(job, { mpi: true, more });
  for (const axis of theirs ? ['x', 'y'] : []) {
    for (const [key, value] of Object.entries(theirs[axis]))
      agree(key, orientations[0][axis][key], value, 1e-4);
  }
  return [ratioRow('ADDA, 2 MPI ranks', ours, theirs, 8)];
}

import { grainFile } from '../support/grain.mjs';
import { blockDda } from '../support/peers.mjs';
import { dda } from '../support/process.mjs';
import { agree, memoryRow, ratioRow } from '../support/rows.mjs';

export const name = 'orientations';

export async function run() {
  const job = { shape: grainFile(40), radius: 0.4, wavelength: 0.55, index: '1.5+0.01i' };
  const solve = (count) =>
    dda(job, ['--polarizability', 'lak', '--polarization', 'circular', '--orientations', count]);
  const [ours, many] = [await solve(100), await solve(1000)];
  const { orientations } = ours.results[0];
  const theirs = await blockDda(
    job,
    orientations.map(({ euler }) => euler),
  );
  orientations.forEach((solved, i) => {
    for (const key of ['cExt', 'cAbsField']) {
      agree(key, solved[key], many.results[0].orientations[i][key], 2e-5, solved.cExt);
      if (theirs) agree(key, solved[key], theirs[key][i], 2e-5, solved.cExt);
    }
  });
  return [
    ratioRow('block-DDA_Py', ours, theirs, 30),
    memoryRow('peak memory', ours, 700),
    {
      name: '1,000 orientations',
      measured: `${(many.seconds / ours.seconds).toFixed(2)}× the time of 100, ${(many.results[0].products / ours.results[0].products).toFixed(2)}× the products`,
    },
  ];
}

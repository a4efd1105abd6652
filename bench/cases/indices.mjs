import { grainFile } from '../support/grain.mjs';
import { adda, peer } from '../support/peers.mjs';
import { dda, THREADS } from '../support/process.mjs';
import { agree, ratioRow } from '../support/rows.mjs';

export const name = 'indices';

const INDICES = Array.from({ length: 8 }, (_, i) => (1.3 + 0.05 * i).toFixed(2)).flatMap((n) =>
  [0, 0.001, 0.01, 0.1].map((k) => `${n}+${k}i`),
);

async function addaInTurns(job) {
  const runs = [];
  const start = performance.now();
  let next = 0;
  const work = async () => {
    for (let i = next++; i < INDICES.length; i = next++) runs[i] = await adda({ ...job, index: INDICES[i] });
  };
  await Promise.all(Array.from({ length: THREADS }, work));
  return { seconds: (performance.now() - start) / 1000, runs };
}

export async function run() {
  const job = { shape: grainFile(40), radius: 0.4, wavelength: 0.55 };
  const ours = await dda({ ...job, index: INDICES.join() });
  const theirs = peer('ADDA') && (await addaInTurns(job));
  theirs?.runs.forEach((answer, i) => {
    const [solved] = ours.results[i].orientations;
    for (const axis of ['x', 'y']) {
      for (const key of ['cExt', 'cAbs']) agree(key, solved[axis][key], answer[axis][key], 2e-5, solved.cExt);
    }
  });
  return [ratioRow('ADDA, 2 processes', ours, theirs, 20)];
}

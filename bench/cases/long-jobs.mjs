import { DUST, forecastRow, solve, soot, statedError } from '../support/jobs.mjs';
import { memoryRow, seconds } from '../support/rows.mjs';

export const name = 'long-jobs';

const JOBS = [
  ['1,000 monomers', `${soot(1000)} --wavelength 0.55`, 600],
  ['big dust', `${DUST} --radius 1.5`, 1200],
];

export async function run() {
  const rows = [];
  for (const [label, flags, limit] of JOBS) {
    const ours = await solve(flags.split(' '), { repeats: 1 });
    const measured = `${seconds(ours)}, with a stated error of ${statedError(ours)}`;
    rows.push(
      { name: label, measured, target: `${limit} s`, met: ours.seconds <= limit },
      memoryRow(`${label}: peak memory`, ours, 8000),
      await forecastRow(label, flags.split(' '), ours),
    );
  }
  return rows;
}

// Named shapes at the defaults, as users run them.
import { wavescatter } from './process.mjs';
import { percent } from './rows.mjs';

export const DUST = '--shape gre:bc=2,ab=1.3,beta=0.2 --wavelength 0.532 --index 1.53+0.003i --average';
export const soot = (monomers) =>
  `--shape aggregate:${monomers},1.8,1.3,1,a=0.02 --index 1.95+0.79i --average`;

export async function solve(words, options) {
  const run = await wavescatter(['dda', ...words, '--json'], options);
  return { ...run, results: JSON.parse(run.stdout).results };
}

export const largest = (values) => values.reduce((most, value) => Math.max(most, value), 0);

export const statedError = ({ results }) => percent(largest(results.map(({ error }) => error.cExt)));

export async function forecastRow(label, words, run) {
  const { results } = await solve([...words, '--dry-run'], { repeats: 1 });
  const ratio = results.reduce((sum, { seconds }) => sum + seconds, 0) / run.seconds;
  return {
    name: `${label}: time of --dry-run over the true one`,
    measured: ratio.toPrecision(2),
    target: '1/3 to 3',
    met: ratio >= 1 / 3 && ratio <= 3,
  };
}

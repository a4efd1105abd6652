import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DUST, forecastRow, largest, solve, soot, statedError } from '../support/jobs.mjs';
import { release } from '../support/peers.mjs';
import { newFolder, wavescatter } from '../support/process.mjs';
import { percent, ratioRow } from '../support/rows.mjs';

export const name = 'jobs';

/** Version 0.1.0 has no named materials. */
async function goldTable() {
  const { stdout } = await wavescatter(['index', 'gold', '--wavelength', '0.44:0.91:95', '--json'], {
    repeats: 1,
  });
  const rows = JSON.parse(stdout).results.map(
    ({ wavelength, index }) => `${wavelength} ${index.join(' ')}\n`,
  );
  const path = join(newFolder(), 'gold.txt');
  writeFileSync(path, rows.join(''));
  return path;
}

/** `finer` gives lattices with three times the cells or more, at some of the job's wavelengths. */
const JOBS = [
  { label: 'dust', flags: `${DUST} --radius 0.5`, finer: '--resolution 21', ratio: 8, error: 0.01 },
  {
    label: 'spheroid',
    flags: `${DUST} --shape spheroid:0.5 --radius 0.4`,
    finer: '--resolution 28',
    ratio: 10,
    error: 0.01,
  },
  {
    label: 'soot',
    flags: `${soot(100)} --wavelength 0.4:1:13`,
    finer: '--resolution 28 --wavelength 0.4,0.75',
    ratio: 10,
    error: 0.015,
  },
  {
    label: 'nanorod',
    flags: '--shape spheroid:3 --radius 0.02 --wavelength 0.45:0.9:91 --medium 1.33 --orientation 0,90,0',
    finer: '--resolution 48 --wavelength 0.52,0.66,0.69,0.72,0.76,0.85',
    ratio: 5,
    error: 0.03,
  },
];

export async function run() {
  const rows = [];
  for (const { label, flags, finer, ratio, error } of JOBS) {
    const words = [...flags.split(' '), ...(flags.includes('--index') ? [] : ['--index', await goldTable()])];
    const ours = await solve(words);
    const truth = await solve([...words, ...finer.split(' ')], { repeats: 1 });
    const miss = largest(
      truth.results.map(({ wavelength, cExt }) => {
        const own = ours.results.find((each) => Math.abs(each.wavelength - wavelength) < 1e-9);
        return Math.abs(own.cExt / cExt - 1);
      }),
    );
    rows.push(
      ratioRow(`version 0.1.0: ${label}`, ours, await release(words), ratio),
      {
        name: `${label}: cExt against finer lattices`,
        measured: `${percent(miss)}, stated as up to ${statedError(ours)}`,
        target: percent(error),
        met: miss <= error,
      },
      await forecastRow(label, words, ours),
    );
  }
  return rows;
}

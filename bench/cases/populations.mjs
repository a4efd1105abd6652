import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { peer } from '../support/peers.mjs';
import { newFolder, THREADS, timed, wavescatter } from '../support/process.mjs';
import { ratioRow } from '../support/rows.mjs';

export const name = 'populations';

const TARGET_SECONDS = 2;
const DENSITY = 3.3;
/** What is asked of optool, for every opacity. */
const ACCURACY = 1e-2;
/** It gives the ends of its size grid full weight, so its error falls only as one over this count. */
const OPTOOL_SIZES = 2000;

/** A silicate of two oscillators and a continuum, at the very wavelengths of the table. */
function material(folder) {
  const rows = Array.from({ length: 200 }, (_, i) => {
    const wavelength = 0.1 * 1e4 ** (i / 199);
    let [re, im] = [2.8, 0.1 / (1 + wavelength / 300)];
    for (const [centre, strength] of [
      [9.7, 0.7],
      [20, 1.2],
    ]) {
      const [detuning, damping] = [1 - (centre / wavelength) ** 2, (0.25 * centre) / wavelength];
      re += (strength * detuning) / (detuning ** 2 + damping ** 2);
      im += (strength * damping) / (detuning ** 2 + damping ** 2);
    }
    const n = Math.sqrt((Math.hypot(re, im) + re) / 2);
    return `${wavelength} ${n} ${im / (2 * n)}\n`;
  });
  const path = join(folder, 'silicate.lnk');
  writeFileSync(path, `${rows.length} ${DENSITY}\n${rows.join('')}`);
  return path;
}

/** Absorption and scattering at each wavelength, from the rows of four numbers in an opacity file. */
const opacitiesIn = (path) =>
  readFileSync(path, 'utf8')
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter((row) => row.length === 4 && row.every(Number.isFinite))
    .flatMap((row) => row.slice(1, 3));

async function ours(index, tolerance, repeats) {
  const out = join(newFolder(), 'dustkappa_bench.inp');
  const job = '--distribution power:3.5,0.005,100 --wavelength 0.1:1000:200:log'.split(' ');
  const words = ['--index', index, '--density', DENSITY, '--size-tolerance', tolerance, '--out', out];
  return { ...(await wavescatter(['mie', ...job, ...words], { repeats })), opacities: opacitiesIn(out) };
}

async function optool(index) {
  const cwd = newFolder();
  const words = `-mie -a 0.005 100 3.5 ${OPTOOL_SIZES} -l 0.1 1000 200 -q`.split(' ');
  const env = { OMP_NUM_THREADS: String(THREADS) };
  const run = await timed([peer('OPTOOL'), index, ...words], { cwd, env });
  return { ...run, opacities: opacitiesIn(join(cwd, 'dustkappa.dat')) };
}

const worst = ({ opacities }, truth) =>
  Math.max(...truth.opacities.map((value, i) => Math.abs(opacities[i] / value - 1)));

export async function run() {
  const index = material(newFolder());
  const [truth, table] = [await ours(index, 1e-7, 1), await ours(index, 1e-4)];
  const error = worst(table, truth);
  if (!(error < 1e-4)) throw new Error(`the opacities are off by ${error}`);
  const rows = [
    {
      name: 'a Mie opacity table of 200 wavelengths',
      measured: `${table.seconds.toFixed(2)} s, off by ${error.toExponential(0)}`,
      target: `${TARGET_SECONDS} s`,
      met: table.seconds <= TARGET_SECONDS,
    },
  ];
  if (!peer('OPTOOL')) return [...rows, ratioRow('optool', table, undefined, 1)];
  const theirs = await optool(index);
  const theirError = worst(theirs, truth);
  if (!(theirError <= ACCURACY)) throw new Error(`optool's opacities differ by ${theirError}`);
  const label = `optool with ${OPTOOL_SIZES} sizes, off by ${theirError.toExponential(0)}`;
  return [...rows, ratioRow(label, table, theirs, 1)];
}

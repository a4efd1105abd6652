import assert from 'node:assert/strict';
import { mmf } from '../../dist/index.js';

export const name = 'mmf';

const TARGET_MS = 50;

// Extinction in µm², from a separate converged implementation.
const POINTS = [
  ['soot, 256 monomers', 0.112661469544, [256, 0.02, 1.8, 1.3, 0.55, '1.95+0.79i']],
  ['chain, Df 1.2', 0.281467107771, [50, 0.05, 1.2, 1.6, 0.5, '1.5+0.1i']],
  ['10,000 monomers, kRg 209', 305.03308018, [10_000, 0.1, 2, 1, 0.3, '1.7+0.6i']],
];

export async function run() {
  const rows = [];
  for (const [
    label,
    cExt,
    [monomers, monomerRadius, fractalDimension, prefactor, wavelength, index],
  ] of POINTS) {
    const times = [];
    for (let repeat = 0; repeat < 5; repeat++) {
      const start = performance.now();
      const result = await mmf({ monomers, monomerRadius, fractalDimension, prefactor, wavelength, index });
      times.push(performance.now() - start);
      assert.ok(Math.abs(result.cExt / cExt - 1) < 1e-6, `${label}: cExt is ${result.cExt}`);
    }
    const median = times.sort((a, b) => a - b)[2];
    rows.push({
      name: `MMF, ${label}`,
      measured: `${median.toFixed(1)} ms`,
      target: `${TARGET_MS} ms`,
      met: median < TARGET_MS,
    });
  }
  return rows;
}

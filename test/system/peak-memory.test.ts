import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const PROGRAM = `
  const { dda, estimateDda, gre } = require(process.argv[1]);
  const job = { particle: gre({ bc: 2, beta: 0.1 }), wavelength: 0.55, ...JSON.parse(process.argv[2]) };
  dda(job).then(() => console.log(1024 * process.resourceUsage().maxRSS / estimateDda(job).memory));`;

const JOBS = {
  'one orientation': { radius: 0.5, index: 1.5, polarizability: 'fcd' },
  'an average': { radius: 0.3, index: '1.5+0.01i', orientation: 'average' },
  'many orientations': {
    radius: 0.6,
    index: '1.2+0.01i',
    polarizability: 'fcd',
    dpl: 8,
    orientation: { count: 1000 },
  },
  'smooth cells': { radius: 1.2, index: '1.4+0.01i' },
  'many orientations on smooth cells': {
    radius: 0.6,
    index: '1.2+0.01i',
    dpl: 8,
    orientation: { count: 1000 },
  },
  'a table of angles': {
    ...{ radius: 0.1, index: 1.5, polarizability: 'fcd', orientation: { count: 1000 } },
    angles: Array.from({ length: 181 }, (_, angle) => angle),
  },
};

describe.each(Object.entries(JOBS))('the peak memory of %s', (_, job) => {
  test.each([1, 2, 16, 64])('is within the estimate and above a third of it, at %i threads', (threads) => {
    const words = ['-e', PROGRAM, join(__dirname, '../..'), JSON.stringify({ ...job, threads })];
    const share = Number(execFileSync(process.execPath, words, { encoding: 'utf8' }));
    expect(share).toBeLessThanOrEqual(1);
    expect(share).toBeGreaterThan(1 / 3);
  });
});

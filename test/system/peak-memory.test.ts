import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../scratch';
import { BIN, wavescatter } from '../wavescatter';

const path = scratchFolder();
const THREADS = [1, 2, 16, 64];

function expectEstimated(share: number): void {
  expect(share).toBeLessThanOrEqual(1);
  expect(share).toBeGreaterThan(1 / 3);
}

const PROGRAM = `
  const { dda, estimateDda, gre } = require(process.argv[1]);
  const job = { particle: gre({ bc: 2, beta: 0.1 }), wavelength: 0.55, ...JSON.parse(process.argv[2]) };
  dda(job).then(() => console.log(1024 * process.resourceUsage().maxRSS / estimateDda(job).memory));`;

const JOBS = {
  'one orientation': { radius: 0.5, index: 1.5, polarizability: 'fcd' },
  'an average': { radius: 0.3, index: '1.5+0.01i', orientation: 'average' },
  'an average on a staircase': {
    radius: 0.3,
    index: '1.5+0.01i',
    polarizability: 'fcd',
    orientation: 'average',
  },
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
  test.each(THREADS)('is within the estimate and above a third of it, at %i threads', (threads) => {
    const words = ['-e', PROGRAM, join(__dirname, '../..'), JSON.stringify({ ...job, threads })];
    expectEstimated(Number(execFileSync(process.execPath, words, { encoding: 'utf8' })));
  });
});

const COMMANDS = {
  'angles as CSV': '--radius 0.1 --polarizability fcd --orientations 500 --angles 0:180:181 --csv',
  'angles as JSON': '--radius 0.1 --orientations 100 --angles 0:180:181 --json',
  'a substrate, which takes a fourth lattice': '--radius 0.6 --substrate 1.5',
  'a pattern on a substrate':
    '--radius 0.4 --substrate 1.5 --polarizability fcd --directions 0:180:91/0:355:72',
  'an array': '--radius 0.15 --period 0.5,0.5 --substrate 1.5 --incidence 150,0 --resolution 16',
  'a chain': '--radius 0.15 --period 0.6 --polarizability fcd --resolution 16',
  'a printed near field': '--radius 0.3 --field xz:count=301 --json',
  'a map on a substrate': '--radius 0.2 --substrate 1.5 --field xz --field-out map.svg',
  'the near field of an array':
    '--radius 0.15 --period 0.5,0.5 --substrate 1.5 --field xz:count=41 --field-out map.csv',
};

describe.each(Object.entries(COMMANDS))('the peak memory of the command for %s', (_, flags) => {
  test.each(THREADS)('is within that of its dry run and above a third of it, at %i threads', (threads) => {
    const words =
      `dda --shape gre:bc=2,beta=0.1 --wavelength 0.55 --index 1.3 ${flags} --threads ${threads}`.split(' ');
    const dry = wavescatter(
      ...words.filter((word) => !['--csv', '--json'].includes(word)),
      '--dry-run',
      '--json',
    );
    execFileSync(
      process.execPath,
      ['--require', join(__dirname, '../../bench/support/peak.cjs'), BIN, ...words],
      {
        cwd: path(),
        stdio: 'ignore',
        env: { ...process.env, BENCH_PEAK_FILE: path('peak') },
      },
    );
    expectEstimated(Number(readFileSync(path('peak'), 'utf8')) / JSON.parse(dry.stdout).results[0].memory);
  });
});

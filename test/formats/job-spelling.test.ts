import { readSweepJob } from '../../lib/sweep/job-file';
import { scratchFolder } from '../scratch';

const scratch = scratchFolder();
const jobOf = (changes: Record<string, string>) => {
  const keys = { wavelengths: '0.5', indices: '1.5', radii: '0.1', gre: '{}', ...changes };
  const lines = Object.entries(keys).map((entry) => entry.join(': '));
  return readSweepJob(scratch('job.yaml', lines.join('\n')));
};

test.each([
  ['550 nm', [0.55]],
  ['[550nm, [1mm, "1.33"], 1um:100um:3:LOG]', [0.55, [1000, 1.33], 1, 10, 100]],
  ['{ from: 400nm, to: 0.6, count: 3 }', [0.4, 0.5, 0.6]],
  ['[{ from: 1THz, to: 4THz, count: 4 }]', [1, 2, 3, 4].map((frequency) => 299.792458 / frequency)],
])('the wavelengths %s take units', async (wavelengths, microns) =>
  expect((await jobOf({ wavelengths })).wavelengths).toEqual(microns),
);

test('numbers may be in quotes, radii take units, and materials have names', async () => {
  const job = await jobOf({
    radii: '{ from: "50nm", to: "0.2", count: "3", log: "true" }',
    medium: '"1.33"',
    gre: '{ bc: ["1", "3"], beta: "1d-1" }',
    orientation: '[["0", "90", 0]]',
    indices: '[gold, "water:10C"]',
  });
  expect(job).toMatchObject({
    radii: [0.05, 0.1, 0.2],
    medium: 1.33,
    gre: { bc: [1, 3], beta: [0.1] },
    orientation: [[0, 90, 0]],
    indices: [{ name: 'gold' }, { name: 'water:10C' }],
  });
});

test('a host by name is paired with each wavelength', async () => {
  const { wavelengths } = await jobOf({ wavelengths: '[589.3nm, [0.7, 1.5]]', medium: 'water:25C' });
  expect(wavelengths).toEqual([
    [0.5893, expect.closeTo(1.332858, 5)],
    [0.7, 1.5],
  ]);
});

test.each([
  [{ medium: 'gold' }, /medium: The host must be clear/],
  [{ wavelengths: '0.4:0.8:1e9' }, /line 1: wavelengths: a range has at most 1000000 values/],
  [{ wavelengths: '400:700nm:4' }, /line 1: .*Write 400nm/],
  [{ wavelengths: '[[0.5, 1nm]]' }, /line 1: .*no unit/],
  [{ wavelengths: '"0,5"' }, /line 1: wavelengths must be/],
  [{ radii: '2GHz' }, /line 3: radii takes a length/],
])('%j is refused', (changes, cause) => expect(jobOf(changes)).rejects.toThrow(cause));

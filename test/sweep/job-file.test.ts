import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSweepJob } from '../../lib/sweep/job-file';
import { SweepPlan } from '../../lib/sweep/plan';
import { scratch } from './support';

const folder = scratch()();
const BASE = { wavelengths: '0.5', indices: '1.5', radii: '0.1', gre: '{}' };

async function planOf(changes: Record<string, string | undefined>): Promise<SweepPlan> {
  const lines = Object.entries({ ...BASE, ...changes }).filter(([, value]) => value !== undefined);
  writeFileSync(join(folder, 'job.yaml'), lines.map((line) => line.join(': ')).join('\n'));
  return new SweepPlan(await readSweepJob(join(folder, 'job.yaml')));
}

test('lists, ranges, pairs and grids expand in order', async () => {
  const { layout } = await planOf({
    wavelengths: '[0.4, [0.5, 1.33], { from: 1, to: 100, count: 3, log: true }]',
    medium: '1.1',
    indices: '[{ n: [1.4, 1.5], k: { from: 0, to: 0.1, count: 2 } }, { x: 1.5, y: 1.6, z: 1.7+1e-3j }]',
  });
  expect(layout.axes).toMatchObject({
    wavelengths: [0.4, 0.5, 1, 10, 100],
    media: [1.1, 1.33, 1.1, 1.1, 1.1],
    indices: ['1.4+0i', '1.4+0.1i', '1.5+0i', '1.5+0.1i', '1.5+0i/1.6+0i/1.7+0.001i'],
  });
});

test('material files are found beside the job, for each material of a shape', async () => {
  writeFileSync(join(folder, 'ink.csv'), 'wl,n,k\n1,1.5,0.25\n2,2,0.75');
  const coated = { gre: undefined, shapes: 'coated:0.5', indices: '{ materials: [ink.csv, 1.25] }' };
  const { layout } = await planOf({ ...coated, wavelengths: '1.5' });
  expect(layout.axes.indexValues).toEqual([1.75, 0.5, 1.75, 0.5, 1.75, 0.5, 1.25, 0, 1.25, 0, 1.25, 0]);
  await expect(planOf({ ...coated, wavelengths: '3' })).rejects.toThrow(/outside the range of ink\.csv/);
  await expect(planOf({ ...coated, wavelengths: '3', extrapolate: 'true' })).resolves.toBeDefined();
});

test('isotropic indices share a piece, and the pieces cover each point once', async () => {
  const plan = await planOf({
    wavelengths: '[0.5, 0.6]',
    indices: '[{ n: { from: 1.3, to: 1.6, count: 70 } }, 1.5/1.5/1.6]',
  });
  const pieces = plan.pieces();
  expect(pieces.map(({ indices }) => indices.length)).toEqual([35, 35, 1, 35, 35, 1]);
  expect(
    new Set(pieces.flatMap((piece) => piece.indices.map((index) => plan.point(piece, index)))).size,
  ).toBe(142);
});

test("capitals, Fortran's numbers and the command line's ranges mean the same", async () => {
  const plain = await planOf({
    wavelengths: '{ from: 0.5, to: 2, count: 3, log: true }',
    indices: '{ n: [1.4, 1.5] }',
    maxIterations: '50',
    tolerance: '0.0001',
    orientation: 'average',
  });
  const other = await planOf({
    wavelengths: '0.5:2:3:log',
    indices: '{ N: 1.4:1.5:2 }',
    MAXITERATIONS: '50',
    Tolerance: '1.D-4',
    orientation: 'Average',
  });
  expect(other.layout.job).toBe(plain.layout.job);
});

test('a lone shape with a size needs no radii', async () => {
  const { layout } = await planOf({ radii: undefined, gre: undefined, shapes: 'sphere:0.25' });
  expect(layout.axes.radii).toEqual([0.25]);
});

test('the stored job is itself a job', async () => {
  const { layout } = await planOf({ indices: '[1.5+0.1i, 1.4/1.5/1.6]', orientation: '{ count: 4 }' });
  writeFileSync(join(folder, 'stored.json'), layout.job);
  expect(new SweepPlan(await readSweepJob(join(folder, 'stored.json'))).layout.identity).toEqual(
    layout.identity,
  );
});

test.each([
  [{ radii: undefined }, /radii is missing/],
  [{ radii: undefined, radius: '1' }, /line 4: unknown key radius\. The keys are .*radii/],
  [{ radii: '[0.1, -1]' }, /line 3: radii \(entry 2\) must be a number above 0; got -1/],
  [{ radii: '[]' }, /radii must be .*not empty/],
  [{ radii: '0.1:1' }, /line 3: radii: write a range as/],
  [{ radii: '0.1:1:1' }, /line 3: radii: .*a whole number of at least 2/],
  [{ RADII: '1' }, /line 5: the key "radii" is repeated/],
  [{ gre: '&self { bc: *self }' }, /line 4: a YAML alias stands inside its own anchor/],
  [{ radii: '{ from: 1, to: 2 }' }, /line 3: radii\.count is missing/],
  [{ radii: '{ from: 1, to: 2, step: 1 }' }, /unknown key radii\.step/],
  [{ wavelengths: 'green' }, /line 1: wavelengths must be a wavelength in µm/],
  [{ wavelengths: '[[0.5, 0]]' }, /wavelengths \(entry 1\).* must be a number above 0/],
  [{ indices: '[1.5, 1.5-0.1i]' }, /line 2: indices \(entry 2\): .*negative imaginary/],
  [{ indices: 'absent.lnk' }, /line 2: indices: .*no such file/],
  [{ indices: '{ n: 1.5, k: -1 }' }, /indices\.k must be a number of at least 0/],
  [{ gre: '{ beta: 2 }' }, /line 4: gre\.beta must be a number from 0 to 0\.5/],
  [{ shapes: 'sphere' }, /either gre or shapes/],
  [{ gre: undefined, shapes: 'coated:0.5' }, /has 2 material/],
  [{ orientation: '100' }, /orientation must be average, \{ count/],
  [{ orientation: '{ count: 0 }' }, /orientation\.count must be a whole number/],
  [{ orientation: '{ count: 1e9 }' }, /Split the sweep/],
  [{ tolerance: '1' }, /tolerance must be a number between 0 and 1/],
  [{ version: '2' }, /version must be 1/],
])('%j is refused by name', async (changes, message) => {
  await expect(planOf(changes)).rejects.toThrow(message);
});

test('the shipped examples are valid', async () => {
  const examples = join(__dirname, '../../examples/sweeps');
  const plans = readdirSync(examples).map(
    async (name) => new SweepPlan(await readSweepJob(join(examples, name))),
  );
  expect((await Promise.all(plans)).map((plan) => plan.pieces().length)).toEqual([24, 12]);
});

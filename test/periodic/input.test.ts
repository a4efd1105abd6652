import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { periodicLayout } from '../../lib/cli/periodic/layout';
import { ddaSeries, estimateDda } from '../../lib/dda/dda';
import { box, sphere } from '../../lib/geometry/primitives';
import { expectNear } from '../dda/helpers';
import { wavescatter } from '../wavescatter';
import { column, fixture, lump, type Options, solve } from './helpers';

const ARRAY: Options = { particle: lump, spacing: 0.03, wavelength: 0.5, index: 1.5, period: [0.3, 0.3] };
const BALLS = { particle: sphere({ radius: 0.1 }), spacing: undefined };

test.each<[Partial<Options>, RegExp]>([
  [{ period: [0.1, 0.3] }, /overlaps its image at \(0.1, 0, 0\)/],
  [{ period: [1e-9, 1e-9] }, /overlaps its image/],
  [{ particle: column(3), period: [0.03, 0.029], rowShift: 0.015 }, /overlaps its image/],
  [{ ...BALLS, period: [0.199, 0.3] }, /overlaps its image/],
  [{ ...BALLS, period: [0.2, 0.17], rowShift: 0.1 }, /overlaps its image/],
  [{ incidence: [90, 10] }, /in the plane of the array/],
  [{ period: 0.3, incidence: [90, 180] }, /along the chain/],
  [{ period: [0.3, 0.3, 0.3] }, /one length for a chain, or two/],
  [{ period: [0.3, 0] }, /period/],
  [{ period: [300, 300] }, /orders are open/],
  [{ period: 0.3, rowShift: 0.1 }, /takes no rowShift/],
  [{ period: undefined }, /Give a period too/],
  [{ radius: 0.1 }, /spacing or radius/],
  [{ particle: sphere() }, /spacing sizes the cells of a lattice file/],
  [{ angles: [0, 10] }, /takes no angles/],
  [{ polarization: 'circular' }, /no circular/],
  [{ orientation: 'average' }, /no average/],
  [{ orientation: [0, 45, 0] }, /multiples of 90°/],
  [{ period: 0.3, substrate: 1.5 }, /a chain cannot have one/],
  [{ substrate: '0.3+3i', incidence: [0, 0] }, /inside an opaque substrate/],
  [{ substrate: 1.5, gap: -1 }, /gap must not be negative/],
  [{ gap: 0.1 }, /Give a substrate too/],
])('refuses case %#', (options, message) => expect(solve({ ...ARRAY, ...options })).rejects.toThrow(message));

test('a period within a thousandth of whole cells is set to them', async () => {
  const { periodic } = await solve({ ...ARRAY, period: [0.30002, 0.3001] });
  expectNear(periodic.period[0], 0.3, 1e-14);
  expect(periodic.period[1]).toBe(0.3001);
});

test('warns if a shape touches along two periods that share no cell', () => {
  const particle = box({ sides: [0.1, 0.1 * Math.SQRT2, 0.1] });
  const { warnings } = estimateDda({ particle, wavelength: 1, index: 1.5, period: [0.1, 0.1 * Math.SQRT2] });
  expect(warnings.join()).toMatch(/no common cell/);
});

test('indices share a Krylov space at normal incidence', async () => {
  const { index, ...rest } = { ...ARRAY, tolerance: 1e-9 };
  const [, second] = await ddaSeries({ ...rest, indices: [1.2, index, 1.7] });
  expect(second.solve.method).toBe('lanczos');
  expectNear(
    second.periodic?.reflectance ?? NaN,
    (await solve({ ...rest, index })).periodic.reflectance,
    1e-7,
  );
});

test('the tables hold the totals of each polarisation, and the orders', async () => {
  const result = await solve({ ...ARRAY, substrate: 2 });
  const { summary, details } = periodicLayout(false);
  const { reflectance, s } = result.periodic;
  expect(summary(result)).toMatchObject({ reflectance, transmittanceS: s.transmittance });
  // Only the specular order is reflected, and five enter the substrate.
  expect([...(details?.(result) ?? [])]).toHaveLength(2 * (1 + 5));
});

test('the command prints and draws a spectrum of R and T', () => {
  const folder = mkdtempSync(join(tmpdir(), 'wavescatter-'));
  const picture = join(folder, 'spectrum.svg');
  const { stdout } = wavescatter(
    ...[
      'dda',
      '--shape',
      fixture('lump.geom'),
      '--spacing',
      '30nm',
      '--period',
      '300nm,0.3',
      '--index',
      '1.5',
    ],
    ...['--wavelength', '0.5:0.6:3', '--csv', '--plot', picture],
  );
  const svg = readFileSync(picture, 'utf8');
  rmSync(folder, { recursive: true });
  expect(stdout.trim().split('\n')).toHaveLength(4);
  expect(svg).toMatch(/Reflectance[^]*Transmittance/);
});

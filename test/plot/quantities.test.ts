import { execFileSync } from 'node:child_process';
import { mie, sphere } from '../../lib';
import * as acoustics from '../../lib/acoustics';
import { plotField, plotSweep, viewParticle } from '../../lib/plot';
import { errorOf, valueOf } from '../../lib/plot/quantities';
import { samplesOf } from '../../lib/plot/samples';

const rod = [0.5, 0.6].map((wavelength) => ({
  ...{ wavelength, radius: 1, index: [wavelength, 2], dipoles: 9, cExt: 4, cSca: 1, g: 0.5 },
  ...{ orientations: [{ x: { cExt: 7 }, y: { cExt: 1 } }], error: { cExt: 0.1, g: 0.02 } },
  mie: mie({ radius: 1, wavelength, index: 2 }),
}));

test('polarisations, the albedo and absolute errors follow from a result', () => {
  const [sample] = samplesOf(rod);
  expect(['x.cExt', 'y.qExt', 'albedo'].map((key) => valueOf(sample, key))).toEqual([7, 1 / Math.PI, 0.25]);
  expect(['cExt', 'g', 'x.cExt'].map((key) => errorOf(sample, key))).toEqual([0.4, 0.02, NaN]);
});

test('a rod shows both polarisations, its material and a band, and no sphere', async () => {
  const svg = await plotSweep(rod.map((result) => ({ ...result, material: 'gold' })));
  for (const text of ['x polarised', 'y polarised', 'gold', 'mark-area']) expect(svg).toContain(text);
  expect(svg).not.toContain('>Mie<');
});

test('the built library draws with its bundled Vega', () => {
  const curve = "{ x: { label: 'a' }, y: { label: 'b' }, curves: [{ x: [1, 2], y: [3, 4] }] }";
  const code = `require(${JSON.stringify(`${__dirname}/../../dist/plot`)}).plotCurves(${curve}).then(console.log)`;
  expect(execFileSync(process.execPath, ['-e', code], { encoding: 'utf8' })).toContain('mark-line');
});

test('the 3D page holds the cut lattice and its spacing', () => {
  const page = viewParticle(sphere(), { resolution: 4, radius: 2 });
  expect(page).toContain(`<p>${sphere().outline?.cells(4).count} dipoles`);
  expect(page).toContain('"spacing":0.5,');
});

test.each([
  ['rigid', 'hard' as const, true],
  ['penetrable', { density: 2, speed: 2 }, false],
])('a field map paints over a %s body only if no field is inside', async (_, inside, isPainted) => {
  const particles = [acoustics.particle(acoustics.circle({ radius: 1 }), inside)];
  const source = acoustics.planeSource({
    medium: acoustics.medium({ dimension: 2, density: 1, speed: 1 }),
    direction: [0, 1],
  });
  const region = acoustics.box({ origin: [0, 0], sides: [4, 4] });
  const map = await acoustics.fieldMap({ source, particles, omegas: [2], region, resolution: [20, 20] });
  expect((await plotField(map, { particles })).includes('fill="#d0d0d0"')).toBe(isPainted);
});

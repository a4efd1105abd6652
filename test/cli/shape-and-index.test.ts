import { readFileSync } from 'node:fs';
import { CLUSTERS, LATTICES, MATERIALS, MESHES } from '../formats/samples';
import { scratchFolder } from '../scratch';
import { wavescatter } from '../wavescatter';

const scratch = scratchFolder();
const results = (...words: string[]): Record<string, unknown>[] =>
  JSON.parse(wavescatter(...words, '--json').stdout).results;

test('shape says what it understood', () => {
  expect(results('shape', scratch('lattice', LATTICES.ddscat7))).toMatchObject([
    {
      format: 'ddscat7',
      dipoles: 4,
      box: [2, 2, 4],
      materials: [3, 1],
      bounds: { min: [-1, 5, 0], max: [0, 6, 3] },
    },
  ]);
  expect(results('shape', scratch('cluster', CLUSTERS.ptsa), '--radius', '2')).toMatchObject([
    { spheres: 3, monomers: 3, monomerRadius: expect.closeTo(2 / Math.cbrt(3), 12) },
  ]);
  expect(wavescatter('shape', scratch('mesh', MESHES.obj)).stdout).toMatch(/triangles +12\n[^]*volume +3\n/);
});

test('shape --out converts, and never overwrites its input', () => {
  const out = scratch('coated.dat');
  const [drawn] = results('shape', 'coated:0.5', '--resolution', '9', '--out', out);
  expect(results('shape', out)).toMatchObject([
    { format: 'ddscat7', box: drawn.box, materials: drawn.materials },
  ]);
  const before = readFileSync(out);
  expect(wavescatter('shape', out, '--view', out).status).toBe(2);
  expect(readFileSync(out)).toEqual(before);
});

test('index gives a spectrum, and leaves the table only when asked', () => {
  const file = scratch('dust.csv', MATERIALS.nanometres);
  expect(results('index', file, '--wavelength', '0.4,0.8')).toMatchObject([
    { wavelength: 0.4, index: [1.5, 0.25], unit: 'nm', range: [0.4, 0.8] },
    { wavelength: 0.8, index: [1.25, 0.125] },
  ]);
  expect(wavescatter('index', file, '--wavelength', '0.9')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: .*0.4 to 0.8 µm.*\n$/),
  });
  expect(wavescatter('index', file, '--wavelength', '0.9', '--extrapolate')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*extrapolated/),
  });
});

test('index lists the materials that have names', () => {
  expect(results('index')).toContainEqual(
    expect.objectContaining({ name: 'soot', range: [0.4, 30], source: expect.stringMatching(/Chang/) }),
  );
});

test.each([
  ['1.5,0.01', /^warning: .*write 1.5\+0.01i/],
  ['1,5', /^warning: .*write 1.5\./],
  ['1.33,1.5', /^$/],
  ['PEC', /^$/],
])('--index %s is warned of only if it looks like one index', (index, stderr) => {
  expect(wavescatter('mie', '--radius', '50nm', '--wavelength', '2eV', '--index', index)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(stderr),
  });
});

test('a host by name has one index, and says so where it varies', () => {
  const sphere = ['mie', '--radius', '20nm', '--index', 'gold', '--medium', 'water:25', '--wavelength'];
  expect(results(...sphere, '589.3nm')).toMatchObject([{ medium: expect.closeTo(1.332858, 5) }]);
  expect(wavescatter(...sphere, '0.5,0.6')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/used for all/),
  });
  expect(wavescatter(...sphere, '0.2,0.6').status).toBe(2);
});

test('spheres are written at the radius asked for, and a view needs the name of a page', () => {
  const out = scratch('resized.pos');
  wavescatter('shape', 'aggregate:3,a=0.02', '--radius', '2', '--out', out);
  expect(JSON.parse(wavescatter('shape', out, '--json').stdout).results[0].radius).toBeCloseTo(2, 12);
  expect(wavescatter('shape', 'sphere', '--view', out).status).toBe(2);
});

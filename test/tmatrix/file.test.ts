import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileError } from '../../lib/errors';
import { type Hdf5Entry, writeHdf5 } from '../../lib/formats/hdf5/write';
import { readTMatrices } from '../../lib/formats/tmatrix/read';
import { writeTMatrices } from '../../lib/formats/tmatrix/write';
import { seededRandom } from '../../lib/math/random';
import { TMatrix } from '../../lib/tmatrix/t-matrix';
import { expectNear, expectSectionsNear, fixture } from '../dda/helpers';
import { scratch } from '../sweep/support';
import { wavescatter } from '../wavescatter';

const newFolder = scratch();

function randomMatrix(order: number, wavelength: number, medium: number) {
  const random = seededRandom(order);
  return new TMatrix({
    values: Float64Array.from({ length: 8 * (order * (order + 2)) ** 2 }, random),
    wavelength,
    medium,
  });
}

/** A file of two helicity modes, as another program might write it. */
async function foreign(changes: Record<string, Hdf5Entry | undefined>) {
  const entries = {
    tmatrix: { data: Float64Array.of(1, 2, 0, 0, 0, 0, 3, 0), shape: [2, 2], complex: true },
    vacuum_wavelength: { data: 500, attributes: { unit: 'nm' } },
    'modes/l': { data: Int32Array.of(2, 2) },
    'modes/m': { data: Int32Array.of(-1, -1) },
    'modes/polarization': { data: ['negative', 'positive'] },
    ...changes,
  };
  const path = join(newFolder(), 'other.tmat.h5');
  await writeHdf5(path, Object.fromEntries(Object.entries(entries).filter(([, entry]) => entry)));
  return readTMatrices(path);
}

test('matrices come back as they were written, the smaller padded with zeros', async () => {
  const path = join(newFolder(), 'two.tmat.h5');
  const written = [randomMatrix(2, 0.4, 1), randomMatrix(1, 0.8, 1.5)];
  await writeTMatrices(path, written);
  const read = await readTMatrices(path);
  expect(read.map(({ order, wavelength, medium }) => [order, wavelength, medium])).toEqual([
    [2, 0.4, 1],
    [2, 0.8, 1.5],
  ]);
  expect([...read[0].toArray()]).toEqual([...written[0].toArray()]);
  expectSectionsNear(await read[1].average(), await written[1].average(), 1e-12);
});

test.each<Record<string, Hdf5Entry>>([
  { 'modes/positions': { data: Float64Array.of(700, 200, -100), shape: [1, 3] } },
  {
    'scatterer/geometry': { attributes: { unit: 'um' } },
    'scatterer/geometry/expansion_center': { data: Float64Array.of(0.7, 0.2, -0.1) },
  },
])('the origin is read in µm, and written again (%#)', async (entries) => {
  const path = join(newFolder(), 'again.tmat.h5');
  await writeTMatrices(path, await foreign(entries));
  expect(await readTMatrices(path)).toMatchObject([{ origin: [0.7, 0.2, -0.1] }]);
});

test('helicity modes, in any order and incomplete, become electric and magnetic ones', async () => {
  const [matrix] = await foreign({ 'embedding/refractive_index': { data: 1.33 } });
  const [e, h] = (['electric', 'magnetic'] as const).map((polarization) => ({ l: 2, m: -1, polarization }));
  expect(matrix).toMatchObject({ order: 2, wavelength: 0.5, medium: 1.33 });
  expect(matrix.entry(e, e)).toEqual({ re: expect.closeTo(2, 12), im: expect.closeTo(1, 12) });
  expect(matrix.entry(e, h)).toEqual({ re: expect.closeTo(1, 12), im: expect.closeTo(-1, 12) });
});

test.each([
  ['vacuum_wavelength', 5e-7, 'm'],
  ['vacuum_wavelength', 0.5, 'µm'],
  ['vacuum_wavenumber', 20_000, 'cm^{-1}'],
  ['angular_vacuum_wavenumber', (2 * Math.PI) / 500, 'nm^{-1}'],
  ['frequency', 599.584916, 'THz'],
  ['frequency', 599.584916e12, 'Hz'],
  ['angular_frequency', 2 * Math.PI * 0.599584916, 'fs^{-1}'],
])('%s of %f %s is 0.5 µm', async (name, data, unit) => {
  const [matrix] = await foreign({ vacuum_wavelength: undefined, [name]: { data, attributes: { unit } } });
  expectNear(matrix.wavelength, 0.5, 1e-14);
});

test.each<[Record<string, Hdf5Entry | undefined>, RegExp]>([
  [{ tmatrix: undefined }, /no dataset tmatrix/],
  [{ vacuum_wavelength: undefined }, /has none of/],
  [{ vacuum_wavelength: { data: 500 } }, /needs an attribute "unit"/],
  [{ vacuum_wavelength: { data: -1, attributes: { unit: 'nm' } } }, /wavelength must be/],
  [{ vacuum_wavelength: { data: Float64Array.of(1, 2), attributes: { unit: 'nm' } } }, /does not fit/],
  [{ 'modes/l': { data: Int32Array.of(2) } }, /2 scattered modes/],
  [{ 'modes/m': { data: Int32Array.of(3, 3) } }, /not a vector spherical wave/],
  [{ 'modes/polarization': { data: ['electric', 'electric'] } }, /listed twice/],
  [
    { 'embedding/relative_permittivity': { data: Float64Array.of(2, 1), shape: [], complex: true } },
    /a clear one/,
  ],
  [{ 'embedding/chirality': { data: 0.1 } }, /chiral/],
  [{ '/': { attributes: { storage_format_version: 'v2' } } }, /version is v2/],
])('a damaged file is named (%#)', async (changes, message) => {
  const attempt = foreign(changes);
  await expect(attempt).rejects.toThrow(FileError);
  await expect(attempt).rejects.toThrow(message);
});

describe('wavescatter tmatrix', () => {
  const particle = [
    '--shape',
    fixture('cored.geom'),
    '--radius',
    '0.08',
    '--index',
    '1.4/1.5/1.6',
    '--index',
    '2+1i',
  ];
  const results = (...words: string[]) => JSON.parse(wavescatter(...words, '--json').stdout).results;

  test('writes a spectrum that reads back to the results of dda', () => {
    const out = join(newFolder(), 'grain.tmat.h5');
    const job = [...particle, '--wavelength', '0.5,0.9', '--medium', '1.1'];
    expect(results('tmatrix', ...job, '--out', out)).toMatchObject([
      { converged: true },
      { converged: true },
    ]);
    const direct = results('dda', ...job, '--orientation', '10,20,30');
    const read = results('tmatrix', out, '--orientation', '10,20,30');
    expect(read).toHaveLength(2);
    for (const i of [0, 1]) expectSectionsNear(read[i], direct[i], 1e-4);
  });

  test('refuses before it solves, and leaves other files alone', async () => {
    const out = join(newFolder(), 'notes.txt');
    const refusal = (...words: string[]) => {
      const { status, stderr } = wavescatter('tmatrix', ...particle, '--wavelength', '0.5', ...words);
      expect(status).toBe(2);
      return stderr;
    };
    expect(refusal()).toMatch(/Give --out/);
    expect(refusal('--out', out, '--radius', '0.1')).toMatch(/one particle/);
    expect(refusal('--out', join(out, 'missing.h5'))).toMatch(/cannot be written/);
    expect(existsSync(out)).toBe(false);
    writeFileSync(out, 'mine');
    expect(refusal('--out', out)).toMatch(/left alone/);
    expect(readFileSync(out, 'utf8')).toBe('mine');
    await writeHdf5(out, { 'target/r_v_base_list': { data: 1 } });
    expect(refusal('--out', out)).toMatch(/left alone/);
  });
});

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { wavescatter } from '../wavescatter';

const folder = mkdtempSync(join(tmpdir(), 'plot-'));
afterAll(() => rmSync(folder, { recursive: true }));
const [picture, ddaFile, mmfFile] = ['a.svg', 'dda.json', 'mmf.json'].map((name) => join(folder, name));
const drawn = () => readFileSync(picture, 'utf8');
const light = '--radius 0.1 --wavelength 1,2 --index 1.6+0.1i --json'.split(' ');

test('--plot draws beside the results, and saved results of several theories share a picture', () => {
  const dda = wavescatter(
    'dda',
    '--shape',
    'sphere',
    ...light,
    '--max-iterations',
    '1',
    '--plot',
    picture,
    '--plot-kind',
    'cas',
  );
  expect([dda.status, drawn()]).toEqual([3, expect.stringMatching(/did not converge/)]);
  expect(drawn()).toContain('Re backward amplitude (µm)');
  writeFileSync(ddaFile, dda.stdout);
  writeFileSync(
    mmfFile,
    wavescatter('mmf', ...'--monomers 50 --fractal-dimension 2 --prefactor 1'.split(' '), ...light).stdout,
  );
  expect(wavescatter('plot', ddaFile, mmfFile, '--out', picture).status).toBe(0);
  for (const text of ['>DDA<', '>Mie<', '>MMF<', 'Wavelength (µm)']) expect(drawn()).toContain(text);
});

test('a sweep is drawn along the axis asked for', () => {
  const [job, table] = ['job.yaml', 'table.h5'].map((name) => join(folder, name));
  writeFileSync(job, 'wavelengths: [1]\nindices: [1.5]\nradii: [0.05]\ngre: { bc: [1, 2] }\n');
  expect(wavescatter('sweep', job, '--out', table).status).toBe(0);
  expect(wavescatter('plot', table, '--x', 'bc', '--y', 'qExt', '--out', picture).status).toBe(0);
  expect(drawn()).toContain('Axis ratio b/c');
});

test('T-matrices are drawn as they are computed, from their file, and from saved results', () => {
  const [file, saved] = ['rod.tmat.h5', 'rod.json'].map((name) => join(folder, name));
  const solve = '--shape cylinder:1,2 --radius 0.05 --wavelength 1,2 --index 1.6+0.1i'.split(' ');
  const plotted = (...words: string[]): string => {
    const { status, stdout } = wavescatter('tmatrix', ...words, '--json', '--plot', picture);
    expect(status).toBe(0);
    writeFileSync(saved, stdout);
    return drawn();
  };
  expect(plotted(...solve, '--out', file)).toContain('Extinction efficiency');
  expect(plotted(file, '--angles', '0:180:7')).toContain('Phase function');
  expect(plotted(file, '--orientations', '3', '--plot-kind', 'cas')).toContain('Re backward amplitude');
  for (const results of [saved, file]) {
    expect(wavescatter('plot', results, '--out', picture).status).toBe(0);
    for (const text of ['>T-matrix<', 'Extinction cross section (µm²)']) expect(drawn()).toContain(text);
  }
});

test('a material is drawn as n and k', () => {
  const words = ['index', 'mg:1.33,1.8+0.7i@0.1', '--plot', picture];
  expect(wavescatter(...words, '--wavelength', '0.4,0.8').status).toBe(0);
  for (const text of ['Real part n', 'Imaginary part k']) expect(drawn()).toContain(text);
});

test('a bad name or file is refused before anything is computed or overwritten', () => {
  const table = join(folder, 'table.csv');
  writeFileSync(table, 'radius,qExt\n1,2\n');
  expect(wavescatter('mie', ...light, '--plot', table)).toMatchObject({ status: 2, stdout: '' });
  expect(wavescatter('plot', table, '--out', picture)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--json/),
  });
  expect(readFileSync(table, 'utf8')).toBe('radius,qExt\n1,2\n');
});

test.each(['mie', 'dda --shape sphere'])(
  'saved results of %s name their material in a picture',
  (command) => {
    const saved = (index: string) =>
      wavescatter(...`${command} --radius 0.02 --wavelength 0.5,0.6 --json --index ${index}`.split(' '))
        .stdout;
    writeFileSync(ddaFile, saved('soot'));
    expect(wavescatter('plot', ddaFile, '--out', picture).status).toBe(0);
    expect(drawn()).toContain('r = 0.02 µm, soot');
    expect(JSON.parse(saved('1.5')).results[0]).not.toHaveProperty('material');
  },
);

import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { jsonPieces, toJson } from '../../lib/cli/common/json';
import { readTMatrices } from '../../lib/formats/tmatrix/read';
import { scratchFolder } from '../scratch';
import { wavescatter } from '../wavescatter';
import { shell, stopped } from './running';

const path = scratchFolder();
const hook = path('hook.geom', '0 0 0\n1 0 0\n2 0 0\n2 1 0\n2 1 1\n');
const quick = ['--shape', hook, '--radius', '0.02', '--index', '1.5+0.1i'];
/** Two points that take a moment, and one that takes minutes. */
const stalling =
  '--shape sphere --radius 0.3 --index 0.05+4i --polarizability fcd --tolerance 1e-3 --threads 1'
    .split(' ')
    .concat('--wavelength', '300,200,0.5');
const textOf = (file: string) => readFileSync(file, 'utf8');

test('a full disk is an error, and leaves whole rows only', () => {
  const words = ['dda', ...quick, '--wavelength', '0.5', '--angles', '0:180:181', '--csv'];
  const { status, stderr } = shell('ulimit -f 8; ws "${@:2}" > "$1"', path('cut.csv'), ...words);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: cannot write the results/)]);
  expect(textOf(path('cut.csv'))).toMatch(/^radius,[^]{6000,}\n$/);
  expect(wavescatter(...words).stdout.startsWith(textOf(path('cut.csv')))).toBe(true);
});

test.each([
  ['SIGTERM', 1],
  ['SIGHUP', 1],
  ['SIGKILL', 'SIGKILL'],
] as const)('after %s the finished entries are valid JSON', async (signal, ending) => {
  const output = path(`${signal}.json`);
  const isDue = () => /"wavelength":200[^]*\]\}\n$/.test(textOf(output));
  expect(await stopped(['dda', ...stalling, '--json'], { output, signal, isDue })).toBe(ending);
  expect(JSON.parse(textOf(output)).results).toMatchObject([{ wavelength: 300 }, { wavelength: 200 }]);
});

test('a killed tmatrix leaves its finished wavelength, and an older file as it was', async () => {
  const [out, partial] = [path('old.tmat.h5'), path('old.partial1.tmat.h5')];
  wavescatter('tmatrix', ...quick, '--wavelength', '0.7', '--out', out);
  const options = {
    output: path('matrix.txt'),
    signal: 'SIGKILL',
    isDue: () => existsSync(partial),
  } as const;
  await stopped(['tmatrix', ...stalling, '--out', out], options);
  expect(await readTMatrices(out)).toMatchObject([{ wavelength: 0.7 }]);
  expect((await readTMatrices(partial))[0].wavelength).toBe(300);
});

test('streamed CSV names the columns of later entries too', () => {
  const words = ['--shape', hook, '--radius', '0.02', '--wavelength', '0.5', '--index', '1.5,1.5/1.6/1.7'];
  const [header, ...rows] = wavescatter('dda', ...words, '--csv')
    .stdout.trim()
    .split('\n')
    .map((line) => line.split(','));
  const column = (name: string) => rows.map((row) => row[header.indexOf(name)]);
  expect([column('indexRe'), column('indexZRe')]).toEqual([
    ['1.5', ''],
    ['', '1.7'],
  ]);
});

test('JSON in pieces is the JSON of the whole, with no piece longer than one item of a list', () => {
  const list = Array.from({ length: 50 }, (_, i) => ({ i, s: [{ re: i, im: NaN }], t: Int32Array.of(i) }));
  const value = { 'a"': 1, gone: undefined, m: { re: 1, im: 2 }, holes: [undefined], none: {}, list };
  expect([...jsonPieces(value)].join('')).toBe(toJson(value));
  expect(Math.max(...[...jsonPieces(value)].map(({ length }) => length))).toBe(toJson(list[49]).length);
});

test('a reader that leaves early does not cancel the picture', () => {
  const words = [
    'dda',
    ...quick,
    '--wavelength',
    '0.5,0.6',
    '--angles',
    '0:180:900',
    '--plot',
    path('a.svg'),
  ];
  expect(shell('ws "$@" | head -1', ...words)).toMatchObject({ status: 0, stderr: '' });
  expect(textOf(path('a.svg'))).toContain('<svg');
});

describe('shape --out', () => {
  test('replaces no input, however it is named, and no other kind of file', () => {
    symlinkSync(hook, path('link.geom'));
    const table = path('nk.dat', '0.5 1.5 0.01\n0.6 1.4 0.02\n0.7 1.3 0.1\n');
    const before = [hook, table].map(textOf);
    for (const [shape, out, cause] of [
      [`coated:fraction=0.5,of=${hook}`, path('link.geom'), /being read/],
      ['sphere', table, /not a shape/],
    ] as const)
      expect(wavescatter('shape', shape, '--out', out)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(cause),
      });
    expect([hook, table].map(textOf)).toEqual(before);
    expect(wavescatter('shape', hook, '--out', path('other.geom', '0 0 0\n1 1 1\n')).status).toBe(0);
  });

  test('is not written if the view cannot be', () => {
    for (const [view, more, cause] of [
      [path('none/v.html'), [], /cannot be written/],
      [path('v.html'), ['--resolution', '200'], /too many to view/],
    ] as const) {
      const { status, stderr } = wavescatter(
        'shape',
        'sphere',
        '--out',
        path('new.geom'),
        '--view',
        view,
        ...more,
      );
      expect([status, stderr, existsSync(path('new.geom'))]).toEqual([
        2,
        expect.stringMatching(cause),
        false,
      ]);
    }
  });
});

test('--checkpoint resumes after a kill, and shards fill it', async () => {
  const folder = path('kept');
  const kept = () => readdirSync(folder).filter((name) => name.endsWith('.kept'));
  const words = ['dda', ...stalling, '--json', '--checkpoint', folder];
  const isDue = () => existsSync(folder) && /"wavelength":200/.test(textOf(path('first.json')));
  await stopped(words, { output: path('first.json'), signal: 'SIGKILL', isDue });
  const files = kept().map((name) => readFileSync(join(folder, name)));
  const resumed = words.map((word) => (word === '300,200,0.5' ? '300,200,100' : word));
  expect(wavescatter(...resumed, '--shard', '3/3').stdout).toBe('');
  const { results } = JSON.parse(wavescatter(...resumed).stdout);
  expect(results.map(({ wavelength }: { wavelength: number }) => wavelength)).toEqual([300, 200, 100]);
  expect(results[0]).toEqual(JSON.parse(/^\{"radius.*\}/m.exec(textOf(path('first.json')))?.[0] ?? ''));
  expect(kept().map((name) => readFileSync(join(folder, name)))).toEqual(
    expect.arrayContaining(files.slice(0, 2)),
  );
});

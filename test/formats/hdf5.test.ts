import {
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FileError } from '../../lib/errors';
import { readHdf5 } from '../../lib/formats/hdf5/read';
import { writeHdf5 } from '../../lib/formats/hdf5/write';

let folder: string;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'wavescatter-hdf5 é$ '))));
afterEach(() => rmSync(folder, { recursive: true }));

test('every kind of entry comes back', async () => {
  const path = join(folder, 'all.h5');
  await writeHdf5(path, {
    '/': { attributes: { title: 'µ', count: 3n, ratio: 0.1 } },
    'a/b/matrix': {
      data: Float64Array.of(1, 2, 3, 4, 5, NaN),
      shape: [1, 3],
      complex: true,
      attributes: { unit: 'um' },
    },
    'a/scalar': { data: 0.1 },
    'a/one': { data: Float64Array.of(1, 2), shape: [], complex: true },
    'a/integers': { data: Int32Array.of(-1, 2) },
    words: { data: ['electric', ''] },
    word: { data: 'é' },
  });
  await readHdf5(path, (file) => {
    expect(['title', 'count', 'ratio', 'none'].map((name) => file.attribute('/', name))).toEqual([
      'µ',
      3,
      0.1,
      undefined,
    ]);
    expect(file.attribute('a/b/matrix', 'unit')).toBe('um');
    expect(file.complex('a/b/matrix')).toEqual({ shape: [1, 3], data: Float64Array.of(1, 2, 3, 4, 5, NaN) });
    expect(file.complex('a/one')).toEqual({ shape: [], data: Float64Array.of(1, 2) });
    expect(file.numbers('a/scalar')).toEqual({ shape: [], data: Float64Array.of(0.1) });
    expect(file.complex('a/integers').data).toEqual(Float64Array.of(-1, 0, 2, 0));
    expect([file.strings('words'), file.strings('word')]).toEqual([['electric', ''], ['é']]);
    expect([file.has('a/b'), file.has('x/y'), file.has('word/y')]).toEqual([true, false, false]);
    expect(() => file.numbers('words')).toThrow(/words does not hold/);
    expect(() => file.numbers('a/missing')).toThrow(/no dataset a\/missing/);
  });
});

test('a failed write leaves the old file, and nothing else', async () => {
  const path = join(folder, 'kept.h5');
  writeFileSync(path, 'old');
  await expect(writeHdf5(path, { x: { data: Float64Array.of(1), shape: [2] } })).rejects.toThrow(
    /cannot be written/,
  );
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['kept.h5']);
});

test('a symbolic link is followed', async () => {
  const [target, link] = [join(folder, 'target.h5'), join(folder, 'link.h5')];
  writeFileSync(target, 'old');
  symlinkSync(target, link);
  await writeHdf5(link, { x: { data: 1 } });
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(await readHdf5(target, (file) => file.has('x'))).toBe(true);
});

test('a missing, foreign or truncated file is a FileError', async () => {
  const path = join(folder, 'bad.h5');
  const read = (): Promise<unknown> => readHdf5(path, (file) => file.numbers('x'));
  await expect(read()).rejects.toThrow(/no such file/);
  await expect(writeHdf5(join(path, 'below.h5'), {})).rejects.toThrow(FileError);
  writeFileSync(path, 'text');
  await expect(read()).rejects.toThrow(/not an HDF5 file/);
  await writeHdf5(path, { x: { data: new Float64Array(1000) } });
  writeFileSync(path, readFileSync(path).subarray(0, 3000));
  await expect(read()).rejects.toThrow(/bad\.h5: cannot be read as HDF5: truncated/);
});

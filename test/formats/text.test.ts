import {
  chmodSync,
  lstatSync,
  readFileSync,
  readdirSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import fc from 'fast-check';
import { FileError, TooLargeError, readMaterial, readShape } from '../../lib';
import { writeFileAtomic } from '../../lib/formats/atomic';
import { Rows } from '../../lib/formats/rows';
import { readText } from '../../lib/formats/text';
import { parseYaml } from '../../lib/formats/yaml';
import { scratchFolder } from '../scratch';

const scratch = scratchFolder();

function numbersOf(line: string): number[] {
  const rows = new Rows(Buffer.from(line), 'test');
  rows.nextLine();
  return rows.numbers();
}

test.each([
  ['1.d0 .5 2.e-6 -0 +3 1.5-100', [1, 0.5, 2e-6, 0, 3, 1.5e-100]],
  ['1,2,3', [1, 2, 3]],
  ['1,5;2;3,25e-1', [1.5, 2, 0.325]],
  ['0 0 0 1 (2,0)', [0, 0, 0, 1, 2, 0]],
  ['0.5,,0.1,,', [0.5, NaN, 0.1]],
  ['1 2 // 3', [1, 2]],
  ['1 2 3rd 4', [1, 2]],
  ['2024-01-05 1 2', []],
  ['1 (2) 3', [1]],
  ['1 1e999', [1]],
])('reads %s', (line, numbers) => {
  expect(numbersOf(line)).toEqual(numbers);
  expect(numbersOf(`${line}\n`)).toEqual(numbers);
});

test.each(['1,200.5\t1.5', '1.200;1,5', '0.2 0.78 0,32'])('will not guess at %s', (line) => {
  expect(() => numbersOf(line)).toThrow(/line 1: the commas/);
});

test('reads every number to the last bit', () => {
  const number = fc.double({ noNaN: true, min: -1e308, max: 1e308 });
  fc.assert(
    fc.property(
      fc.oneof(
        number,
        fc.integer().map((n) => n / 1e4),
      ),
      fc.integer({ min: 1, max: 20 }),
      (value, digits) => {
        const texts = [String(value), value.toPrecision(digits), value.toExponential(digits)];
        expect(numbersOf(`${texts.join(' ')}\n`)).toEqual(texts.map((text) => Number(text) + 0));
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

test('says why a file cannot be read', () => {
  expect(readText(scratch('job.txt', Buffer.from('\ufeffµ\r\nb\rc', 'utf16le')))).toBe('µ\nb\nc');
  expect(() => readText(scratch('absent'))).toThrow(/absent: cannot be read: no such file/);
  expect(() => readText(scratch())).toThrow(/folder/);
  expect(() => readMaterial(scratch('book.csv', 'PK\x03\x04'))).toThrow(/workbook/);
  expect(() => readShape(undefined as never)).toThrow(/path of a file/);
  truncateSync(scratch('huge.geom', ''), 501e6);
  expect(() => readShape(scratch('huge.geom'))).toThrow(TooLargeError);
});

test('YAML is held within limits', () => {
  const laughs = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`);
  for (const [text, cause] of [
    [`a: ${'['.repeat(1e5)}`, /line 1: .*nested/],
    [['a0: &a0 x', ...laughs].join('\n'), /aliases/],
    ['a: 1\nb: 2\na: 3', /line 3: the key "a" is repeated/],
    ['a: 1\n---\nb: 2', /second YAML document/],
    ['a: [1\nb: 2', /line 2: not valid YAML/],
  ] as const) {
    expect(() => parseYaml(text, 'job.yaml')).toThrow(FileError);
    expect(() => parseYaml(text, 'job.yaml')).toThrow(cause);
  }
});

test('a failed write leaves the old file alone; a good one keeps links and permissions', () => {
  const target = scratch('kept.txt', 'old');
  chmodSync(target, 0o600);
  symlinkSync(target, scratch('link.txt'));
  const before = readdirSync(scratch());
  function* failing(): Generator<string> {
    yield 'half';
    throw new Error('interrupted');
  }
  expect(() => writeFileAtomic(target, failing())).toThrow('interrupted');
  expect([readFileSync(target, 'utf8'), readdirSync(scratch())]).toEqual(['old', before]);
  writeFileAtomic(scratch('link.txt'), ['n', 'ew']);
  expect([readFileSync(target, 'utf8'), statSync(target).mode & 0o777]).toEqual(['new', 0o600]);
  expect(lstatSync(scratch('link.txt')).isSymbolicLink()).toBe(true);
  expect(() => writeFileAtomic(scratch('absent/x.txt'), '')).toThrow(FileError);
});

import { toJson } from '../../lib/cli/common/output';
import { formatCsv, formatTable } from '../../lib/cli/common/tables';
import { parseValues } from '../../lib/cli/common/values';

test.each([
  ['0.5', [0.5]],
  ['1, 2e-1,.3', [1, 0.2, 0.3]],
  ['0.1:0.5:5', [0.1, 0.2, 0.3, 0.4, 0.5]],
  ['100:0.1:4:log', [100, 10, 1, 0.1]],
  ['0:10:2,45', [0, 10, 45]],
])('reads the values %s', (text, values) => expect(parseValues('--radius', text)).toEqual(values));

test.each([
  '',
  '1,,2',
  '0x10',
  '1e999',
  '5um',
  '1:2',
  '1:2:0.1',
  '1:2:1',
  '0:1:5:log',
  '1:2:3:lin',
  '1:2:1e9',
])('refuses the values "%s" and names the flag', (text) =>
  expect(() => parseValues('--radius', text)).toThrow(/--radius/),
);

test('CSV keeps numbers exact and text inert', () => {
  const rows = [
    { name: '=SUM(A1)', x: -1 / 3, m: { re: 1.5, im: 0.1 } },
    { name: 'a,"b"', x: 2 },
  ];
  expect(formatCsv(rows)).toBe(`name,x,mRe,mIm\n'=SUM(A1),${-1 / 3},1.5,0.1\n"a,""b""",2,,\n`);
});

test('a table aligns its columns and drops control characters', () => {
  const rows = [
    { a: 1.23456789e-7, b: 'x\u001b' },
    { a: 1234567, b: true },
  ];
  expect(formatTable(rows)).toBe('         a    b\n1.23457e-7   x?\n   1234567  yes\n');
});

test('JSON writes complex numbers as pairs and typed arrays as lists', () => {
  expect(toJson({ s: [{ re: 1, im: 2 }], t: Int32Array.of(3) })).toBe('{"s":[[1,2]],"t":[3]}');
});

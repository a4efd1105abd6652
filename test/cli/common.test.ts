import { condense } from '../../lib/cli/common/condense';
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
  '5GHz',
  '5furlongs',
  '1:2',
  '1:2:0.1',
  '1:2:1',
  '0:1:5:log',
  '1:2:3:lin',
  '1:2:1e9',
])('refuses the values "%s" and names the flag', (text) =>
  expect(() => parseValues('--radius', text)).toThrow(/--radius/),
);

test.each([
  ['--radius', '550nm, 3 mm,2µm,1.5e-6m,20Å,0.4', [0.55, 3000, 2, 1.5, 0.002, 0.4]],
  ['--monomer-radius', '10nm:1um:3:LOG', [0.01, 0.1, 1]],
  ['--wavelength', '0.4:700nm:4', [0.4, 0.5, 0.6, 0.7]],
  ['--wavelength', '94GHz,2.1eV,1000cm-1,500/cm,1THz', [3189.28147, 0.590400945, 10, 20, 299.792458]],
  // The steps are equal in what was typed.
  ['--wavelength', '1eV:3eV:3', [1.239841984, 0.619920992, 0.413280661]],
  ['--wavelength', '500MHz:1.5GHz:3', [599584.916, 299792.458, 199861.639]],
])('%s takes the units of %s', (flag, text, microns) => {
  const ratios = parseValues(flag, text).map((value, i) => value / microns[i]);
  expect(ratios).toEqual(microns.map(() => expect.closeTo(1, 8)));
});

test.each([
  ['--angles', '5nm', /no unit/],
  ['--wavelength', '0GHz', /above 0/],
  ['--wavelength', '1:3eV:5', /both ends/],
])('%s refuses %s', (flag, text, cause) => expect(() => parseValues(flag, text)).toThrow(cause));

test.each(['400:700nm:2', '400,700nm'])('the bare number in %s stays µm, with a warning', (text) => {
  const written = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  expect(parseValues('--wavelength', text)).toEqual([400, 0.7]);
  expect(written.mock.calls).toEqual([[expect.stringMatching(/^warning: .*400nm/)]]);
  written.mockRestore();
});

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

test('of warnings that differ only in their numbers, the one with the largest error is shown', () => {
  const warnings = ['Off by 2.7%.', 'Only 1.2 cells.', 'Off by 330%.', 'Off by 41%.', 'Only 1.4 cells.'];
  expect(condense(warnings)).toEqual([
    'Off by 330%. (And 2 more like it.)',
    'Only 1.2 cells. (And 1 more like it.)',
  ]);
});

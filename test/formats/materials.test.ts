import fc from 'fast-check';
import { InputError, type MaterialFile } from '../../lib';
import { parseMaterial } from '../../lib/formats/materials/read';
import { DATABASE_FILE, ENCODINGS, MATERIALS, SAVINGS, mangled } from './samples';

const parse = (content: string | Buffer): MaterialFile => parseMaterial(Buffer.from(content), 'dust.txt');

function expectSample(material: MaterialFile): void {
  expect(material.range).toEqual([expect.closeTo(0.4, 12), expect.closeTo(0.8, 12)]);
  expect(material.indexAt(0.65)).toEqual({ re: expect.closeTo(1.5, 12), im: expect.closeTo(0.3125, 12) });
}

describe.each(Object.entries(SAVINGS))('saved %s', (_, save) => {
  test.each(Object.entries(MATERIALS))('the %s table reads', (_, text) => expectSample(parse(save(text))));
});

test.each(Object.entries(ENCODINGS))('a database file reads, saved %s', (_, save) =>
  expectSample(parse(save(DATABASE_FILE))),
);

test.each([
  '"Wavelength, nm","n","k"',
  'wavelength_nm,n_real,n_imag',
  'lambda [nm],Refractive index,Extinction coefficient',
  'Wellenlänge (nm),Brechzahl,Absorption',
  'λ/nm,Re(m),Im(m)',
  'nm,Re,Im',
  '# n and k against the wavelength in nm',
  '# n,k data\n# unit: nm',
  'Sample 7 of 2024\nwavelength,n,k\nnm,-,-',
  '# columns: wavelength (nm), n, k',
  'wl(nm),n,k\n# measured 0.4 to 0.8 um',
])('understands the header %j', (header) =>
  expectSample(parse(`${header}\n400,1.5,0.25\n500,1.75,0.5\n800,1.25,0.125`)),
);

test.each([
  ['wl k_Au n_Au', '0.5 0.1 1.5'],
  ['wl n(λ) k(λ)', '0.5 1.5 0.1'],
  ['wl eps1_Si eps2_Si', '0.5 2.24 0.3'],
  ['Silicon\nnm\nE1E2', '500 2.24 0.3'],
  ['#FORMAT=WAVN N K', '20000 1.5 0.1'],
  ['# FORMAT = WAVL WAVN N K', '0.5 20000 1.5 0.1'],
  ['energy (meV) n k', '2479.683968 1.5 0.1'],
  ['"","lambda","n","k"', '"1",0.5,1.5,0.1'],
  ['Wavelength in nm', '500 1.5 0.1'],
  ['', '0.5 1.5 + 0.1i'],
  ['wl(nm)  n + ik', '500  1.5000 + 0.1000i'],
  ['wavelength (nm),refractive index', '500,1.5+0.1j'],
  ['wl n k m', '0.5 1.5 0.1 1.5+0.1j'],
  ['row wl m', '1 0.5 1.5 + 0.1i'],
  ['m,wl(nm),source', '1.5+0.1j,500,Smith'],
  [',wl,m', '0,0.5,(1.5+0.1j)'],
  ['lambda;eps', '0,5;2,24+0,3i'],
  ['# wl m', ' (5.0e-01+0.0e+00j)  (1.5e+00+1.0e-01j)'],
])('the header %j decides what %j means', (header, row) => {
  const material = parse(`${header}\n${row}`);
  expect(material.range[0]).toBeCloseTo(0.5, 12);
  expect(material.indexAt(material.range[0])).toEqual({
    re: expect.closeTo(1.5, 12),
    im: expect.closeTo(0.1, 12),
  });
});

test.each([
  ['wavelength no ne\n0.5 1.66 1.49', /line 2: the columns "no" and "ne"/],
  ['wl(nm),T,R\n500,0.9,0.1', /line 2: the columns "T" and "R"/],
  ['0.5 1.5 + i0.1\n0.6 1.6 + i0.2', /line 1: "\+ i0.1" is not a plain number/],
  ['0.4 1.5+0.1i\n0.5 1.5-0.1i', /line 2: k is negative/],
  ['1.5+0.1i 0.5', /line 1: it is not clear/],
  ['wl(nm),m\n400,NaN\n500,1.5+0.1j', /line 2: expected a row of numbers/],
  ['wavelength eps in nm\n500 2.24+0.3j', /line 2: it is not clear/],
  ['wl S11\n0.5 1.5+0.1i', /line 2: it is not clear what the complex column holds/],
  ['# The dielectric function of some dust\n0.5 2.24+0.3j', /line 2: it is not clear/],
  ['0.5 1.5+0.1i\n0.6 1.6', /line 2: the rows must all have a complex number/],
  ['0.5 1.5+0.1i 1.6+0.2i', /no table was found/],
  ['0.5 1.5 <1e-6\n0.6 1.6 <1e-6', /line 1: "<1e-6"/],
])('%j is not mistaken for n and k', (text, message) => expect(() => parse(text)).toThrow(message));

test('says what it understood', () => {
  const { coral, virga, optool, ddscatElectronvolts, twoBlocks } = MATERIALS;
  expect(
    [coral, virga, optool, ddscatElectronvolts, twoBlocks, 'wl,n\n1,1.5\n2,1.4'].map(parse),
  ).toMatchObject([
    { format: 'coral', rows: 3 },
    { format: 'virga', unit: 'µm' },
    { format: 'optool', density: 3.01 },
    { format: 'ddscat', unit: 'eV' },
    { format: 'refractiveindex.info', hasAbsorption: true },
    { format: 'table', hasAbsorption: false },
  ]);
  expectSample(parse('wl,n,k\n0.3,1.1,\n0.4,1.5,0.25\n0.5,1.75,0.5\n0.8,1.25,0.125\n0.9,,0.1'));
  expect(() => parse('400 1.5 0\n800 1.4 0').indexAt(0.55)).toThrow(/400 to 800 µm.*nm, say so/);
});

const formula = (number: number, coefficients: string): string =>
  `DATA:\n  - type: formula ${number}\n    wavelength_range: 0.2 3\n    coefficients: ${coefficients}\n`;

// The first two are fused silica and N-BK7 at the helium d line; the others are worked by hand.
test.each([
  [1, '0 0.6961663 0.0684043 0.4079426 0.1162414 0.8974794 9.896161', 0.5875618, 1.45846],
  [2, '0 1.03961212 0.00600069867 0.231792344 0.0200179144 1.01046945 103.560653', 0.5875618, 1.5168],
  [3, '2 0.25 2 4 -2', 2, 2],
  [4, '1 3 1 2 1 1 2 3 1 0.5 1', 2, 3],
  [4, '4', 1, 2],
  [5, '1 2 -2 0.125 1', 2, 1.75],
  [6, '0.25 1 2.25', 2, 1.75],
  [7, '1 3.972 15.776784 0.25 0.0625 0.015625', 2, 6],
  [8, '0.1 0.1 2 0.05', 2, 2],
  [9, '1 4 2 3 1 2', 2, 2],
])('formula %d with %s', (number, coefficients, wavelength, n) => {
  expect(parse(formula(number, coefficients)).indexAt(wavelength)).toEqual({
    re: expect.closeTo(n, 5),
    im: 0,
  });
});

test('a formula with a table of k holds where both do', () => {
  const table = (type: string): string =>
    `  - type: tabulated ${type}\n    data: |\n      1 0.1\n      5 0.5\n`;
  const material = parse(formula(5, '1.5') + table('k') + table('n2'));
  expect([material.range, material.indexAt(2)]).toEqual([[1, 3], { re: 1.5, im: expect.closeTo(0.2, 12) }]);
  expect(() => parse(formula(2, '0 1 4')).indexAt(2)).toThrow(/not a physical index/);
});

test.each([
  ['k of both signs', '0.4 1.5 0.1\n0.5 1.5 -0.1', /line 2: k is negative.*n - ik/],
  ['a repeated wavelength', '0.4 1.5 0\n0.5 1.5 0\n0.4 1.6 0', /line 3: .*repeated from line 1/],
  ['a cut row', MATERIALS.plain.slice(0, -7), /line 3: expected 3 numbers, got 2/],
  ['a cut optool file', MATERIALS.optool.replace(/.*\n$/, ''), /line 4: states 3 rows.*2 follow/],
  ['text among the rows', MATERIALS.plain.replace('0.5 1.75', '0.5 n/a'), /line 2: expected a row/],
  ['a damaged first row', MATERIALS.plain.replace('1.5', 'NaN'), /line 1: expected a row/],
  ['a failed spreadsheet cell', MATERIALS.plain.replace('0.4', '#VALUE!'), /line 1: expected a row/],
  ['a wavelength of 0', '0 1.5 0\n1 1.5 0', /line 1: the wavelength/],
  ['unnamed columns', '0.4 1.5 0.1 7\n0.5 1.6 0.1 7', /line 1: it is not clear/],
  ['an unknown column', 'wl n alpha\n0.4 1.5 9000', /line 2: the column "alpha"/],
  ['energy without a unit', 'energy n k\n2 1.5 0', /line 2: .*unit/],
  ['two units', '# in nm\n# or eV\n2 1.5 0', /line 3: the header names both/],
  ['a lost column', 'index wave n k\n1 0.4 1.5\n2 0.5 1.5', /line 2: expected 4 numbers/],
  ['mixed decimal marks', '900;1,5;0\n1.100;2;0', /line 2: decimal points and decimal commas/],
  ['k alone', 'wl,k\n0.4,0.1', /no values of n/],
  ['a damaged database row', DATABASE_FILE.replace('1.75 0.5', '1.75'), /line 6: expected "wavelength n k"/],
  ['an unknown formula', formula(10, '1'), /line 2: the type "formula 10"/],
  ['surplus coefficients', formula(8, '0 0 0 0 1'), /line 4: too many/],
  ['nothing', '', /no table/],
])('reports %s with the file and the line', (_, content, message) => {
  expect(() => parse(content)).toThrow(message);
  expect(() => parse(content)).toThrow(/^dust\.txt[,:]/);
});

test('a mangled file gives a physical index or a typed error', () => {
  const texts = [...Object.values(MATERIALS), DATABASE_FILE, formula(4, '1 3 1 2 1 1 2 3 1 0.5 1')];
  fc.assert(
    fc.property(mangled(texts.map((text) => Buffer.from(text))), (bytes) => {
      try {
        const material = parse(bytes);
        const { re, im } = material.indexAt(material.range[1]);
        return re >= 0 && im >= 0 && Number.isFinite(re + im);
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 1, numRuns: 1500 },
  );
});

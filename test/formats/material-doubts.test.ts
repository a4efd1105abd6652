import { type Material, mie, readMaterial } from '../../lib';
import { parseIndex } from '../../lib/formats';
import { parseMaterial } from '../../lib/formats/materials/read';
import { scratchFolder } from '../scratch';

const scratch = scratchFolder();
const parse = (text: string) => parseMaterial(Buffer.from(text), 'dust.txt');
const near = (re: number, im: number) => ({ re: expect.closeTo(re, 12), im: expect.closeTo(im, 12) });

const FORMULA = 'DATA:\n  - type: formula 5\n    wavelength_range: 0.4 1\n    coefficients: 1.5 0.01 -2\n';
const entry = (type: string, ...rows: string[]): string =>
  `  - type: tabulated ${type}\n    data: |\n${rows.map((row) => `        ${row}\n`).join('')}`;
const SEAM = ['1 1.4 0.01', '2 1.5 0.02', '3 1.6 0.3', '3 1.8 0.5', '4 1.4 0.1'];

test.each<[string, number, number, number, RegExp]>([
  [SEAM.join('\n'), 2.5, 1.55, 0.16, /line 4: .*repeated from line 3/],
  [SEAM.join('\n'), 3.5, 1.6, 0.3, /has a step/],
  [SEAM.toReversed().join('\n'), 3.5, 1.6, 0.3, /has a step/],
  ['1 1.5 0\n3 1.5 0\n2 1.7 0\n4 1.7 0', 2, 1.7, 0, /line 3: the wavelengths turn back/],
  ['2 3.0\n1 1.6 0.01\n2 1.7 0.02\n1e7 2.4 0', 2, 1.7, 0.02, /states 2 rows.*All are used/],
  ['#FORMAT=WAVN N K\n0 2.0 0\n1000 1.8 0.2\n2000 1.5 0.01', 10, 1.8, 0.2, /line 2: .*zero frequency/],
  ['0.4 1.5 -0.02\n0.6 1.5 0', 0.4, 1.5, 0.02, /read as n - ik/],
  ['wl eps1 eps2\n0.5 2.24 -0.3', 0.5, 1.5, 0.1, /read as n - ik/],
  ['wavelength,n,k\n0.4,1.47\n0.6,1.46', 0.4, 1.47, 0, /no row has one/],
  ['wl,n±dn,k±dk\n0.5,1.6±0.01,0.1+/-1e-2', 0.5, 1.6, 0.1, /uncertainties/],
  ['wl n k scale\n0.5 1.6 0.1 10', 0.5, 1.6, 0.1, /under "scale" are not used/],
  [FORMULA + entry('nk', '0.4 1.5625 0.004', '0.5 1.54 0.003'), 0.5, 1.54, 0.003, /line 5: .*n is not used/],
  [FORMULA + entry('k', '0.2 0', '0.3 0'), 0.5, 1.54, 0, /k is taken as 0/],
  [FORMULA.replace(' -2', ''), 0.5, 1.51, 0, /line 4: the last term/],
  ['wl(nm),n,k,source\n400,1.5,0.65,"30 ℃, 87 µm"\n540,1.63,0.48,Lee', 0.54, 1.63, 0.48, /^$/],
  ['0.5 1.6 measured 0.1\n0.6 1.7 measured 0.2', 0.5, 1.6, 0.1, /^$/],
  ['0.5 1.6 Smith 1998\n0.6 1.7 Smith 1998', 0.5, 1.6, 0, /^$/],
  ['# a spread of 5 ± 1 nm\n0.5 1.6 0.1', 0.5, 1.6, 0.1, /^$/],
])('%j at %d µm is %d + %di', (text, wavelength, n, k, warning) => {
  const material = parse(text);
  expect(material.indexAt(wavelength)).toEqual(near(n, k));
  expect(material.warnings.join('\n')).toMatch(warning);
});

test.each([
  ['0.4 1.5 NaN\n0.5 1.6 NaN', /line 1: "NaN"/],
  ['0.4 NaN 0.1\n0.5 NaN 0.1', /no table/],
  ['****** 1.5 0.05\n0.5 1.6 0.1', /line 1: expected a row/],
  ['wl(nm),n,k,source\n400,NaN,0.65,Chang\n540,1.63,0.48,Chang', /line 2: expected a row/],
  ['400nm 1.5 0.1\n500nm 1.6 0.1', /no table/],
  ['400 nm 1.5 0.1\n500 nm 1.6 0.1', /no table/],
  ['sample,wl,n,k\nA,0.4,1.5,0\nB,0.4,1.7,0\nA,0.5,1.5,0\nB,0.5,1.7,0', /Keep one material/],
  ['sample,wl,n,k\nA,0.4,1.5,0\nA,0.5,1.5,0\nTotal,0.9,3,0', /line 4: expected a row/],
  ['Energy(eV), Delta, Beta\n1000, 1e-4, 1e-5', /"Delta" and "Beta"/],
  ['wl n-1 k-1 n-2 k-2\n0.5 1.5 0 1.6 0', /not understood/],
])('%j is refused', (text, cause) => expect(() => parse(text)).toThrow(cause));

test("a file's warnings reach the results", () => {
  const { warnings } = mie({ radius: 1, wavelength: 0.5, index: parse('0.5 1.5 -0.1') });
  expect(warnings).toEqual([expect.stringMatching(/^dust.txt: .*n - ik/)]);
});

test.each([
  ['wl(nm) n_Au k_Au n_Ag k_Ag\n500 9 9 1.5 0.1', ':n=4:k=5'],
  ['500 2.24 0.3', ':eps:unit=nm'],
  ['0.3 2.24 20000', ':wavelength=3:eps1=2:eps2=1:unit=1/cm'],
  ['energy n k\n2.479683968 1.5 0.1', ':unit=eV'],
  ['name,wl,a,b\nquartz,0.5,0.1,1.5', ':wavelength=2:n=4:k=3'],
  ['wl n-1 k n k\n0.5 0.5 0.1 9 9', ':n=2:k=3'],
  ['0.25 3 0.4\n1 0.75 0.025', ':LOG'],
])('%j is read as its user says, with %s', (text, settings) => {
  scratch('table.txt', text);
  const material = parseIndex(`table.txt${settings}`, { directory: scratch() }) as Material;
  expect(material.indexAt(0.5)).toEqual(near(1.5, 0.1));
});

test('a choice of columns that cannot be right is refused', () => {
  const path = scratch('labelled.csv', 'quartz,0.5,1.5,0.1');
  expect(() => readMaterial(path, { columns: { n: 3, k: 4 } })).toThrow(/column 1 holds text/);
  expect(() => readMaterial(path, { columns: { wavelength: 2, n: 3, k: 7 } })).toThrow(/expected 7 numbers/);
  expect(() => readMaterial(path, { columns: { n: 2, eps2: 3 } })).toThrow(/Give different columns/);
  expect(() => readMaterial(path, { unit: 'ft' })).toThrow(/unit must be/);
  expect(() => parseIndex(`${path}:kappa=3`)).toThrow(/no setting 'kappa'/);
});

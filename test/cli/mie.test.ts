import { mie } from '../../lib/mie/mie';
import { wavescatter } from '../wavescatter';

const run = (words: string) => wavescatter('mie', ...words.split(' '));

test('JSON nests radius, wavelength and index', () => {
  const { stdout } = run(
    '--radius 0.1,0.2 --wavelength 0.5:0.6:2 --index 1.5,2+1j --medium 1.33 --angles 90 --json',
  );
  const want = [0.1, 0.2].flatMap((radius) =>
    [0.5, 0.6].flatMap((wavelength) =>
      ['1.5', '2+1i'].map((index) => mie({ radius, wavelength, index, medium: 1.33, angles: [90] })),
    ),
  );
  expect(JSON.parse(stdout).results).toMatchObject(
    want.map(({ cExt, g, s1: [s] }) => ({ cExt, g, s1: [[s.re, s.im]], warnings: [] })),
  );
});

test('CSV of a coated conductor has a line per angle', () => {
  const { stdout } = run('--radius 1 --wavelength 2 --index pec --index 1.5 --core 0.5 --angles 0,180 --csv');
  const [header, ...lines] = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const layers = [
    { radius: 0.5, index: 'pec' },
    { radius: 1, index: 1.5 },
  ];
  expect(lines.map((line) => Number(line[header.indexOf('s11')]))).toEqual(
    mie({ layers, wavelength: 2, angles: 2 }).s11,
  );
});

test.each([
  ['--radius -1 --index 1.5', /radius/],
  ['--radius 1 --index 1.5-0.1i', /negative/],
  ['--radius 1 --index 1.5 --index 1.3', /--core/],
])('%s is bad input', (words, message) => {
  expect(run(`--wavelength 1 ${words}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('a conductor may stand in a list of indices', () => {
  const { stdout } = run('--radius 1 --wavelength 2 --index 1.5,pec --json');
  expect(JSON.parse(stdout).results).toMatchObject([{ index: [1.5, 0] }, { index: 'pec' }]);
});

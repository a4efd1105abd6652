import { readFileSync } from 'node:fs';
import { scratchFolder } from '../scratch';
import { wavescatter } from '../wavescatter';

const scratch = scratchFolder();
const page = scratch('lattice.html');
const LIGHT = '--radius 0.05 --index 1.5+0.1i';

function solved(job: string): { first: { dipoles: number; spacing: number }; shown: object } {
  const { stdout, stderr } = wavescatter('dda', ...`${LIGHT} ${job} --json --view`.split(' '), page);
  expect(stderr).not.toContain('error:');
  const { spacing, runs } = JSON.parse(
    /type="application\/json">([^<]+)/.exec(readFileSync(page, 'utf8'))?.[1] ?? '',
  );
  const dipoles = (runs as number[]).reduce(
    (sum, length, at) => sum + (at % 2 && runs[at - 1] ? length : 0),
    0,
  );
  return { first: JSON.parse(stdout).results[0], shown: { dipoles, spacing } };
}

test.each([
  ['smooth cells that an accuracy refined', '--shape spheroid:2 --wavelength 1 --accuracy 0.002'],
  ['a staircase', '--shape spheroid:2 --wavelength 1 --polarizability fcd'],
  ['a refined staircase', '--shape cube --wavelength 1 --polarizability fcd --accuracy 0.1'],
  ['a spectrum', '--shape spheroid:2 --wavelength 1:0.3:12'],
  ['a particle on a substrate', '--shape sphere --wavelength 1 --substrate 1.5 --resolution 5'],
  ['an array', '--shape sphere --wavelength 1 --period 0.2,0.2 --resolution 5'],
])('dda --view shows the cells that were solved, for %s', (_, job) => {
  const { first, shown } = solved(job);
  expect(shown).toEqual({ dipoles: first.dipoles, spacing: expect.closeTo(first.spacing, 12) });
});

test('with --dry-run it shows the planned lattice', () => {
  const { first, shown } = solved('--shape spheroid:2 --wavelength 1 --dry-run');
  expect(shown).toMatchObject({ spacing: expect.closeTo(first.spacing, 12) });
});

test('a page must be named as one', () => {
  const job = `${LIGHT} --shape sphere --wavelength 1 --view`.split(' ');
  const { status, stdout, stderr } = wavescatter('dda', ...job, scratch('shape.dat'));
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining('end its name in .html')]);
});

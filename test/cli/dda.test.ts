import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expectNear, fixture } from '../dda/helpers';
import { BIN, wavescatter } from '../wavescatter';

const grain = ['dda', '--shape', fixture('grain.geom')];
const job = [...grain, '--radius', '0.2', '--wavelength', '0.55', '--index', '1.53+0.008i'];
const results = (...words: string[]) => JSON.parse(wavescatter(...words, '--json').stdout).results;

test('--json holds the documented keys, with the values of a reference case', () => {
  const cases = JSON.parse(readFileSync(fixture('cases.json'), 'utf8'));
  const { orientation, expected } = cases.find(({ name }: { name: string }) => name === 'rotated rrc');
  const [entry] = results(
    ...job,
    '--polarizability',
    'rrc',
    '--orientation',
    orientation.join(),
    '--angles',
    '0,30',
  );
  const keys =
    'wavelength radius cExt cAbs cSca qExt qAbs qSca g warnings dipoles converged residual products mie';
  expect(Object.keys(entry)).toEqual(expect.arrayContaining(keys.split(' ')));
  const [{ euler, x, cas, amplitude, mueller }] = entry.orientations;
  expect(euler).toEqual(orientation);
  expect(Object.keys(cas)).toEqual(['forwardTheta', 'forwardPhi', 'backward']);
  expectNear(x.cExt, expected.x.cExt, 1e-4);
  expectNear(amplitude[1][0][1], expected.amplitude[1][0][1], 1e-4);
  expectNear(mueller[1][0], expected.mueller[1][0], 1e-4);
});

test('entries are nested by radius, wavelength and index', () => {
  const entries = results(...grain, '--radius', '0.05,0.1', '--wavelength', '1:2:2', '--index', '1.3,1.4');
  expect(
    entries.map((entry: { radius: number; wavelength: number; index: number[][][] }) =>
      [entry.radius, entry.wavelength, entry.index[0][0][0]].join(),
    ),
  ).toEqual(
    ['0.05', '0.1'].flatMap((r) => ['1,1.3', '1,1.4', '2,1.3', '2,1.4'].map((rest) => `${r},${rest}`)),
  );
});

test('the table shows the Mie sphere, and CSV has a line for each orientation', () => {
  expect(wavescatter(...job, '--average', '--angles', '0,90').stdout).toMatch(/mieQExt[^]*angle +s11 +s12/);
  const lines = wavescatter(...job, '--orientations', '3', '--seed', '7', '--csv')
    .stdout.trim()
    .split('\n');
  expect(lines).toHaveLength(4);
  expect(lines[0]).toMatch(/cExt,.*alpha,beta,gamma,cExtX/);
});

test('too few iterations exit with 3, and the results are still written', () => {
  const { status, stdout, stderr } = wavescatter(...job, '--max-iterations', '2', '--json');
  expect([status, JSON.parse(stdout).results[0].converged]).toEqual([3, false]);
  expect(stderr).toMatch(/warning: Not converged/);
});

test('a job too large is refused with the estimate that --dry-run prints', () => {
  const huge = ['dda', '--shape', 'box:1,1,1', '--radius', '20', '--wavelength', '0.55', '--index', '1.5'];
  const estimate = /memory +(.*)/.exec(wavescatter(...huge, '--dry-run').stdout)?.[1];
  const { status, stderr } = wavescatter(...huge);
  expect(status).toBe(2);
  expect(stderr).toContain(`needs about ${estimate} of memory`);
});

test.each([
  [[...grain, '--wavelength', '0.55', '--index', '1.5'], /No size given/],
  [[...job, '--average', '--orientations', '5'], /cannot be used with/],
  [[...job, '--orientation', '1,2'], /three angles/],
  [[...job, '--seed', '4'], /goes with --orientations/],
  [[...job, '--wavelength', '0.01'], /below π/],
])('bad input exits with 2, before any result (%#)', (words, message) => {
  const { status, stdout, stderr } = wavescatter(...words);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n +at /);
});

test('Ctrl-C ends a solve that would take minutes', async () => {
  const slow = '--shape sphere --radius 0.3 --wavelength 0.55 --index 0.05+4i --average'.split(' ');
  const child = spawn(process.execPath, [BIN, 'dda', ...slow], { stdio: 'ignore' });
  setTimeout(() => child.kill('SIGINT'), 1000);
  const [status, signal] = await once(child, 'exit');
  // On a slow machine the signal may come before the command listens for it.
  expect(signal ?? status).toBe(signal ? 'SIGINT' : 1);
});

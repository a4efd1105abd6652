import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mie } from '../../lib';

const copy = mkdtempSync(join(tmpdir(), 'wavescatter-start-'));
const cache = join(copy, 'dist/command.cache');
const node = (...words: string[]) => execFileSync(process.execPath, words, { cwd: copy, encoding: 'utf8' });

beforeAll(() => {
  for (const path of [
    'bin',
    'dist/command.js',
    'package.json',
    'scripts/code-cache.js',
    'scripts/commands.js',
  ])
    cpSync(join(__dirname, '../..', path), join(copy, path), { recursive: true });
});
afterAll(() => rmSync(copy, { recursive: true }));

test.each([
  ['whole', true, () => undefined],
  ['missing', false, () => rmSync(cache)],
  ['cut short', false, () => writeFileSync(cache, readFileSync(cache).subarray(0, 5000))],
  ['of another build', false, () => writeFileSync(cache, readFileSync(cache).fill('0', 3, 60))],
])('the command runs from its bundle alone, with a code cache that is %s', (_, isUsed, spoil) => {
  node('-e', "require('./scripts/code-cache').writeCodeCache()");
  spoil();
  expect(node('-p', "String(require('./bin/command').loadCommand().isCached)").trim()).toBe(String(isUsed));
  const words = 'mie --radius 1 --wavelength 0.5 --index 1.5 --json'.split(' ');
  const [{ cExt }] = JSON.parse(node('bin/wavescatter.js', ...words)).results;
  expect(cExt).toBe(mie({ radius: 1, wavelength: 0.5, index: 1.5 }).cExt);
});

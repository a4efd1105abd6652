import { readFileSync } from 'node:fs';
import { wavescatter } from '../wavescatter';
import { fixture } from './helpers';

interface Case {
  name: string;
  flags: string[];
  tolerance: number;
  expected: Record<string, number | number[]>;
}

const cases: Case[] = JSON.parse(readFileSync(fixture('cases.json'), 'utf8'));

test.each(cases)('$name agrees with a dense solver', ({ name, flags, tolerance, expected }) => {
  const words = flags.map((word) => (word.endsWith('.geom') ? fixture(word) : word));
  const [result] = JSON.parse(wavescatter('dda', ...words, '--json').stdout).results;
  const misses = Object.entries(expected).filter(([path, value]) => {
    const actual = [path.split('.').reduce((part, key) => part[key], result)].flat();
    const wanted = [value].flat();
    const allowed = tolerance * Math.max(...wanted.map(Math.abs));
    return !wanted.every((each, i) => Math.abs(actual[i] - each) <= allowed);
  });
  expect(misses).toEqual([]);
  expect(result.solve.fallbacks).toEqual([]);
  expect(result.solve.method).toBe(/normal incidence|even period/.test(name) ? 'cocg' : 'bicgstab');
  expect(result.solve.shortcuts.includes('unpadded-fft')).toBe(/film|relief|wire/.test(name));
  expect(result.warnings.join().includes('Wood anomaly')).toBe(name === 'Wood anomaly');
});

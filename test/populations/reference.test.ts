import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { miss, resultsOf } from './support';

interface Case {
  name: string;
  flags: string[];
  tolerance: number;
  expected: Record<string, number>;
}

const { cases }: { cases: Case[] } = JSON.parse(
  readFileSync(join(__dirname, '../fixtures/populations.json'), 'utf8'),
);

test.each(cases)('$name', ({ flags, tolerance, expected }) => {
  const [result] = resultsOf<unknown>(flags.join(' '));
  const at = (path: string) => path.split('.').reduce((value, key) => Object(value)[key], result) as number;
  const wrong = Object.entries(expected).filter(([path, truth]) => !(miss(at(path), truth) <= tolerance));
  expect(wrong.map(([path, truth]) => `${path} is ${at(path)}, not ${truth}`)).toEqual([]);
});

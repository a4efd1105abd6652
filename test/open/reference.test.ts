import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIN } from '../wavescatter';

interface Case {
  name: string;
  flags: string[];
  tolerance: number;
  expected: Record<string, unknown>;
}

const FOLDER = join(__dirname, '../fixtures/substrate');
const CASES = JSON.parse(readFileSync(join(FOLDER, 'cases.json'), 'utf8')) as Case[];

const numbersOf = (value: unknown): number[] =>
  typeof value === 'number' ? [value] : Object.values(value as object).flatMap(numbersOf);

test.each(CASES)('$name agrees with ADDA', ({ flags, tolerance, expected }) => {
  const { stdout } = spawnSync(process.execPath, [BIN, 'dda', ...flags, '--json', '--threads', '1'], {
    cwd: FOLDER,
    encoding: 'utf8',
  });
  const [result] = (JSON.parse(stdout) as { results: unknown[] }).results;
  for (const [path, value] of Object.entries(expected)) {
    const found = numbersOf(
      path.split('.').reduce((part, key) => (part as Record<string, unknown>)[key], result),
    );
    const wanted = numbersOf(value);
    expect(found).toHaveLength(wanted.length);
    const difference = Math.max(...wanted.map((each, at) => Math.abs(each - found[at])));
    expect(difference).toBeLessThanOrEqual(tolerance * Math.max(...wanted.map(Math.abs)));
  }
});

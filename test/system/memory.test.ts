import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

test('a thousand solves in a row, some aborted, do not grow memory', () => {
  const script = join(__dirname, '../kernels/safety/scenarios.js');
  // Left to itself, V8 doubles its young generation at some point, which looks like a leak of 16 MB.
  const flags = ['--expose-gc', '--max-semi-space-size=1'];
  const printed = execFileSync(process.execPath, [...flags, script, 'thousand'], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const { resident, aborted } = JSON.parse(printed) as { resident: number[]; aborted: number };
  expect(aborted).toBeGreaterThan(50);
  // Megabytes, after the first two hundred have warmed the heaps: a leak of 25 kB a solve would show.
  expect(Math.min(...resident.slice(-3)) - Math.max(...resident.slice(1, 4))).toBeLessThan(15);
});

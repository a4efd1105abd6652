import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const ONLY_ON_LINUX = ['a solve keeps its threads for the next', 'sameThreads', 0, 'finished'] as const;

test.each<readonly [string, string, number, string]>([
  ['solves side by side agree with solves one by one', 'concurrent', 0, 'finished'],
  ['so do solves in worker threads', 'workers', 0, 'finished'],
  ['a worker can be terminated in mid-solve', 'terminate', 0, 'finished'],
  ['a worker can be terminated while it cuts a lattice', 'terminateCut', 0, 'finished'],
  ['the process can exit while it cuts a lattice', 'exitInCut', 7, ''],
  ['solves can be aborted in mid-solve', 'abort', 0, 'finished'],
  ['the process can exit in mid-solve', 'exit', 7, ''],
  ['the process can exit while a worker solves', 'exitBesideWorker', 7, ''],
  ['an uncaught error in mid-solve ends the process as usual', 'uncaught', 1, 'thrown in mid-solve'],
  ['changed and detached buffers do no harm', 'detached', 0, 'finished'],
  ...(process.platform === 'linux' ? [ONLY_ON_LINUX] : []),
])('%s', (_, scenario, code, message) => {
  const script = join(__dirname, 'safety/scenarios.js');
  const { status, signal, stderr } = spawnSync(process.execPath, [script, scenario], {
    encoding: 'utf8',
    timeout: 600_000,
  });
  expect({ status, signal, stderr }).toEqual({
    status: code,
    signal: null,
    stderr: expect.stringContaining(message),
  });
  expect(stderr).not.toMatch(/Sanitizer|runtime error/);
});

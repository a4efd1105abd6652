import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { groupLimits } from '../../lib/kernels/limits';
import { memoryLimit } from '../../lib/kernels/memory';
import { sideBySide, type Task } from '../../lib/kernels/side-by-side';
import { scratchFolder } from '../scratch';

jest.mock('node:os', () => ({ ...jest.requireActual('node:os'), availableParallelism: () => 16 }));

const path = scratchFolder();
const environment = { ...process.env };
afterEach(() => (process.env = { ...environment }));

function limitsOf(name: string, files: Record<string, string>) {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(path(`${name}/${file}`)), { recursive: true });
    writeFileSync(path(`${name}/${file}`), `${text}\n`);
  }
  return groupLimits(path(name));
}

describe('control groups', () => {
  test("version 2: a parent's limits hold for its children", () => {
    const limits = limitsOf('two', {
      'proc/self/cgroup': '0::/slurm/job_7/step_0',
      'proc/self/mountinfo': '35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate',
      'sys/fs/cgroup/slurm/memory.max': '9000',
      'sys/fs/cgroup/slurm/cpu.max': '250000 100000',
      'sys/fs/cgroup/slurm/job_7/memory.max': '4000',
      'sys/fs/cgroup/slurm/job_7/step_0/memory.max': 'max',
      'sys/fs/cgroup/slurm/job_7/step_0/cpu.max': 'max 100000',
      'sys/fs/cgroup/slurm/job_8/memory.max': '10',
    });
    expect(limits).toEqual({ bytes: 4000, cpus: 3 });
  });

  test('version 1, in a container that sees its own group as the top', () => {
    const limits = limitsOf('one', {
      'proc/self/cgroup': '5:cpuset:/\n4:memory:/docker/a/inner\n2:cpu,cpuacct:/docker/a',
      'proc/self/mountinfo':
        '1 0 0:1 /docker/a /cg/memory rw - cgroup cgroup rw,memory\n2 0 0:2 /docker/a /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct',
      'cg/memory/memory.limit_in_bytes': '5000',
      'cg/memory/inner/memory.limit_in_bytes': '9223372036854771712',
      'cg/cpu/cpu.cfs_quota_us': '200000',
      'cg/cpu/cpu.cfs_period_us': '100000',
    });
    expect(limits).toEqual({ bytes: 5000, cpus: 2 });
  });

  test('none', () => expect(limitsOf('none', {})).toEqual({ bytes: Infinity, cpus: Infinity }));
});

test("Slurm's memory by CPU counts for every CPU that it grants", () => {
  Object.assign(process.env, { SLURM_MEM_PER_CPU: '100', SLURM_CPUS_ON_NODE: '3' });
  expect(memoryLimit()).toBe(300 * 2 ** 20);
});

describe('tasks side by side', () => {
  /** Runs tasks of so many bytes each. Gives the threads that each got, and the most tasks at once. */
  async function outcome(sizes: number[], costs: number[] = []) {
    const [granted, progress] = [[] as number[], [] as number[]];
    let [running, most, busy] = [0, 0, 0];
    const tasks = sizes.map((bytes, i): Task<number> => ({
      cost: costs[i] ?? 1,
      memory: () => bytes,
      async *run({ threads, onProgress }) {
        [granted[i], most] = [threads, Math.max(most, ++running)];
        expect((busy += threads)).toBeLessThanOrEqual(availableParallelism());
        yield i;
        onProgress?.(1);
        [running, busy] = [running - 1, busy - threads];
      },
    }));
    const yielded = [];
    for await (const i of sideBySide(tasks, { threads: 16, onProgress: (done) => progress.push(done) }))
      yielded.push(i);
    expect(yielded.sort((a, b) => a - b)).toEqual([...sizes.keys()]);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(1);
    return { granted, most };
  }
  beforeEach(() => (process.env.WAVESCATTER_MEMORY_MB = '8000'));

  test('many small ones get a thread each, and a few share the threads by cost', async () => {
    expect(await outcome(new Array(40).fill(1e8))).toMatchObject({ most: 16, granted: { 0: 1 } });
    expect(await outcome([1e8, 1e8, 1e8], [1, 1, 2])).toEqual({ most: 3, granted: [4, 4, 8] });
  });

  test('as many run as memory holds, and they use all the threads', async () => {
    process.env.WAVESCATTER_MEMORY_MB = '400';
    expect(await outcome(new Array(12).fill(1e8))).toMatchObject({ most: 4, granted: { 0: 4 } });
    expect(await outcome([3e8, 3e8, Infinity])).toEqual({ most: 1, granted: [16, 16, 16] });
  });

  test('a failure stops the others before it is thrown', async () => {
    let hasStopped = false;
    const waiting: Task<number>['run'] = async function* ({ signal }) {
      await new Promise((resolve) => signal?.addEventListener('abort', resolve));
      hasStopped = true;
      yield 1;
    };
    const failing: Task<number>['run'] = async function* () {
      yield await Promise.reject(new Error('broken'));
    };
    const tasks = [waiting, failing].map((run) => ({ cost: 1, memory: () => 0, run }));
    await expect(sideBySide(tasks, { threads: 2 }).next()).rejects.toThrow('broken');
    expect(hasStopped).toBe(true);
  });
});

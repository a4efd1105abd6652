// Ways to crash an addon, each run in a process of its own:  node scenarios.js NAME
const assert = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');
const { Worker, isMainThread, parentPort, workerData } = require('node:worker_threads');
const { dda, latticeParticle, levelSet, gre } = require('wavescatter');
const { factorise } = require('../../../dist/kernels/dense');
const { dipoleFields } = require('../../../dist/kernels/dipoles');
const { LONG_JOBS, SHORT_JOBS, underWay } = require('./jobs');

const allAtOnce = (work) => Promise.all(SHORT_JOBS.map((job) => job(work)));
const startLongJobs = (work) => Promise.all(LONG_JOBS.map((job) => underWay(job, work)));
const inWorker = (task) => new Worker(__filename, { workerData: task });
const detach = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });

async function oneByOne() {
  const answers = [];
  for (const job of SHORT_JOBS) answers.push(await job({ threads: 1 }));
  return answers;
}

/** Threads change the order of sums, and so an iterative answer within its tolerance. */
function assertSame(got, want) {
  got.forEach((value, i) =>
    assert(Math.abs(value / want[i] - 1) < 1e-4, `job ${i}: ${value}, not ${want[i]}`),
  );
}

/** Calls `hook` from within the cutting of a lattice, while the other threads wait for their lines. */
function cutWith(hook) {
  let isCutting = false;
  const level = (x, y, z) => {
    if (isCutting) hook();
    return x * x + y * y + z * z - 1;
  };
  const { outline } = levelSet({ level, bounds: { min: [-1, -1, -1], max: [1, 1, 1] } });
  outline.cells(4);
  isCutting = true;
  outline.cells(30, undefined, 4);
}

function waitForever() {
  parentPort.postMessage('cutting');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
}

const WORKER_TASKS = {
  short: () => allAtOnce({}),
  long: async () => void (await startLongJobs({})),
  cut: async () => cutWith(waitForever),
};

const SCENARIOS = {
  async concurrent() {
    const want = await oneByOne();
    for (const got of await Promise.all([1, 2, 3, 1].map((threads) => allAtOnce({ threads }))))
      assertSame(got, want);
  },

  // The workers go first, so that the addon is loaded by a thread that then ends.
  async workers() {
    const workers = [inWorker('short'), inWorker('short')];
    const ended = workers.map((worker) => once(worker, 'exit'));
    const answers = await Promise.all(workers.map((worker) => once(worker, 'message')));
    await Promise.all(ended);
    const want = await oneByOne();
    for (const [got] of answers) assertSame(got, want);
  },

  async terminate() {
    const worker = inWorker('long');
    await once(worker, 'message');
    await worker.terminate();
    assert((await oneByOne()).every(Number.isFinite));
  },

  async terminateCut() {
    const worker = inWorker('cut');
    await once(worker, 'message');
    await worker.terminate();
    assert((await oneByOne()).every(Number.isFinite));
  },

  async exitInCut() {
    cutWith(() => process.exit(7));
  },

  // The loops of this job need teams of many sizes.
  async sameThreads() {
    const particle = gre({ bc: 2, beta: 0.1 });
    const job = {
      particle,
      radius: 0.55,
      wavelength: 0.55,
      index: 1.2,
      polarizability: 'fcd',
      dpl: 20,
      threads: 16,
    };
    const threadsAfter = async () => (await dda(job), readdirSync('/proc/self/task'));
    const idle = readdirSync('/proc/self/task').length;
    const [first, second] = [await threadsAfter(), await threadsAfter()];
    assert(first.length >= idle + 16, `${first.length} threads were kept, from ${idle}`);
    const started = second.filter((thread) => !first.includes(thread));
    assert.deepEqual(started, []);
  },

  async abort() {
    const controller = new AbortController();
    const jobs = await startLongJobs({ signal: controller.signal });
    controller.abort();
    await Promise.all(jobs.map(({ finished }) => assert.rejects(finished, { code: 'ABORTED' })));
  },

  async exit() {
    await startLongJobs({});
    process.exit(7);
  },

  async exitBesideWorker() {
    await once(inWorker('long'), 'message');
    process.exit(7);
  },

  async uncaught() {
    await startLongJobs({});
    throw new Error('thrown in mid-solve');
  },

  async detached() {
    const matrix = Float64Array.from({ length: 2 * 300 * 300 }, (_, i) => (i % 602 === 0 ? 2 : 0));
    const factorising = factorise(300, matrix);
    detach(matrix);
    const columns = new Float64Array(600).fill(1);
    const solving = (await factorising).solve(columns);
    detach(columns.fill(NaN));
    assert((await solving).every((value) => value === 0.5));
    await assert.rejects(factorise(300, matrix), { code: 'INVALID_INPUT' });

    const sources = { positions: columns, moments: new Float64Array(6), width: 3 };
    await assert.rejects(dipoleFields(sources, { points: new Float64Array(3), fieldWidth: 6 }, {}), {
      code: 'INVALID_INPUT',
    });

    // Whenever a lattice loses its cells, the solve must give the right answer or a typed error.
    const job = (particle) => dda({ particle, radius: 0.2, wavelength: 0.55, index: 1.5 });
    const cube = () =>
      latticeParticle({
        sites: Int32Array.from({ length: 3000 }, (_, i) => Math.floor(i / 3 / 10 ** (i % 3)) % 10),
      });
    const { cExt } = await job(cube());
    for (const delay of [undefined, 0, 2, 10]) {
      const particle = cube();
      const pending = job(particle).then(
        (result) => assertSame([result.cExt], [cExt]),
        (error) => assert.equal(error.code, 'INVALID_INPUT', error),
      );
      if (delay !== undefined) await sleep(delay);
      detach(particle.lattice(1).sites);
      await pending;
    }
  },

  // Prints the resident megabytes after each hundred solves. Needs --expose-gc.
  async thousand() {
    const resident = [];
    let aborted = 0;
    for (let solve = 1; solve <= 1200; solve++) {
      const signal = solve % 3 === 0 ? AbortSignal.timeout(solve % 7) : undefined;
      await SHORT_JOBS[solve % SHORT_JOBS.length]({ signal }).catch((error) => {
        assert.equal(error.code, 'ABORTED', error);
        aborted++;
      });
      if (solve % 100 > 0) continue;
      globalThis.gc();
      await sleep(20);
      resident.push(process.memoryUsage.rss() / 1e6);
    }
    console.log(JSON.stringify({ resident, aborted }));
  },
};

if (isMainThread) SCENARIOS[process.argv[2]]().then(() => console.error('finished'));
else WORKER_TASKS[workerData]().then((answers) => parentPort.postMessage(answers));

// The other end of a `Crew`: rebuilds the job, then solves and saves the pieces that it is sent.

import { isDeepStrictEqual } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import { WavescatterError } from '../errors';
import type { Answer, Briefing, Order } from './crew';
import { readSweepJob } from './job-file';
import { resumed } from './method';
import { SweepPlan } from './plan';
import { PieceSolver } from './solve';
import { Store } from './store';

const answer = (what: Answer): void => parentPort?.postMessage(what);

async function solverFor({ job, identity, out }: Briefing): Promise<[SweepPlan, PieceSolver] | undefined> {
  const whole = 'path' in job ? { ...(await readSweepJob(job.path)), ...job.overrides } : job;
  const plan = new SweepPlan(resumed(whole, identity));
  return isDeepStrictEqual(plan.layout.identity, identity)
    ? [plan, new PieceSolver(plan, new Store(out).parts)]
    : undefined;
}

const ready = solverFor(workerData).catch(() => undefined);
const controller = new AbortController();

parentPort?.on('message', async (order: Order) => {
  if (order === 'abort') return controller.abort();
  const [plan, solver] = (await ready) ?? [];
  if (!plan || !solver) return answer('unfit');
  const onProgress = (progress: number): void => answer({ progress });
  try {
    if ('estimate' in order)
      return answer({ needs: order.estimate.map((piece) => plan.needs(piece, order.threads)) });
    const work = { signal: controller.signal, threads: order.threads, onProgress };
    for await (const records of solver.solve(order.piece, work)) answer({ records });
    answer('done');
  } catch (error) {
    if (!(error instanceof WavescatterError)) throw error;
    answer({ code: error.code, message: error.message });
  }
});

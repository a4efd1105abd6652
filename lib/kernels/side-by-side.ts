import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { memoryLimit } from './memory';
import { threadCount, throwIfAborted, type WorkOptions } from './work';

/** Work that depends on no other. */
export interface Task<T> {
  /** In any unit that the tasks share. */
  readonly cost: number;
  /** Peak bytes with so many threads; `Infinity` for a task that must have the machine to itself. */
  memory(threads: number): number;
  run(work: WorkOptions & { readonly threads: number }): AsyncIterable<T>;
}

/** A solve of this size keeps one thread busy, so memory stands in for the threads that a task can use well. */
const BYTES_PER_THREAD = 150e6;

interface Grant {
  readonly threads: number;
  readonly bytes: number;
}

interface Running<T> extends Grant {
  readonly cost: number;
  readonly values: AsyncIterator<T>;
  next: Promise<[Running<T>, IteratorResult<T>]>;
  fraction: number;
}

const sum = <T>(items: Iterable<T>, value: (item: T) => number): number =>
  [...items].reduce((total, item) => total + value(item), 0);

/** The threads that a task of so many bytes gets while much other work is left. */
export const leastThreads = (bytes: number, threads: number): number =>
  Math.ceil(
    Math.max(bytes / Math.min(BYTES_PER_THREAD, memoryLimit() / threads), threads / availableParallelism()),
  );

/** Its share of the work that is left, so that the last tasks do not run alone on one thread each. */
function grantFor(task: Task<unknown>, threads: number, costLeft: number): Grant {
  if (threads === 1 || task.cost >= costLeft) return { threads, bytes: 0 };
  const wanted = Math.max(
    leastThreads(task.memory(1), threads),
    Math.round((threads * task.cost) / costLeft),
  );
  // More than half would leave the rest idle, should the next task want as many.
  return wanted > threads / 2 ? { threads, bytes: 0 } : { threads: wanted, bytes: task.memory(wanted) };
}

/**
 * Starts the tasks in order, as many at once as threads and memory allow, and yields what they yield as it comes.
 * Several small solves on a few threads each end sooner than one after another on all. A failure stops the rest.
 */
export async function* sideBySide<T>(tasks: readonly Task<T>[], work: WorkOptions): AsyncGenerator<T> {
  const threads = threadCount(work.threads);
  const total = sum(tasks, ({ cost }) => cost);
  const running = new Set<Running<T>>();
  const stop = new AbortController();
  const abort = (): void => stop.abort(work.signal?.reason);
  let [started, finishedCost] = [0, 0];

  const advance = (lane: Running<T>): void => {
    lane.next = lane.values.next().then((result) => [lane, result]);
    // It may fail while the caller is busy with another's value, and is heard afterwards.
    lane.next.catch(() => undefined);
  };
  const start = (task: Task<T>, grant: Grant): void => {
    const onProgress = (fraction: number): void => {
      lane.fraction = fraction;
      work.onProgress?.(
        Math.min(1, (finishedCost + sum(running, (each) => each.cost * each.fraction)) / total),
      );
    };
    const own = { signal: stop.signal, threads: grant.threads, onProgress: work.onProgress && onProgress };
    const values = task.run(own)[Symbol.asyncIterator]();
    const lane = { ...grant, cost: task.cost, values, fraction: 0 } as Running<T>;
    running.add(lane);
    advance(lane);
  };
  const startWhatFits = (): void => {
    for (
      let free;
      started < tasks.length && (free = threads - sum(running, (lane) => lane.threads)) > 0;
      started++
    ) {
      const grantAt = (at: number): Grant => grantFor(tasks[at], threads, total - finishedCost);
      // If the next task waits for the whole machine, nothing would run beside this one.
      const isAlone =
        running.size === 0 && started + 1 < tasks.length && grantAt(started + 1).threads === threads;
      const grant = isAlone ? { threads, bytes: 0 } : grantAt(started);
      const bytes = grant.bytes + sum(running, (lane) => lane.bytes);
      if (running.size > 0 && (grant.threads > free || bytes > memoryLimit())) return;
      start(tasks[started], grant);
    }
  };

  throwIfAborted(work.signal);
  work.signal?.addEventListener('abort', abort);
  setMaxListeners(0, stop.signal);
  try {
    for (startWhatFits(); running.size > 0;) {
      const [lane, result] = await Promise.race([...running].map(({ next }) => next));
      if (!result.done) {
        yield result.value;
        advance(lane);
        continue;
      }
      running.delete(lane);
      finishedCost += lane.cost;
      if (started < tasks.length) throwIfAborted(stop.signal);
      startWhatFits();
    }
  } finally {
    work.signal?.removeEventListener('abort', abort);
    stop.abort();
    await Promise.allSettled([...running].map(({ next, values }) => next.then(() => values.return?.())));
  }
}

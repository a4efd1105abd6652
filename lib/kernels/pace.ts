import { setImmediate } from 'node:timers/promises';
import { throwIfAborted, type WorkOptions } from './work';

const SLICE_MS = 50;

/**
 * For long loops in TypeScript. Await the returned function often, with the finished share of the work: now
 * and then it reports progress and lets the event loop run, and it throws once the signal is aborted.
 */
export function pacer(work: WorkOptions): (fraction: number) => Promise<void> {
  let due = performance.now() + SLICE_MS;
  return async (fraction) => {
    if (fraction >= 1 || performance.now() >= due) {
      work.onProgress?.(fraction);
      await setImmediate();
      due = performance.now() + SLICE_MS;
    }
    throwIfAborted(work.signal);
  };
}

// Where memory is short, shares it between threads and blocks.

import { memoryLimit } from '../../kernels/memory';
import type { Means, SolvePlan } from './schedule';
import { TIME } from './tuning';

/** The counts to fall back on. They are the same for every job, so more threads only ever add choices. */
const FEWER_THREADS = [192, 128, 96, 64, 48, 32, 24, 16, 12, 8, 6, 4, 3, 2, 1];
/** Likewise for memory: blocks are planned for powers of this many bytes, down to a share of the limit. */
const SMALLER_MEMORY = { ratio: 2 ** (1 / 3), leastShare: 0.1 };

/**
 * Roughly, and relative to other plans for the same work. Iterations fall as the fourth root of the block size, and
 * as the square root of the indices that share them.
 */
export const speedOf = ({ threads, blockSize, compositionsAtOnce, window }: SolvePlan): number =>
  threads ** TIME.threadExponent * blockSize ** 0.25 * (window > 0 ? Math.sqrt(compositionsAtOnce) : 1);

function smallerMemories(limit: number): number[] {
  const { ratio, leastShare } = SMALLER_MEMORY;
  const all: number[] = [];
  for (
    let power = Math.floor(Math.log(limit) / Math.log(ratio));
    ratio ** power > leastShare * limit;
    power--
  )
    all.push(ratio ** power);
  return [...all, 0];
}

/** The quickest plan that fits, with fewer threads or narrower blocks if need be; failing that, the smallest. */
export function quickestFitting<Plan extends SolvePlan>(most: number, plan: (means: Means) => Plan): Plan {
  const limit = memoryLimit();
  const whole = plan({ threads: most, bytes: limit });
  if (whole.memory <= limit) return whole;
  let best = plan({ threads: 1, bytes: 0 });
  if (best.memory > limit) return best;
  for (const threads of [most, ...FEWER_THREADS.filter((count) => count < most)]) {
    if (speedOf({ ...whole, threads }) <= speedOf(best)) break;
    for (const bytes of [limit, ...smallerMemories(limit)]) {
      const made = plan({ threads, bytes });
      if (made.memory > limit) continue;
      if (speedOf(made) > speedOf(best)) best = made;
      break;
    }
  }
  return best;
}

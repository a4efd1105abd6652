import { threadCount, type WorkOptions } from '../kernels/work';

/** Keeps the finished blocks of a long solve, so that it can go on after a kill, or be shared by several processes. */
export interface Ledger {
  /** Keys are safe as file names, and unique within one call of the solver. */
  recall(key: string): Promise<Float64Array | undefined>;
  keep(key: string, values: Float64Array): Promise<void>;
  /** Has the solver keep only its share of the blocks, counted from 0, and then throw `ShardFinished`. */
  readonly shard?: { readonly index: number; readonly count: number };
}

/** Not a fault: a process has solved its share of the blocks, and so has no result. */
export class ShardFinished extends Error {
  override readonly name = 'ShardFinished';
}

/** Blocks are wide enough to iterate well, and few enough to list. */
const BLOCKS = { narrowest: 32, most: 256 };

export interface Stretch {
  readonly first: number;
  readonly count: number;
}

/** Divides fields in a way that depends on nothing but their number, and keeps pairs together. */
export function stretchesOf(fields: number): Stretch[] {
  const width = Math.max(BLOCKS.narrowest, 2 * Math.ceil(fields / BLOCKS.most / 2));
  return Array.from({ length: Math.ceil(fields / width) }, (_, i) => ({
    first: i * width,
    count: Math.min(width, fields - i * width),
  }));
}

export interface LedgerTask {
  readonly key: string;
  /** False if the numbers are not those of this block. */
  restore(values: Float64Array): boolean;
  solve(work: WorkOptions): Promise<Float64Array>;
}

export interface Settling extends WorkOptions {
  /** The place of the first task among all that the shards divide. */
  readonly firstNumber?: number;
  /** How many blocks may be solved at once. */
  readonly lanes?: number;
}

/** Recalls or solves each block, and says whether all are there; a shard leaves out those of the others. */
export async function settle(
  ledger: Ledger,
  tasks: readonly LedgerTask[],
  { firstNumber = 0, lanes = 1, signal, ...work }: Settling,
): Promise<boolean> {
  const { index, count } = ledger.shard ?? { index: 0, count: 1 };
  const own = tasks.filter((_, number) => (firstNumber + number) % count === index);
  const waiting: LedgerTask[] = [];
  for (const task of own) {
    const stored = await ledger.recall(task.key);
    if (!stored || !task.restore(stored)) waiting.push(task);
  }
  const all = threadCount(work.threads);
  const used = Math.min(lanes, waiting.length, all);
  const failures: unknown[] = [];
  let done = own.length - waiting.length;
  const runLane = async (lane: number): Promise<void> => {
    const threads = Math.floor((all + lane) / used);
    for (let task; failures.length === 0 && (task = waiting.shift());) {
      let reported = 0;
      const report = (fraction: number): void => {
        done += fraction - reported;
        reported = fraction;
        work.onProgress?.(Math.min(1, done / own.length));
      };
      await ledger.keep(
        task.key,
        await task.solve({ signal, threads, onProgress: work.onProgress && report }),
      );
    }
  };
  await Promise.all(
    Array.from({ length: used }, (_, lane) => runLane(lane).catch((error: unknown) => failures.push(error))),
  );
  if (failures.length > 0) throw failures[0];
  return ledger.shard === undefined;
}

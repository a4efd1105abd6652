// Worker threads for a sweep. A sixth of a small piece's time goes to TypeScript, which one thread could not do for many.

import { on, once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { type ErrorCode, WavescatterError } from '../errors';
import { addon } from '../kernels/addon';
import { addressLimit } from '../kernels/limits';
import { memoryLimit } from '../kernels/memory';
import { throwIfAborted, type WorkOptions } from '../kernels/work';
import type { SweepJob } from './job';
import type { Needs, Piece } from './plan';
import type { PieceSolver } from './solve';
import type { PointRecord, SweepLayout } from './table';

/** Particles and materials cannot be sent to a worker, so it reads them again: the job's file, and what overrides it. */
export interface JobSource {
  readonly path: string;
  readonly overrides: Partial<SweepJob>;
}

export interface Briefing {
  readonly job: SweepJob | JobSource;
  readonly identity: SweepLayout['identity'];
  readonly out: string;
}

export type Order =
  | { readonly piece: Piece; readonly threads?: number }
  | { readonly estimate: readonly Piece[]; readonly threads: number }
  | 'abort';

/** A worker is `unfit` if it cannot rebuild the job, for instance because a file has changed since the start. */
export type Answer =
  | { readonly progress: number }
  | { readonly records: PointRecord[] }
  | { readonly needs: Needs[] }
  | { readonly code: ErrorCode; readonly message: string }
  | 'done'
  | 'unfit';

const SCRIPT = join(__dirname, 'worker.js');
/** With fewer, the main thread keeps up. */
const LEAST_THREADS = 4;
/** Pieces are estimated so many at a time, by a worker for every two threads and every so many bytes of memory. */
const ESTIMATES = { atOnce: 8, bytesPerWorker: 1e9 };

/** Solves pieces as `own` does, but each on a worker where that is possible. */
export class Crew {
  private readonly idle: Worker[] = [];
  private readonly hired: Worker[] = [];
  private isAble: boolean;

  constructor(
    private readonly briefing: Briefing,
    private readonly own: PieceSolver,
    private readonly threads: number,
  ) {
    // Each worker reserves addresses for a heap of its own.
    this.isAble = threads >= LEAST_THREADS && addressLimit() === Infinity && existsSync(SCRIPT);
  }

  /** Has the workers estimate the pieces, which takes a fiftieth of the work on small ones. It may leave gaps. */
  async needs(pieces: readonly Piece[], { signal }: WorkOptions): Promise<(Needs | undefined)[]> {
    const { atOnce, bytesPerWorker } = ESTIMATES;
    const all = new Array<Needs | undefined>(pieces.length);
    let next = 0;
    const employ = async (): Promise<void> => {
      const worker = this.isAble ? this.hire() : undefined;
      while (worker && this.isAble && next < pieces.length && !signal?.aborted) {
        const first = next;
        next += atOnce;
        worker.postMessage({ estimate: pieces.slice(first, next), threads: this.threads } satisfies Order);
        const [answer] = (await once(worker, 'message')) as [Answer];
        if (answer === 'unfit') this.isAble = false;
        else if (answer !== 'done' && 'needs' in answer)
          answer.needs.forEach((each, at) => (all[first + at] = each));
      }
      if (worker) this.idle.push(worker);
    };
    const workers = Math.min(
      Math.min(this.threads, availableParallelism()) / 2,
      pieces.length / atOnce,
      memoryLimit() / bytesPerWorker,
    );
    await Promise.all(Array.from({ length: Math.floor(workers) }, employ));
    return all;
  }

  async *solve(piece: Piece, work: WorkOptions): AsyncGenerator<PointRecord[]> {
    const worker =
      this.isAble && work.threads !== this.threads ? (this.idle.pop() ?? this.hire()) : undefined;
    if (worker) yield* this.delegate(worker, piece, work);
    else yield* this.own.solve(piece, work);
  }

  async dismiss(): Promise<void> {
    await Promise.all(this.hired.map((worker) => worker.terminate()));
  }

  private hire(): Worker | undefined {
    // Only the main thread can choose the settings that OpenMP finds as it loads.
    addon();
    try {
      const worker = new Worker(SCRIPT, { workerData: this.briefing, execArgv: [] });
      this.hired.push(worker);
      return worker;
    } catch {
      // The job holds functions, which cannot be sent.
      this.isAble = false;
      return undefined;
    }
  }

  private async *delegate(worker: Worker, piece: Piece, work: WorkOptions): AsyncGenerator<PointRecord[]> {
    const order = (what: Order): void => worker.postMessage(what);
    const abort = (): void => order('abort');
    throwIfAborted(work.signal);
    work.signal?.addEventListener('abort', abort);
    try {
      order({ piece, threads: work.threads });
      for await (const [answer] of on(worker, 'message') as AsyncIterable<[Answer]>) {
        if (answer === 'done') return void this.idle.push(worker);
        if (answer === 'unfit') break;
        if ('progress' in answer) work.onProgress?.(answer.progress);
        else if ('records' in answer) yield answer.records;
        else if ('code' in answer) {
          throwIfAborted(work.signal);
          throw new WavescatterError(answer.code, answer.message);
        }
      }
    } finally {
      work.signal?.removeEventListener('abort', abort);
    }
    this.isAble = false;
    yield* this.own.solve(piece, work);
  }
}

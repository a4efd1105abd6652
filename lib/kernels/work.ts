import { availableParallelism } from 'node:os';
import { integer, knownOptions } from '../checks';
import { AbortError, InputError, TooLargeError, WavescatterError } from '../errors';
import { describeBuild } from './environment';
import { systemLimits } from './limits';

/** Options of every long computation. */
export interface WorkOptions {
  /** Stops the work; the promise then rejects with an `AbortError`. */
  readonly signal?: AbortSignal;
  /** Hears the finished share of the work, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Default: OMP_NUM_THREADS, else the CPUs granted by Slurm, else all that the process may use. */
  readonly threads?: number;
}

export const WORK_OPTIONS = ['signal', 'onProgress', 'threads'] as const;

/** Work that the addon has started on a thread of its own. */
export interface NativeJob<T> {
  readonly promise: Promise<T>;
  cancel(): void;
  progress(): number;
}

/** What every OpenBLAS serves. */
const ALWAYS_SERVED = 64;
const PROGRESS_INTERVAL_MS = 100;

/** OpenBLAS has scratch buffers for as many callers as it was built for. The addon is asked only if `wanted` needs it. */
export const mostThreads = (wanted = Infinity): number =>
  wanted <= ALWAYS_SERVED ? ALWAYS_SERVED : describeBuild().mostThreads;

function grantedThreads(): number {
  const { OMP_NUM_THREADS, SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE } = process.env;
  const stated = [OMP_NUM_THREADS, SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE]
    .map((text) => Number.parseInt(text ?? '', 10))
    .find((count) => count > 0);
  return Math.min(stated ?? Infinity, availableParallelism(), systemLimits().cpus);
}

export function threadCount(requested?: number): number {
  const wanted = requested === undefined ? grantedThreads() : integer('threads', requested, 1);
  return Math.min(wanted, mostThreads(wanted), systemLimits().threads);
}

export function throwIfAborted(signal?: AbortSignal): void {
  if (signal?.aborted) throw new AbortError(signal.reason);
}

/** The same options, for a part of the work that spans `from` to `to` of the whole. */
export function portion(work: WorkOptions, from: number, to: number): WorkOptions {
  const { signal, threads, onProgress } = work;
  return { signal, threads, onProgress: onProgress && ((done) => onProgress(from + (to - from) * done)) };
}

/** The same options, for a short step beside the one that reports the progress. */
export const quietly = ({ signal, threads }: WorkOptions): WorkOptions => ({ signal, threads });

/** The checked options of a method, on top of the thread count that its object was given. */
export function workFor(
  caller: string,
  options: WorkOptions,
  threads?: number,
  own: string[] = [],
): WorkOptions {
  knownOptions(caller, options, [...WORK_OPTIONS, ...own]);
  throwIfAborted(options.signal);
  return { signal: options.signal, onProgress: options.onProgress, threads: options.threads ?? threads };
}

/** Gives an error of the addon its type. */
export function translate(error: unknown): unknown {
  if (error instanceof WavescatterError) return error;
  const { code, message } = Object(error) as { code?: string; message: string };
  if (code === 'OUT_OF_MEMORY')
    return new TooLargeError('Memory ran out. Free some, or make the job smaller.');
  if (code === 'INVALID_INPUT' || code === 'SINGULAR_SYSTEM') return new InputError(message, code);
  return error;
}

/** Starts a native job and ties it to the caller's signal and progress callback. */
export async function runJob<T>(
  start: (threads: number) => NativeJob<T>,
  work: WorkOptions = {},
): Promise<T> {
  const { signal, onProgress } = work;
  throwIfAborted(signal);
  let callbackFailure: { error: unknown } | undefined;
  let timer: NodeJS.Timeout | undefined;
  let job: NativeJob<T> | undefined;
  const cancel = (): void => job?.cancel();
  const report = (): void => {
    try {
      onProgress?.(job?.progress() ?? 0);
    } catch (error) {
      callbackFailure ??= { error };
      cancel();
    }
  };
  try {
    signal?.addEventListener('abort', cancel);
    job = start(threadCount(work.threads));
    if (onProgress) timer = setInterval(report, PROGRESS_INTERVAL_MS);
    const result = await job.promise;
    if (callbackFailure) throw callbackFailure.error;
    throwIfAborted(signal);
    onProgress?.(1);
    return result;
  } catch (error) {
    throwIfAborted(signal);
    throw callbackFailure ? callbackFailure.error : translate(error);
  } finally {
    clearInterval(timer);
    signal?.removeEventListener('abort', cancel);
  }
}

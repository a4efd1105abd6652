import { addon } from './addon';

/** The libraries that the addon found when it loaded, and what it chose for this processor. */
export interface NativeBuild {
  readonly compiler: string;
  readonly fftw: string;
  readonly blas: string;
  /** The processor whose kernels OpenBLAS runs. */
  readonly blasCore: string;
  readonly blasThreading: 'none' | 'pthreads' | 'OpenMP';
  readonly vectorLevel: string;
  /** The threads that OpenBLAS can serve in one process. */
  readonly mostThreads: number;
}

export const describeBuild = (): NativeBuild => addon<{ describeBuild(): NativeBuild }>().describeBuild();

/** Runs `words` in place of this process, with the descriptors in `open`. It returns only if the system refuses. */
export const replaceProcess = (words: readonly string[], open: readonly number[]): void =>
  addon<{ replaceProcess(input: { words: string; open: Int32Array }): void }>().replaceProcess({
    words: words.map((word) => `${word}\0`).join(''),
    open: Int32Array.from(open),
  });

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
}

export const describeBuild = (): NativeBuild => addon<{ describeBuild(): NativeBuild }>().describeBuild();

import { addressLimit } from '../../kernels/limits';

/** Node.js reserves 10 GB of addresses for WebAssembly, in which HDF5 runs, unless it is started with this. */
export const SMALL_RESERVATION = '--disable-wasm-trap-handler';

/** Whether `ulimit -v` is set, and this process would spend 10 GB of it on HDF5. */
export const wastesAddresses = (): boolean =>
  addressLimit() < Infinity &&
  ![...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((word) => word.includes(SMALL_RESERVATION));

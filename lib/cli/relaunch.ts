import { WavescatterError } from '../errors';
import { SMALL_RESERVATION, wastesAddresses } from '../formats/hdf5/address-space';

/** Under `ulimit -v`, becomes the same command with the option that HDF5 then needs. The process keeps its number. */
export async function relaunchIfNeeded(): Promise<void> {
  if (!wastesAddresses() || !process.allowedNodeEnvironmentFlags.has(SMALL_RESERVATION)) return;
  const words = [process.execPath, SMALL_RESERVATION, ...process.execArgv, ...process.argv.slice(1)];
  // A shell passes <(…) as an open descriptor, and Node.js has marked it to be closed.
  const named = [...words.join(' ').matchAll(/\/(?:dev|proc\/self)\/fd\/(\d+)/g)].map(([, fd]) => Number(fd));
  const { replaceProcess } = await import('../kernels/environment.js');
  try {
    replaceProcess(words, [0, 1, 2, ...named]);
  } catch (error) {
    // Many commands need neither the addon nor HDF5, and the others name what they lack.
    if (!(error instanceof WavescatterError)) throw error;
  }
}

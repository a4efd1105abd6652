import type * as H5 from 'h5wasm/node' with { 'resolution-mode': 'import' };
import { WavescatterError } from '../../errors';
import { addressLimit } from '../../kernels/limits';
import { systemCause } from '../text';
import { SMALL_RESERVATION, wastesAddresses } from './address-space';

export type Library = typeof H5;

let loading: Promise<Library> | undefined;

function loadError(cause: unknown): WavescatterError {
  const cure = wastesAddresses()
    ? `Node.js reserves 10 GB of addresses for it, which ulimit -v forbids. Start Node.js 20.15 or later with ${SMALL_RESERVATION}, or raise the limit.`
    : addressLimit() < Infinity
      ? 'It needs about 4 GB of addresses; raise ulimit -v.'
      : systemCause(cause);
  return new WavescatterError('NATIVE_UNAVAILABLE', `The HDF5 library did not load. ${cure}`, { cause });
}

async function load(): Promise<Library> {
  try {
    const h5 = await import('#h5wasm');
    // Otherwise a failed call only prints to the console.
    (await h5.ready).activate_throwing_error_handler();
    return h5;
  } catch (cause) {
    throw loadError(cause);
  }
}

/** h5wasm takes a while to compile, so only the commands that meet HDF5 load it. */
export const library = (): Promise<Library> => (loading ??= load());

/** Lends `use` a stretch of the library's own memory. */
export function withHeap<T>({ Module }: Library, bytes: number, use: (address: number) => T): T {
  const address = bytes < 2 ** 31 ? Module._malloc(Math.max(1, bytes)) : 0;
  if (address === 0) throw new RangeError(`a dataset of ${bytes} bytes is too large`);
  try {
    return use(address);
  } finally {
    Module._free(address);
  }
}

/** The library reports a whole stack of causes; the innermost says the most. */
export function libraryCause(error: unknown): string {
  const text = error instanceof Error ? systemCause(error) : String(error);
  const innermost = [...text.matchAll(/#\d+: .*? in \w+\(\): (.*)/g)].at(-1);
  const system = /error message = '([^']*)'/.exec(text);
  return system?.[1] ?? innermost?.[1] ?? text.split('\n')[0];
}

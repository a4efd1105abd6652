import type * as H5 from 'h5wasm/node' with { 'resolution-mode': 'import' };
import { systemCause } from '../text';

export type Library = typeof H5;

let loading: Promise<Library> | undefined;

/** h5wasm takes a while to compile, so only the commands that meet HDF5 load it. */
export function library(): Promise<Library> {
  loading ??= import('h5wasm/node').then(async (h5) => {
    // Otherwise a failed call only prints to the console.
    (await h5.ready).activate_throwing_error_handler();
    return h5;
  });
  return loading;
}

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

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { WavescatterError } from '../errors';

let loaded: object | undefined;

const PACKAGE = join(__dirname, '../..');

/** Where the addon is loaded from. */
export const addonFile = (): string =>
  process.env.WAVESCATTER_ADDON || join(PACKAGE, 'build/Release/wavescatter.node');

function loadError(file: string, cause: unknown): WavescatterError {
  const problem = existsSync(file)
    ? `did not load on ${process.platform} ${process.arch}: ${(cause as Error).message}`
    : `are not built: there is no ${file}. npm may have withheld the install script`;
  const script = join(PACKAGE, 'scripts/install.js').replaceAll("'", `'\\''`);
  const cure = process.env.WAVESCATTER_ADDON
    ? 'Correct or unset WAVESCATTER_ADDON.'
    : `This builds them, or names what is missing:\n  node '${script}'`;
  return new WavescatterError('NATIVE_UNAVAILABLE', `The native kernels ${problem}. ${cure}`, { cause });
}

function load(): object {
  const file = addonFile();
  const module = { exports: {} };
  // GCC's OpenMP reads this as it loads. By default a waiting thread spins for milliseconds, which on a busy
  // machine takes the processor from the very thread that it waits for.
  const tuned = process.env.GOMP_SPINCOUNT === undefined && process.env.OMP_WAIT_POLICY === undefined;
  if (tuned) process.env.GOMP_SPINCOUNT = '5000';
  try {
    process.dlopen(module, file);
  } catch (cause) {
    throw loadError(file, cause);
  } finally {
    if (tuned) delete process.env.GOMP_SPINCOUNT;
  }
  return module.exports;
}

/** The addon, loaded on first use. Each file of this folder declares the part of it that it calls. */
export function addon<Face extends object>(): Face {
  loaded ??= load();
  return loaded as Face;
}

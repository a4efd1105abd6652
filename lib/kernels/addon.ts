import { join } from 'node:path';
import { WavescatterError } from '../errors';

let loaded: object | undefined;

function load(): object {
  const file = process.env.WAVESCATTER_ADDON ?? join(__dirname, '../../build/Release/wavescatter.node');
  const module = { exports: {} };
  try {
    process.dlopen(module, file);
  } catch (cause) {
    throw new WavescatterError(
      'NATIVE_UNAVAILABLE',
      `The native kernels did not load on ${process.platform} ${process.arch}: ${(cause as Error).message}`,
      { cause },
    );
  }
  return module.exports;
}

/** The addon, loaded on first use. Each file of this folder declares the part of it that it calls. */
export function addon<Face extends object>(): Face {
  loaded ??= load();
  return loaded as Face;
}

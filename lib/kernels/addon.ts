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

/** They would tie the loading thread to one core, and every thread that it starts with it. */
export const BINDING_VARIABLES = ['OMP_PROC_BIND', 'OMP_PLACES', 'GOMP_CPU_AFFINITY', 'KMP_AFFINITY'];

function setEnvironment(values: Record<string, string | undefined>): void {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) Reflect.deleteProperty(process.env, name);
    else process.env[name] = value;
  }
}

/** What OpenMP is to find, since it reads its settings once, as it loads. */
function openMpSettings(): Record<string, string | undefined> {
  const { GOMP_SPINCOUNT, OMP_WAIT_POLICY } = process.env;
  return {
    ...Object.fromEntries(BINDING_VARIABLES.map((name) => [name, undefined])),
    // By default a waiting thread spins for milliseconds, which on a busy machine takes the processor from the
    // very thread that it waits for.
    ...((GOMP_SPINCOUNT ?? OMP_WAIT_POLICY) === undefined && { GOMP_SPINCOUNT: '5000' }),
  };
}

function load(): object {
  const file = addonFile();
  const module = { exports: {} };
  const settings = openMpSettings();
  const before = Object.fromEntries(Object.keys(settings).map((name) => [name, process.env[name]]));
  setEnvironment(settings);
  try {
    process.dlopen(module, file);
  } catch (cause) {
    throw loadError(file, cause);
  } finally {
    setEnvironment(before);
  }
  return module.exports;
}

/** The addon, loaded on first use. Each file of this folder declares the part of it that it calls. */
export function addon<Face extends object>(): Face {
  loaded ??= load();
  return loaded as Face;
}

export function hasAddon(): boolean {
  try {
    return Boolean(addon());
  } catch {
    return false;
  }
}

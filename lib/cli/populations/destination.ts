import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { FileError, InputError } from '../../errors';
import { refuseToReplace } from '../../formats/locate';
import type { Contents } from '../../formats/populations/model-file';
import { checkContents, POPULATION_FORMATS, type PopulationFormat } from '../../formats/populations/write';
import type { PopulationFlags } from './options';

export interface Destination {
  readonly path: string;
  readonly format: PopulationFormat;
}

/** RADMC-3D fixes the names of its files. */
function formatNamed(path: string): PopulationFormat {
  if (/^dustkappa_.*\.inp$/.test(basename(path))) return 'radmc-kappa';
  if (/^dustkapscatmat_.*\.inp$/.test(basename(path))) return 'radmc-scatmat';
  throw new InputError(`--out needs --format, one of ${POPULATION_FORMATS.join(', ')}.`);
}

/** Where the flags ask for a file. `inputs` are the words that may name files which the job reads. */
export function destinationOf(
  { out, format }: PopulationFlags,
  inputs: readonly string[],
): Destination | undefined {
  if (out === undefined) {
    if (format === undefined) return undefined;
    throw new InputError('--format needs --out, which names the file.');
  }
  const isFolder = (path: string): boolean => {
    try {
      return statSync(path).isDirectory();
    } catch {
      return false;
    }
  };
  if (out === '' || !isFolder(dirname(out)) || isFolder(out))
    throw new FileError(out, 'name a file in a folder that exists.');
  refuseToReplace(inputs, out);
  return { path: out, format: format ?? formatNamed(out) };
}

/** Refuses before the work what could not be written after it. */
export function requireWritable({ format }: Destination, populations: number, contents: Contents): void {
  if (populations > 1) {
    throw new InputError(
      `A file holds one population, and this job has ${populations}. Give one radius or distribution, one ` +
        `index for each material, and one shape or mixture.`,
    );
  }
  checkContents(format, contents);
}

import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { FileError } from '../errors';

/** Where the files named in a text are looked for. */
export interface LocateOptions {
  /** The folder that relative paths start from. Default: the working directory. */
  readonly directory?: string;
}

/** No shell has expanded a ~ in a job file, or in the middle of an argument. */
export function locate(path: string, { directory }: LocateOptions): string {
  if (path.startsWith('~/')) return join(homedir(), path.slice(2));
  return directory === undefined || isAbsolute(path) ? path : join(directory, path);
}

/** True of a pipe too. */
export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  } catch {
    return false;
  }
}

export const isSameFile = (a: string, b: string): boolean =>
  isFile(a) && isFile(b) && statSync(a).ino === statSync(b).ino && statSync(a).dev === statSync(b).dev;

/** Guards the files that a job reads. Each of `inputs` may name one, alone or among other values. */
export function refuseToReplace(inputs: readonly string[], out: string): void {
  if (inputs.flatMap((word) => [word, ...word.split(/[,:@=]/)]).some((word) => isSameFile(word, out)))
    throw new FileError(out, 'is an input of this job, so it is left alone. Choose another name.');
}

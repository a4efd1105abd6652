import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { FileError, WavescatterError } from '../errors';
import { checkPath, systemCause } from './text';

type Chunk = string | Uint8Array;

/** Faults of the path that the user gave, as opposed to the machine's. */
const BAD_PATH = ['ENOENT', 'ENOTDIR', 'EISDIR', 'EACCES', 'ENAMETOOLONG', 'ELOOP', 'ERR_INVALID_ARG_VALUE'];

/** Where a file is written before it is moved to `target`. */
export const temporaryBeside = (target: string): string =>
  join(dirname(target), `.wavescatter-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);

function withFile(path: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Writes a file whole or not at all: a crash or a full disk leaves the old one as it was. A symbolic link is
 * followed and permissions are kept. A pipe or a device such as /dev/stdout is written directly.
 */
export function writeFileAtomic(path: string, content: Chunk | Iterable<Chunk>): void {
  checkPath(path);
  const chunks = typeof content === 'string' || ArrayBuffer.isView(content) ? [content] : content;
  const writeAll = (descriptor: number): void => {
    for (const chunk of chunks) writeFileSync(descriptor, chunk);
  };
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return withFile(path, 'w', writeAll);
    const target = existing ? realpathSync(path) : path;
    const temporary = temporaryBeside(target);
    try {
      withFile(temporary, 'wx', (descriptor) => {
        if (existing) fchmodSync(descriptor, existing.mode);
        writeAll(descriptor);
        fsyncSync(descriptor);
      });
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof WavescatterError || code === undefined) throw error;
    const cause = `cannot be written: ${systemCause(error)}.`;
    if (BAD_PATH.includes(code)) throw new FileError(path, cause);
    throw new WavescatterError('IO_FAILED', `${path}: ${cause}`, { cause: error });
  }
}

import {
  accessSync,
  closeSync,
  constants,
  existsSync,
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
const BAD_PATH = [
  'ENOENT',
  'ENOTDIR',
  'EISDIR',
  'EACCES',
  'EPERM',
  'EROFS',
  'ENAMETOOLONG',
  'ELOOP',
  'ERR_INVALID_ARG_VALUE',
];

/** Where a file is written before it is moved to `target`. */
export const temporaryBeside = (target: string): string =>
  join(dirname(target), `.wavescatter-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);

/** Whether a name is of that kind, which a writer that was killed leaves behind. */
export const isTemporary = (name: string): boolean => /^\.wavescatter-.*\.tmp$/.test(name);

function withFile(path: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function writeError(path: string, error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  if (error instanceof WavescatterError || code === undefined) return error;
  const cause = `cannot be written: ${systemCause(error)}.`;
  if (BAD_PATH.includes(code)) return new FileError(path, cause);
  return new WavescatterError('IO_FAILED', `${path}: ${cause}`, { cause: error });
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
    throw writeError(path, error);
  }
}

/** Fails as `writeFileAtomic` would, but before the work that makes the content. It changes nothing. */
export function requireWritablePath(path: string): void {
  checkPath(path);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new FileError(path, 'cannot be written: it is a folder.');
    if (existing && !existing.isFile()) return accessSync(path, constants.W_OK);
    const temporary = temporaryBeside(existing ? realpathSync(path) : path);
    try {
      writeFileSync(temporary, ' ', { flag: 'wx' });
    } finally {
      if (existsSync(temporary)) rmSync(temporary);
    }
  } catch (error) {
    throw writeError(path, error);
  }
}

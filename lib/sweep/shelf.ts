import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { FileError } from '../errors';
import { isTemporary, requireWritablePath, writeFileAtomic } from '../formats/atomic';
import { checkPath, systemCause } from '../formats/text';

const VERSION = 1;
const TITLE = 'wavescatter checkpoint ';
const HEADER = Buffer.from(`${TITLE}${VERSION}\n`);
const SUFFIX = '.kept';
const LENGTH_BYTES = 6;

function lengthOf(bytes: number): Buffer {
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUIntLE(bytes, 0, LENGTH_BYTES);
  return length;
}

/** Each value after its length; then a length of 0, and the digest of all the values. */
function* framed(values: Iterable<unknown>): Generator<Buffer> {
  const hash = createHash('sha256');
  yield HEADER;
  for (const value of values) {
    const bytes = serialize(value);
    hash.update(bytes);
    yield* [lengthOf(bytes.length), bytes];
  }
  yield* [lengthOf(0), hash.digest()];
}

function unframed(path: string, descriptor: number): unknown[] | undefined {
  const { size } = fstatSync(descriptor);
  const take = (count: number): Buffer => {
    const bytes = Buffer.alloc(Math.min(count, size));
    return bytes.subarray(0, readSync(descriptor, bytes));
  };
  const header = take(HEADER.length).toString();
  const version = Number.parseInt(header.slice(TITLE.length));
  if (!header.startsWith(TITLE) || Number.isNaN(version)) return undefined;
  if (version !== VERSION)
    throw new FileError(path, `has format version ${version}; this wavescatter reads version ${VERSION}.`);
  const [hash, values] = [createHash('sha256'), [] as unknown[]];
  try {
    for (let length; (length = take(LENGTH_BYTES).readUIntLE(0, LENGTH_BYTES)) > 0;) {
      const bytes = take(length);
      hash.update(bytes);
      values.push(deserialize(bytes));
    }
  } catch {
    return undefined;
  }
  const digest = hash.digest();
  return take(digest.length).equals(digest) ? values : undefined;
}

/**
 * A folder of finished work, in which each file holds a list of values. Files appear whole or not at all, and a name
 * always stands for the same work, so any number of runs may share a shelf without a lock.
 */
export class Shelf {
  constructor(readonly folder: string) {}

  /** Makes the folder, and fails now if nothing could be kept in it. */
  open(): this {
    try {
      mkdirSync(checkPath(this.folder), { recursive: true });
    } catch (error) {
      throw new FileError(this.folder, `cannot be used as a folder: ${systemCause(error)}.`);
    }
    requireWritablePath(this.path('probe'));
    return this;
  }

  put(name: string, values: Iterable<unknown>): void {
    if (!existsSync(this.folder)) this.open();
    writeFileAtomic(this.path(name), framed(values));
  }

  /** A file that has gone or is damaged holds nothing, so its work is done again. */
  get(name: string): unknown[] | undefined {
    let descriptor: number;
    try {
      descriptor = openSync(this.path(name), 'r');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw new FileError(this.path(name), `cannot be read: ${systemCause(error)}.`);
    }
    try {
      return unframed(this.path(name), descriptor);
    } finally {
      closeSync(descriptor);
    }
  }

  names(): string[] {
    let files: string[] = [];
    try {
      files = readdirSync(this.folder);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
        throw new FileError(this.folder, `cannot be used as a folder: ${systemCause(error)}.`);
    }
    return files.filter((file) => file.endsWith(SUFFIX)).map((file) => file.slice(0, -SUFFIX.length));
  }

  remove(names: Iterable<string>): void {
    for (const name of names) rmSync(this.path(name), { force: true });
  }

  /** Removes all that is kept, and the folder unless something else is in it. */
  clear(): void {
    this.remove(this.names());
    if (!existsSync(this.folder)) return;
    for (const name of readdirSync(this.folder).filter(isTemporary))
      rmSync(join(this.folder, name), { force: true });
    if (readdirSync(this.folder).length === 0) rmdirSync(this.folder);
  }

  private path(name: string): string {
    return join(this.folder, name + SUFFIX);
  }
}

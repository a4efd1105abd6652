import { isAscii, isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { show } from '../checks';
import { FileError, InputError, TooLargeError } from '../errors';
import { formatBytes } from '../kernels/memory';

/** The limit for every text file but a shape. */
export const MOST_TEXT_BYTES = 50e6;

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder. Check the path',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'this is a folder; name a file',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
};

export function systemCause(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return SYSTEM_CAUSES[code] ?? message;
}

export function checkPath(path: unknown): string {
  if (typeof path === 'string' && path !== '') return path;
  throw new InputError(`Expected the path of a file, got ${show(path)}.`);
}

/** A whole file or pipe. One of more than `limit` bytes is refused. */
export function readBytes(path: string, limit: number): Buffer {
  checkPath(path);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    let { size } = fstatSync(descriptor);
    let bytes = Buffer.allocUnsafe(size > limit ? 0 : Math.max(size + 1, 2 ** 16));
    for (let filled = 0; size <= limit; size = Math.max(size, filled)) {
      if (filled === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * filled, limit + 1));
      const added = readSync(descriptor, bytes, filled, bytes.length - filled, null);
      if (added === 0) return bytes.subarray(0, filled);
      filled += added;
    }
  } catch (error) {
    throw new FileError(path, `cannot be read: ${systemCause(error)}.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw new TooLargeError(`${path}: larger than ${formatBytes(limit)}, the limit for this kind of file.`);
}

/** The first bytes of a plain file. A pipe gives none, since reading would take them out of it. */
export function readStart(path: string, length: number): Buffer {
  const start = Buffer.alloc(length);
  checkPath(path);
  let descriptor: number | undefined;
  try {
    if (!statSync(path).isFile()) return start.subarray(0, 0);
    descriptor = openSync(path, 'r');
    return start.subarray(0, readSync(descriptor, start));
  } catch (error) {
    throw new FileError(path, `cannot be read: ${systemCause(error)}.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export const startsWith = (path: string, signature: string): boolean =>
  readStart(path, signature.length).toString('latin1') === signature;

const BINARY_SIGNATURES: [start: string, advice: string][] = [
  ['PK\x03\x04', 'a zip archive or a workbook. Unpack it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'a workbook. Save the sheet as CSV'],
  ['\x1f\x8b', 'compressed with gzip. Unpack it'],
  ['\x89HDF', 'an HDF5 file, where text was expected'],
  ['version https://git-lfs', 'a Git LFS pointer. Fetch the file itself with git lfs pull'],
];

/** Without a byte-order mark, UTF-16 shows in the zero halves of digits and Latin letters. */
function wideEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) < sample.length / 4 || Math.min(...zeros) > sample.length / 40) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The text of a file as UTF-8 without a byte-order mark. What is neither that nor UTF-16 is Windows-1252. */
export function toUtf8(bytes: Buffer, file: string): Buffer {
  const start = bytes.toString('latin1', 0, 32);
  const binary = BINARY_SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (binary) throw new FileError(file, `this is ${binary[1]}.`);
  const encoding = wideEncoding(bytes) ?? (isUtf8(bytes) ? undefined : 'windows-1252');
  let text = encoding ? Buffer.from(new TextDecoder(encoding).decode(bytes)) : bytes;
  if (text.includes(0)) {
    throw new FileError(file, 'this is binary data or damaged text. If it is text, save it as UTF-8.');
  }
  while (text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf) text = text.subarray(3);
  // DOS programs end a file with Ctrl-Z.
  return text.at(-1) === 0x1a ? text.subarray(0, -1) : text;
}

/** Replaces the typographic spaces, minus signs and quotes that pasting leaves among numbers. */
export function plainPunctuation(text: Buffer): Buffer {
  if (isAscii(text)) return text;
  const plain = text
    .toString()
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, ' ')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/[\u201c-\u201e]/g, '"');
  return Buffer.from(plain);
}

/** Text with \n for every line end. */
export const withPlainLineEnds = (text: Buffer): string => text.toString().replace(/\r(?:\r?\n)?/g, '\n');

/** Reads a text file however it was saved: any byte-order mark, UTF-16, a Windows code page, CRLF or CR. */
export function readText(path: string, limit = MOST_TEXT_BYTES): string {
  return withPlainLineEnds(toUtf8(readBytes(path, limit), path));
}

/** Runs `read`, and names the file in any complaint about its content that does not yet. */
export function blaming<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof FileError) throw error;
    if (error instanceof TooLargeError) throw new TooLargeError(`${file}: ${error.message}`);
    throw new FileError(file, error.message);
  }
}

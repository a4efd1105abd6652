// Standard output. Node.js's own stream takes no notice when a file accepts only part of a write.

import { fstatSync, ftruncateSync, write, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { WavescatterError } from '../../errors';
import { systemCause } from '../../formats/text';
import { hideProgress } from './progress';

const [STDOUT, STDERR] = [1, 2];
const CHARACTERS_AT_ONCE = 1 << 16;
const LONGEST_WAIT_MS = 50;
const NEWLINE = 10;

const writeSome = promisify(write);

let readerHasGone = false;
/** Where a provisional ending starts and ends in the file. */
let ending: { from: number; to: number } | undefined;

/** Whether a reader such as `head` has closed the pipe. Nothing more is printed then, and that is no fault. */
export const isUnread = (): boolean => readerHasGone;

/** The size of the output, if it is a file in which nobody else writes. */
function ownFileSize(): number | undefined {
  const [out, err] = [fstatSync(STDOUT), fstatSync(STDERR)];
  return out.isFile() && (out.ino !== err.ino || out.dev !== err.dev) ? out.size : undefined;
}

/** Half a row would be read as a row with a wrong number. */
function dropHalfLine(written: Buffer): void {
  try {
    const size = ownFileSize();
    if (size !== undefined) ftruncateSync(STDOUT, size - (written.length - 1 - written.lastIndexOf(NEWLINE)));
  } catch {
    // The failure of the write is the one to report.
  }
}

async function writeAll(text: string): Promise<void> {
  const bytes = Buffer.from(text);
  for (let at = 0, wait = 0; at < bytes.length && !readerHasGone;) {
    try {
      at += (await writeSome(STDOUT, bytes, at)).bytesWritten;
      wait = 0;
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code === 'EAGAIN') await sleep(Math.min(wait++, LONGEST_WAIT_MS));
      else if (code === 'EPIPE' || code === 'ECONNRESET') readerHasGone = true;
      else {
        dropHalfLine(bytes.subarray(0, at));
        throw new WavescatterError('IO_FAILED', `cannot write the results: ${systemCause(cause)}.`, {
          cause,
        });
      }
    }
  }
}

/** Writes all of the text, or throws. However many pieces there are, only a few are held at a time. */
export async function print(pieces: string | Iterable<string>): Promise<void> {
  if (ending && ownFileSize() === ending.to) ftruncateSync(STDOUT, ending.from);
  ending = undefined;
  const restore = process.stdout.isTTY ? hideProgress() : undefined;
  try {
    let text = '';
    for (const piece of typeof pieces === 'string' ? [pieces] : pieces) {
      if (readerHasGone) return;
      text += piece;
      if (text.length < CHARACTERS_AT_ONCE) continue;
      await writeAll(text);
      text = '';
    }
    await writeAll(text);
  } finally {
    restore?.();
  }
}

/** Ends a file with `text` until more is printed, so that it is well formed even if the process is killed. */
export function printProvisionally(text: string): void {
  try {
    const from = ownFileSize();
    if (from !== undefined) ending = { from, to: from + writeSync(STDOUT, text, from) };
  } catch {
    // The next write meets the same fault, and reports it.
  }
}

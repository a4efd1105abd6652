/** Stable identifiers of what went wrong; programs may branch on them. */
export type ErrorCode =
  | 'INVALID_INPUT'
  | 'INVALID_FILE'
  | 'TOO_LARGE'
  | 'SINGULAR_SYSTEM'
  | 'ABORTED'
  | 'IO_FAILED'
  | 'NATIVE_UNAVAILABLE';

/** The base of every error that wavescatter throws on purpose. */
export class WavescatterError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** A value that cannot be used. The message names it and says what to give instead. */
export class InputError extends WavescatterError {
  constructor(message: string, code: ErrorCode = 'INVALID_INPUT') {
    super(code, message);
  }
}

/** A file that is missing, damaged or ambiguous. */
export class FileError extends InputError {
  constructor(
    readonly file: string,
    cause: string,
    readonly line?: number,
  ) {
    super(`${file}${line === undefined ? '' : `, line ${line}`}: ${cause}`, 'INVALID_FILE');
  }
}

/** A job refused, before any allocation, because it exceeds the memory or a stated limit. */
export class TooLargeError extends InputError {
  constructor(message: string) {
    super(message, 'TOO_LARGE');
  }
}

/** The caller's AbortSignal stopped the work. */
export class AbortError extends WavescatterError {
  constructor(cause?: unknown) {
    super('ABORTED', 'The computation was aborted.', { cause });
  }
}

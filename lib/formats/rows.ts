import { FileError } from '../errors';
import { MOST_TEXT_BYTES, plainPunctuation, readBytes, toUtf8 } from './text';

const [TAB, LF, CR, SPACE, PLUS, COMMA, MINUS, POINT, SLASH, ZERO] = Buffer.from('\t\n\r +,-./0');
const [SEMICOLON, OPEN, CLOSE, STAR, LOWER_D, LOWER_E, QUOTE, EQUALS] = Buffer.from(';()*de"=');

// What a byte does between numbers.
const [OTHER, BLANK, DELIMITER, WRAPPER, COMMENT, LINE_END] = [0, 1, 2, 3, 4, 5];
const ROLES = new Uint8Array(256);
for (const [role, characters] of [
  [BLANK, ' \t\f\v'],
  [DELIMITER, ',;|'],
  [WRAPPER, '"\'()[]'],
  [COMMENT, '#!%`'],
  [LINE_END, '\n\r'],
] as const) {
  for (const byte of Buffer.from(characters)) ROLES[byte] = role;
}

const MOST_COLUMNS = 256;
const LONGEST_TEXT = 2 ** 20;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const GROUPED_DIGITS = /^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d*)?|(?:\.\d{3})+,\d+)$/;

const DECIMAL_COMMA = /^[+-]?\d+,\d+(?:[ed][+-]?\d+)?$/i;
/** What a spreadsheet leaves in a cell that failed, such as #N/A or #DIV/0!. It is not a comment. */
const FAILED_CELL = /^#(?:N\/A|NV|DIV\/0!|[A-Z]{3,6}[!?])(?![^\s,;|"])/;

/** Fortran fills a field that is too narrow for its number with stars. Nor is that a comment. */
const OVERFLOWED_FIELD = /^\*{3,}[\s,;"]*[+-]?\.?\d[\s\d.,;"+*ed-]*\d[\s,;"]*$/i;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

/**
 * Walks the lines of a text and reads the numbers that open each, straight from its bytes. Blanks, tabs, commas,
 * semicolons and bars separate them; quotes and brackets are ignored; #, !, % and // start a comment. Decimal
 * commas and Fortran exponents are understood.
 */
export class Rows {
  /** Counted from 1. */
  line = 0;
  /** The numbers that open the line are the first `count`. An empty field between two of them is NaN. */
  readonly values = new Float64Array(MOST_COLUMNS);
  count = 0;
  /** Whether something other than numbers and a comment is on the line. */
  hasText = false;
  /** Whether a comment is all that is on the line. */
  isComment = false;
  /** Whether the numbers are written without a decimal mark or an exponent. */
  integers = true;
  /** The decimal mark that the numbers use, if any. */
  decimalMark: '' | '.' | ',' = '';

  private start = 0;
  private end = 0;
  private following = 0;
  /** Where the numbers stop. */
  private rest = 0;

  /** `bytes` is UTF-8, as `textBytes` gives it. `firstLine` numbers a text that is part of a larger file. */
  constructor(
    readonly bytes: Buffer,
    readonly file: string,
    firstLine = 1,
  ) {
    this.line = firstLine - 1;
  }

  /** A reader of the same text from its beginning. */
  restarted(): Rows {
    return new Rows(this.bytes, this.file);
  }

  /** Moves to the next line that is not blank; false at the end. */
  nextLine(): boolean {
    const { bytes } = this;
    while (this.following < bytes.length) {
      this.line++;
      this.start = this.following;
      if (!this.scanIntegers()) this.scanFrom(this.start);
      let at = this.rest;
      while (at < bytes.length && ROLES[bytes[at]] !== LINE_END) at++;
      this.end = at;
      // CR CR LF is what a CRLF file becomes when converted twice.
      if (bytes[at] === CR && bytes[at + 1] === CR && bytes[at + 2] === LF) at++;
      this.following = at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
      if (this.count > 0 || this.hasText || this.isComment) return true;
    }
    this.count = 0;
    return false;
  }

  /** Moves to the next line that is neither blank nor a comment; false at the end. */
  next(): boolean {
    while (this.nextLine()) if (!this.isComment) return true;
    return false;
  }

  text(): string {
    return this.bytes.toString('utf8', this.start, Math.min(this.end, this.start + LONGEST_TEXT));
  }

  /** What follows the numbers. */
  remainder(): string {
    return this.bytes.toString('utf8', this.rest, Math.min(this.end, this.rest + LONGEST_TEXT));
  }

  numbers(): number[] {
    return Array.from(this.values.subarray(0, this.count));
  }

  /** Takes the word at which the numbers stop, in lower case, and reads the numbers that follow it instead. */
  takeWord(): string {
    const { bytes, rest } = this;
    let at = rest;
    while (at < this.end && ROLES[bytes[at]] === OTHER) at++;
    this.scanFrom(at);
    return bytes.toString('utf8', rest, Math.min(at, rest + 64)).toLowerCase();
  }

  /** The line, short and printable, for a message. */
  quoted(): string {
    const text = this.text()
      .slice(0, 400)
      .replace(/[\s\p{C}]+/gu, ' ')
      .trim();
    return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
  }

  /** An error at this line, to be thrown. */
  error(cause: string): FileError {
    return new FileError(this.file, cause, this.line);
  }

  /** The common case in a large lattice file: short whole numbers between spaces, and nothing else. */
  private scanIntegers(): boolean {
    const { bytes, values } = this;
    const last = bytes.length - 1;
    let at = this.start;
    let count = 0;
    let byte = bytes[at];
    while (byte !== LF && byte !== CR) {
      if (at === last || count === MOST_COLUMNS) return false;
      if (byte === SPACE || byte === TAB) {
        byte = bytes[++at];
        continue;
      }
      const negative = byte === MINUS;
      if (negative) byte = bytes[++at];
      const first = at;
      let value = 0;
      for (; byte >= ZERO && byte <= ZERO + 9 && at < last; byte = bytes[++at])
        value = 10 * value + byte - ZERO;
      if (at === first || at - first > 9 || byte > SPACE) return false;
      values[count++] = negative ? 0 - value : value;
    }
    this.count = count;
    this.rest = at;
    this.hasText = this.isComment = false;
    this.integers = true;
    this.decimalMark = '';
    return true;
  }

  private scanFrom(from: number): void {
    if (this.scan(from, false) && this.hasDecimalCommas(from)) this.scan(from, true);
  }

  /** Reads the numbers. True if a comma sat between digits although something else separates fields too. */
  private scan(from: number, decimalCommas: boolean): boolean {
    const { bytes } = this;
    this.count = 0;
    this.hasText = this.isComment = false;
    this.integers = true;
    this.decimalMark = '';
    let [at, previousEnd, delimiters] = [from, from, 0];
    let [bracketed, tightComma, otherSeparator] = [false, false, false];
    while (at < bytes.length) {
      const byte = bytes[at];
      const role = ROLES[byte];
      if (role === LINE_END) break;
      if (role === COMMENT || (byte === SLASH && bytes[at + 1] === SLASH) || (byte === STAR && !this.count)) {
        this.hasText =
          byte === STAR
            ? OVERFLOWED_FIELD.test(bytes.toString('latin1', at, at + 300).split(/[\r\n]/)[0])
            : FAILED_CELL.test(bytes.toString('latin1', at, at + 9));
        this.isComment = this.count === 0 && !this.hasText;
        break;
      }
      if (role !== OTHER) {
        if (role === DELIMITER) delimiters++;
        if (byte === OPEN || byte === CLOSE) bracketed = byte === OPEN;
        at++;
        continue;
      }
      if (this.count > 0 && at === previousEnd + 1 && bytes[previousEnd] === COMMA) {
        tightComma ||= isDigit(byte) && !bracketed;
      }
      const gap = this.count > 0 && delimiters > 1;
      if (this.count + 2 > MOST_COLUMNS)
        throw this.error(`more than ${MOST_COLUMNS - 2} columns. Are line ends missing?`);
      const end = this.scanNumber(at, decimalCommas && !bracketed ? COMMA : POINT, this.count + Number(gap));
      if (end === at) {
        this.isComment = this.count === 0 && bytes[from] === SEMICOLON && bytes[from + 1] === SPACE;
        this.hasText = !this.isComment;
        break;
      }
      if (this.count > 0 && (at > previousEnd + 1 || bytes[previousEnd] !== COMMA)) otherSeparator = true;
      if (gap) this.values[this.count++] = NaN;
      this.count++;
      at = previousEnd = end;
      delimiters = 0;
    }
    this.rest = at;
    return tightComma && otherSeparator;
  }

  /** Decides what commas between digits mean on a line that has other separators as well. */
  private hasDecimalCommas(from: number): boolean {
    const text = this.bytes
      .toString('latin1', from, Math.min(this.rest, from + 2 ** 14))
      .replace(/\([^()]*\)/g, ' ');
    const fields = text.split(/[\s;|"']+/).map((field) => field.replace(/,$/, ''));
    if (!text.includes('.') && fields.every((field) => field.indexOf(',') === field.lastIndexOf(',')))
      return true;
    const isDoubtful = (field: string): boolean => GROUPED_DIGITS.test(field) || DECIMAL_COMMA.test(field);
    // R quotes its row names alone, so quotes cast doubt only around a comma.
    const hasQuotedComma = text.split('"').some((part, at) => at % 2 === 1 && part.includes(','));
    if (!text.includes(';') && !hasQuotedComma && !fields.some(isDoubtful)) return false;
    throw this.error(
      `the commas in ${JSON.stringify(text.trim().slice(0, 60))} could be decimal marks or group thousands. ` +
        'Use one kind of decimal mark and no grouping.',
    );
  }

  /** Stores the number at `from` in `values[column]` and returns its end, or `from` if there is none. */
  private scanNumber(from: number, mark: number, column: number): number {
    const { bytes } = this;
    let at = bytes[from] === MINUS || bytes[from] === PLUS ? from + 1 : from;
    let [mantissa, digits, decimals, exponent] = [0, 0, 0, 0];
    for (; isDigit(bytes[at]); digits++) mantissa = 10 * mantissa + (bytes[at++] - ZERO);
    const hasMark = bytes[at] === mark && (mark === POINT || isDigit(bytes[at + 1]));
    if (hasMark) for (at++; isDigit(bytes[at]); decimals++) mantissa = 10 * mantissa + (bytes[at++] - ZERO);
    if (digits + decimals === 0) return from;
    const mantissaEnd = at;
    const hasLetter = (bytes[at] | 0x20) === LOWER_E || (bytes[at] | 0x20) === LOWER_D;
    if (hasLetter || (hasMark && (bytes[at] === MINUS || bytes[at] === PLUS))) {
      if (hasLetter) at++;
      const sign = bytes[at] === MINUS ? -1 : 1;
      if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
      const first = at;
      while (isDigit(bytes[at])) exponent = Math.min(10 * exponent + (bytes[at++] - ZERO), 1e6);
      // Fortran drops the letter from an exponent of three digits.
      if (hasLetter ? at === first : at !== first + 3) return from;
      exponent *= sign;
    }
    const ends =
      at === bytes.length || ROLES[bytes[at]] !== OTHER || (bytes[at] === SLASH && bytes[at + 1] === SLASH);
    // In a spreadsheet (1) can mean −1.
    const isAloneInBrackets = bytes[from - 1] === OPEN && bytes[at] === CLOSE;
    const opensNote =
      column > 0 && bytes[from - 1] === QUOTE && bytes[at] === SPACE && bytes[at + 1] > EQUALS;
    if (!ends || opensNote || isAloneInBrackets || at - from > 400) return from;
    const power = exponent - decimals;
    let value: number;
    if (digits + decimals <= 15 && Math.abs(power) <= 22) {
      // Both factors are exact, so the one rounding is the right one.
      value = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    } else {
      value = Math.abs(
        Number(`${bytes.toString('latin1', from, mantissaEnd).replace(',', '.')}e${exponent}`),
      );
      if (value === Infinity) return from;
    }
    this.values[column] = bytes[from] === MINUS ? 0 - value : value;
    if (hasMark) this.decimalMark = mark === POINT ? '.' : ',';
    if (hasMark || hasLetter) this.integers = false;
    return at;
  }
}

/** A file's content, as saved, made ready for `Rows`. */
export const textBytes = (content: Buffer, file: string): Buffer => plainPunctuation(toUtf8(content, file));

/** A warning in the words of a `FileError`. */
export const doubtAt = (file: string, cause: string, line?: number): string =>
  new FileError(file, cause, line).message;

export function readRows(path: string, limit = MOST_TEXT_BYTES): Rows {
  return new Rows(textBytes(readBytes(path, limit), path), path);
}

/** Whether the line above a table's first row looks like a damaged row, and so must not pass for a title. */
export function looksLikeRow(text: string, columns: number): boolean {
  const fields = text.split(/[\s,;|"']+/).filter((field) => field !== '');
  const isNumber = (field: string): boolean => /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i.test(field);
  const numeric = fields.filter(isNumber).length;
  // One field is spoilt, and remarks may follow.
  const spoilt = fields.slice(0, columns).filter((field) => !isNumber(field));
  if (
    fields.length >= columns &&
    spoilt.length === 1 &&
    /^[+-]?(?:nan|inf\w*|n\/?a|null|none|\*+)$/i.test(spoilt[0])
  )
    return true;
  if (
    columns > 2 &&
    fields.length > columns &&
    spoilt.length === 1 &&
    isNumber(fields[0]) &&
    spoilt[0] !== '='
  )
    return true;
  const hasWord = /\p{L}{3}/u.test(text);
  return hasWord
    ? fields.length >= columns && numeric >= Math.max(2, fields.length - 1)
    : numeric > 0 && fields.length > 1;
}

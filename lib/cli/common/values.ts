import { show } from '../../checks';
import { InputError, TooLargeError } from '../../errors';
import { range } from '../../math/range';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MOST_VALUES = 1_000_000;

/** One finite number given for `flag`. */
export function parseNumber(flag: string, text: string): number {
  const plain = text.trim().replaceAll('−', '-');
  if (DECIMAL.test(plain) && Number.isFinite(Number(plain))) return Number(plain);
  throw new InputError(`${flag} takes plain numbers such as 0.55 or 1e-3, with no unit; got ${show(text)}.`);
}

function parseRange(flag: string, text: string): number[] {
  const parts = text.split(':').map((part) => part.trim());
  const logarithmic = parts.length === 4 && parts[3] === 'log';
  if (parts.length !== 3 && !logarithmic) {
    throw new InputError(`${flag}: write a range as from:to:count or from:to:count:log; got ${show(text)}.`);
  }
  const [from, to, count] = parts.slice(0, 3).map((part) => parseNumber(flag, part));
  if (!Number.isInteger(count) || count < (from === to ? 1 : 2)) {
    throw new InputError(
      `${flag}: the third part of ${show(text)} counts the values, so give a whole number of at least 2.`,
    );
  }
  if (count > MOST_VALUES) throw new TooLargeError(`${flag}: a range has at most ${MOST_VALUES} values.`);
  if (logarithmic && !(from > 0 && to > 0)) {
    throw new InputError(`${flag}: both ends of a logarithmic range must be above 0; got ${show(text)}.`);
  }
  return range(from, to, count, logarithmic);
}

/** A value, a range `from:to:count[:log]` with both ends included, or a comma list of either. */
export function parseValues(flag: string, text: string): number[] {
  return text
    .split(',')
    .flatMap((item) => (item.includes(':') ? parseRange(flag, item) : parseNumber(flag, item)));
}

/** Commander's parser for an option that takes one number. */
export const asNumber =
  (flag: string) =>
  (text: string): number =>
    parseNumber(flag, text);

/** Commander's parser for an option that takes values, lists and ranges. Repeating the option adds to them. */
export const asValues =
  (flag: string) =>
  (text: string, earlier: readonly number[] = []): number[] => [...earlier, ...parseValues(flag, text)];

/** Commander's parser for a repeatable option whose texts are read later. */
export const collect = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

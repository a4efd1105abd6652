import { InputError } from '../errors';
import { type QuantityKind, parseQuantities } from '../formats/quantities';

/** The keys inside a job's entries, in the spelling that the schema has. */
export const INNER_KEYS = 'from to count log n k x y z materials bc ab beta seed'.split(' ');

/** Their text may be a path, and stays as written. */
const PATH_KEYS = ['indices', 'shapes', 'materials', 'x', 'y', 'z'];
const KINDS = new Map<string, QuantityKind>([
  ['wavelengths', 'wavelength'],
  ['radii', 'length'],
]);
/** Their lists are of separate values, among which a range may stand. */
const LIST_KEYS = ['wavelengths', 'radii', 'n', 'k', 'bc', 'ab', 'beta'];
const FORTRAN_EXPONENT = /(?<=[\d.])d(?=[+-]?\d)/gi;

type Path = readonly (string | number)[];
/** Runs `read`, and blames the value at `path` for its errors. */
type Blame = <T>(path: Path, read: () => T) => T;

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A job has no place for warnings, so a doubt is an error. */
function numbersIn(text: string, key: string, kind: QuantityKind): number | number[] {
  const values = parseQuantities(key, text.replace(FORTRAN_EXPONENT, 'e'), kind, (doubt) => {
    throw new InputError(doubt);
  });
  return text.includes(':') || values.length > 1 ? values : values[0];
}

/** The command line's form of a range whose ends have units, since its steps may be in frequency or energy. */
function rangeText({ from, to, count, log = false, ...rest }: Record<string, unknown>): string | undefined {
  const isWhole = [from, to, count].every((part) => typeof part === 'string' || typeof part === 'number');
  const hasUnit = [from, to].some((end) => typeof end === 'string' && Number.isNaN(Number(end)));
  if (!isWhole || !hasUnit || !/^(?:true|false)$/i.test(String(log)) || Object.keys(rest).length > 0)
    return undefined;
  return [from, to, count, ...(/^t/i.test(String(log)) ? ['log'] : [])].join(':');
}

/**
 * Turns what people type into what the schema takes: units, numbers in quotes or as Fortran writes them, the command
 * line's ranges, and words in capitals.
 */
export function respelled(value: unknown, blame: Blame, path: Path = []): unknown {
  const key = path.findLast((step) => typeof step === 'string') ?? '';
  // The second of a pair [wavelength, medium] is no length.
  const kind = (typeof path[1] === 'number' && path[2] === 1 ? undefined : KINDS.get(key)) ?? 'number';
  const text = isMapping(value) && kind !== 'number' ? rangeText(value) : value;
  if (typeof text === 'string') {
    if (PATH_KEYS.includes(key)) return text;
    if (/^(?:true|false)$/i.test(text)) return /^t/i.test(text);
    // A comma could be a decimal mark.
    const isNumeric = /^\s*[+-]?\.?\d[^,]*$/.test(text);
    if (isNumeric) return blame(path, () => numbersIn(text, key, kind));
    return /^[a-z]+$/i.test(text) && !isMapping(value) ? text.toLowerCase() : value;
  }
  if (Array.isArray(value)) {
    return value.flatMap((entry, at) => {
      const read = respelled(entry, blame, [...path, at]);
      return !Array.isArray(entry) && LIST_KEYS.includes(key) && typeof path.at(-1) === 'string'
        ? read
        : [read];
    });
  }
  if (!isMapping(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, entry]) => [name, respelled(entry, blame, [...path, name])]),
  );
}

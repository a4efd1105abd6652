/** The keys inside a job's entries, in the spelling that the schema has. */
export const INNER_KEYS = 'from to count log n k x y z materials bc ab beta seed'.split(' ');

/** Their text may be a path, and stays as written. */
const PATH_KEYS = ['indices', 'shapes', 'materials', 'x', 'y', 'z'];
const FORTRAN_NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)d[+-]?\d+$/;
const RANGE = /^([\d.e+-]+):([\d.e+-]+):(\d+)(:log)?$/;

function respelledText(text: string): unknown {
  const word = text.toLowerCase();
  if (FORTRAN_NUMBER.test(word)) return Number(word.replace('d', 'e'));
  const [, from, to, count, log] = RANGE.exec(word) ?? [];
  if (count) return { from: Number(from), to: Number(to), count: Number(count), log: log !== undefined };
  return /^[a-z]+$/.test(word) ? word : text;
}

/** Turns Fortran's numbers, the command line's ranges and words in capitals into what the schema takes. */
export function respelled(value: unknown, key = ''): unknown {
  if (typeof value === 'string') return PATH_KEYS.includes(key) ? value : respelledText(value);
  if (Array.isArray(value)) return value.map((entry) => respelled(entry, key));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, entry]) => [name, respelled(entry, name)]));
}

/** The files write a complex number as [re, im]. */
const fromPair = (value) => (Array.isArray(value) ? { re: value[0], im: value[1] } : value);

const asComplex = (value) => (typeof value === 'number' ? { re: value, im: 0 } : (fromPair(value) ?? {}));

const modulus = (value) => Math.hypot(asComplex(value).re, asComplex(value).im);

/** Throws unless |got − want| ≤ bound, for real or complex values. NaN and missing values fail. */
function assertWithin(what, got, want, bound) {
  const [a, b] = [asComplex(got), asComplex(want)];
  const error = Math.hypot(a.re - b.re, a.im - b.im);
  if (error <= bound) return;
  throw new Error(
    `${what} is ${JSON.stringify(got)}, expected ${JSON.stringify(want)}: off by ${error}, allowed ${bound}`,
  );
}

/** Pairs each number in nested lists `got` with its place in `want`, which must have the same shape. */
function pairUp(what, got, want) {
  if (!Array.isArray(got) && !ArrayBuffer.isView(got)) return [{ what, got, want }];
  if (got.length !== want?.length)
    throw new Error(`${what} has ${got.length} entries, expected ${want?.length}`);
  return Array.from(got).flatMap((item, i) => pairUp(`${what}[${i}]`, item, want[i]));
}

/** Throws if `object` has a key that the checker would otherwise pass over. */
function assertKnownKeys(what, object, known) {
  const unknown = Object.keys(object).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new Error(`${what} has the unknown key "${unknown}"`);
}

/** The entry of `table` for a kind named in the file. */
function lookUp(what, table, kind) {
  if (!Object.hasOwn(table, kind)) throw new Error(`unknown ${what} "${kind}"`);
  return table[kind];
}

/** Calls `checks[key](value)` for each expected key, of which there must be one at least. */
function checkEach(expected, checks) {
  if (Object.keys(expected).length === 0) throw new Error('the case expects nothing');
  for (const [key, want] of Object.entries(expected)) lookUp('expected value', checks, key)(want);
}

module.exports = { assertKnownKeys, assertWithin, checkEach, fromPair, lookUp, modulus, pairUp };

const { assertKnownKeys, assertWithin, checkEach, lookUp, modulus, pairUp } = require('../compare');

// Each kind lists the keys of its input, and `solve` gives a function for each value that may be expected.
const KINDS = {
  ...require('../dipoles/pieces'),
  ...require('../dipoles/cluster'),
  ...require('../dipoles/examples'),
};

function compare(name, got, want, tolerance) {
  assertKnownKeys('tolerance', tolerance, ['rel', 'abs', 'scale']);
  const { rel = 0, abs = 0 } = tolerance;
  const pairs = pairUp(name, got, want);
  if (pairs.length === 0) throw new Error(`${name} is empty`);
  const largest = pairs.reduce((most, pair) => Math.max(most, modulus(pair.want)), 0);
  const scale = lookUp('tolerance scale', { array: () => largest, element: modulus }, tolerance.scale);
  for (const pair of pairs) assertWithin(pair.what, pair.got, pair.want, abs + rel * scale(pair.want));
}

async function check(item) {
  const { kind, input, expected, tolerance } = item;
  assertKnownKeys('the case', item, [
    'id',
    'kind',
    'functions',
    'source',
    'note',
    'tolerance',
    'input',
    'expected',
  ]);
  const { keys, solve } = lookUp('kind', KINDS, kind);
  assertKnownKeys('input', input, keys);
  const observables = await solve(input);
  const wanted = [];
  checkEach(
    expected,
    Object.fromEntries(Object.keys(observables).map((name) => [name, () => wanted.push(name)])),
  );
  for (const name of wanted) {
    // Where there are several ways to a value, each must give it.
    for (const way of [observables[name]].flat())
      compare(name, await way(expected[name]), expected[name], tolerance);
  }
}

module.exports = {
  name: 'point-dipole',
  recognises: ({ cases }) =>
    Array.isArray(cases) &&
    cases.some((item) => Object.hasOwn(KINDS, item?.kind) && item.tolerance?.scale !== undefined),
  cases(document) {
    assertKnownKeys('the file', document, ['about', 'cases']);
    return document.cases.map((item, i) => ({ id: item?.id ?? `case ${i}`, check: () => check(item) }));
  },
};

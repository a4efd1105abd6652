const { mie } = require('wavescatter');
const { assertKnownKeys, assertWithin, checkEach, fromPair, modulus, pairUp } = require('../compare');

function solve(input) {
  assertKnownKeys('input', input, ['x', 'm', 'layers', 'anglesDeg']);
  const layers = (input.layers ?? [input]).map(({ x, m }) => ({ sizeParameter: x, index: fromPair(m) }));
  return mie({ layers, angles: input.anglesDeg, coefficients: true });
}

function check({ input, expected, tolerance, atol }) {
  const result = solve(input);
  const { efficiency, amplitude, g } = tolerance ?? {};
  const scalar = (name, got, bound) => (want) => assertWithin(name, got, want, atol ?? bound(want));
  const perAngle = (name, got, bound) => (want) => {
    pairUp(name, got, want);
    got.forEach((row, i) => {
      for (const pair of pairUp(`${name}[${i}]`, row, want[i])) {
        assertWithin(pair.what, pair.got, pair.want, atol ?? bound(result.s11[i]));
      }
    });
  };
  const firstOrder = () => amplitude * Math.max(modulus(result.a[0]), modulus(result.b[0]));
  const mueller = result.s11.map((s11, i) => [s11, result.s12[i], result.s33[i], result.s34[i]]);
  checkEach(expected, {
    Qext: scalar('Qext', result.qExt, (want) => efficiency * want),
    Qsca: scalar('Qsca', result.qSca, (want) => efficiency * want),
    Qabs: scalar('Qabs', result.qAbs, () => efficiency * result.qExt),
    Qback: scalar('Qback', result.qBack, (want) => 4 * amplitude * want),
    g: scalar('g', result.g, () => g),
    a1: scalar('a1', result.a[0], firstOrder),
    b1: scalar('b1', result.b[0], firstOrder),
    S1: perAngle('S1', result.s1, (s11) => amplitude * Math.sqrt(s11)),
    S2: perAngle('S2', result.s2, (s11) => amplitude * Math.sqrt(s11)),
    S: perAngle('S', mueller, (s11) => 4 * amplitude * s11),
  });
}

const SECTIONS = ['cases', 'coated', 'published'];
const allCases = (document) => SECTIONS.flatMap((section) => document[section] ?? []);

module.exports = {
  name: 'Mie',
  recognises: (document) =>
    allCases(document).some(
      (item) => item?.expected?.Qsca !== undefined && !item.kind && (item.input?.m ?? item.input?.layers),
    ),
  cases(document) {
    assertKnownKeys('the file', document, ['about', ...SECTIONS]);
    return allCases(document).map((item) => ({ id: item.id, check: () => check(item) }));
  },
};

const special = require('wavescatter/special');
const { assertKnownKeys, assertWithin, checkEach, fromPair, modulus } = require('../compare');

function besselChecks(regular, outgoing, n, z, boundJ, boundH) {
  const checks = {};
  ['', 'd', 'd2'].forEach((prefix, times) => {
    checks[`${prefix}J`] = (want) => assertWithin(`${prefix}J`, regular(n, z, times), want, boundJ(want));
    checks[`${prefix}H`] = (want) => assertWithin(`${prefix}H`, outgoing(n, z, times), want, boundH(want));
  });
  return checks;
}

const besselSection =
  (regular, outgoing) =>
  ({ n, z, rtol, scaleJ, ...expected }) => {
    const boundJ = (want) => rtol * Math.max(modulus(want), scaleJ);
    checkEach(
      expected,
      besselChecks(regular, outgoing, n, fromPair(z), boundJ, (want) => rtol * modulus(want)),
    );
  };

const harmonicCheck = (name, all, l, m, rtol, floor) => (want) =>
  assertWithin(name, all[special.harmonicIndex(l, m)], want, rtol * Math.max(floor, modulus(want)));

const SECTIONS = {
  cylindrical: besselSection(special.besselJ, special.hankelH1),
  spherical: besselSection(special.sphericalBesselJ, special.sphericalHankelH1),
  sphericalAtZero({ n, ...expected }) {
    checkEach(
      expected,
      besselChecks(special.sphericalBesselJ, special.sphericalHankelH1, n, 0, () => 1e-15),
    );
  },
  legendre({ l, m, z, ...expected }) {
    checkEach(expected, { value: harmonicCheck('P', special.legendre(l, fromPair(z)), l, m, 1e-12, 1) });
  },
  sphericalHarmonics({ l, m, theta, phi, ...expected }) {
    const at = [l, fromPair(theta), fromPair(phi)];
    checkEach(expected, {
      Y: harmonicCheck('Y', special.sphericalHarmonics(...at), l, m, 1e-11, 1),
      dYdTheta: harmonicCheck('dYdTheta', special.sphericalHarmonicsDTheta(...at), l, m, 1e-11, l + 1),
    });
  },
  gaunt({ args, ...expected }) {
    checkEach(expected, {
      value: (want) => assertWithin('value', special.gaunt(...args), want, 1e-11 * Math.abs(want)),
    });
  },
};

module.exports = {
  name: 'special-function',
  recognises: (document) => Object.keys(SECTIONS).some((section) => section in Object(document)),
  cases(document) {
    assertKnownKeys('the file', document, ['about', ...Object.keys(SECTIONS)]);
    return Object.entries(SECTIONS).flatMap(([section, check]) =>
      (document[section]?.cases ?? []).map((item, i) => ({
        id: `${section} ${i}`,
        check: () => check(item),
      })),
    );
  },
};

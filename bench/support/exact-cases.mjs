// Seeded random particles whose answer is known without a lattice: spheres and coated spheres by Mie theory, and
// spheroids far smaller than the wavelength by electrostatics.

/** Typical indices, from soot to silver. A metal's is drawn along its visible spectrum. */
const MATERIALS = [
  (t) => [1.75 + 0.3 * t, 0.45 + 0.45 * t],
  (t) => [1.45 + 0.2 * t, 0.001 + 0.02 * t * t],
  (t) => [1.29 + 0.05 * t, 1e-4 + 1e-3 * t],
  (t) => [2.4 + 0.7 * t, 0.01 + 0.3 * t * t],
  (t) => [3.6 + 0.8 * t, 0.005 + 0.08 * t * t],
  (t) => [3 + 5 * t * t, 1.7 + 0.7 * t],
  (t) => [0.14 + 1.3 * (1 - t) ** 5, 1.9 + 3 * t * t],
  (t) => [0.05, 1.7 + 3.2 * t],
];

const HOSTS = [1, 1, 1.33];

function draw(random, number, mostInnerSize) {
  const material = () => {
    const [re, im] = MATERIALS[Math.floor(random() * MATERIALS.length)](random());
    return { re, im };
  };
  const form = ['sphere', 'coated', 'spheroid'][number % 3];
  const index = form === 'coated' ? [material(), material()] : [material()];
  const medium = HOSTS[Math.floor(random() * HOSTS.length)];
  const highest = Math.max(...index.map(({ re, im }) => Math.hypot(re, im))) / medium;
  const largest = Math.min(8, mostInnerSize / highest);
  // Half of the sizes are spread evenly in their logarithm, and half in themselves.
  const x =
    form === 'spheroid'
      ? 0.01
      : random() < 0.5
        ? 0.01 * (100 * largest) ** random()
        : 0.01 + (largest - 0.01) * random();
  const tilt = [360 * random(), (Math.acos(2 * random() - 1) * 180) / Math.PI, 360 * random()];
  return { form, index, medium, x, tilt, core: 0.3 + 0.55 * random(), aspect: 4 ** (2 * random() - 1) };
}

/** The depolarisation factor along the axis of a spheroid that is `aspect` times as long as it is wide. */
function axialFactor(aspect) {
  const e = Math.sqrt(Math.abs(1 - 1 / aspect ** 2));
  return aspect > 1
    ? ((1 - e * e) / e ** 3) * (Math.atanh(e) - e)
    : ((1 + e * e) / e ** 3) * (e - Math.atan(e));
}

/** The mean of x and y light, for k = 1 and with the radiative reaction. */
function smallSpheroid({ index: [{ re, im }], medium, x, aspect, tilt }) {
  const chi = [(re * re - im * im) / medium ** 2 - 1, (2 * re * im) / medium ** 2];
  const square = chi[0] ** 2 + chi[1] ** 2;
  const along = Math.sin((tilt[1] * Math.PI) / 180) ** 2 / 2;
  const volume = (4 / 3) * Math.PI * x ** 3;
  const parts = [
    [axialFactor(aspect), along],
    [(1 - axialFactor(aspect)) / 2, 1 - along],
  ];
  const strength = parts.reduce(
    (sum, [factor, share]) =>
      sum + share / ((chi[0] / square + factor) ** 2 + (chi[1] / square + volume / (6 * Math.PI)) ** 2),
    0,
  );
  const [cAbs, cSca] = [(volume * strength * chi[1]) / square, (volume ** 2 * strength) / (6 * Math.PI)];
  return { cExt: cAbs + cSca, cAbs, cSca, g: 0 };
}

/** `library` is wavescatter, and `random` a seeded generator. No case has |m|x above `mostInnerSize`. */
export function exactCases(library, random, count, mostInnerSize) {
  return Array.from({ length: count }, (_, number) => {
    const drawn = draw(random, number, mostInnerSize);
    const { form, index, medium, x, core, aspect, tilt } = drawn;
    const light = { wavelength: 2 * Math.PI * medium, medium };
    const indices = index.map(({ re, im }) => `${re.toFixed(2)}+${im.toPrecision(2)}i`).join(' in ');
    const name = `${form} ${indices}, host ${medium}, x ${x.toPrecision(2)}`;
    if (form === 'spheroid') {
      const particle = library.ellipsoid({ semiAxes: [1, 1, aspect], radius: x });
      const options = { ...light, particle, index, orientation: tilt };
      return { name: `${name}, aspect ${aspect.toPrecision(2)}`, options, exact: smallSpheroid(drawn) };
    }
    const layers =
      form === 'coated'
        ? [
            { radius: core * x, index: index[0] },
            { radius: x, index: index[1] },
          ]
        : [{ radius: x, index: index[0] }];
    const particle =
      form === 'coated'
        ? library.coatedSphere({ radius: x, coreRadius: core * x })
        : library.sphere({ radius: x });
    return {
      name: form === 'coated' ? `${name}, core ${core.toFixed(2)}` : name,
      options: { ...light, particle, index },
      exact: library.mie({ ...light, layers, angles: [180] }),
    };
  });
}

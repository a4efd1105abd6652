// Between the notation of the reference files and that of wavescatter/dipoles.
const dipoles = require('wavescatter/dipoles');
const { assertKnownKeys, fromPair, lookUp } = require('../compare');

/** Complex numbers nested `depth` lists deep. */
const nested = (value, depth) =>
  depth === 0 ? fromPair(value) : value.map((item) => nested(item, depth - 1));

/** The files give the host's wavenumber, its permittivity, both or neither. */
function hostOf({ k = 1, eps_h = 1, mu_h = 1 }) {
  const medium = Math.sqrt(eps_h * mu_h);
  return { wavelength: (2 * Math.PI * medium) / k, medium };
}

const substanceOf = ({ eps }) => ({
  permittivity: nested(eps, Array.isArray(eps[0]) ? 2 : 0),
  allowGain: true,
});

function polarizabilityOf(alpha) {
  if (alpha === undefined) return undefined;
  assertKnownKeys('a polarizability', alpha, ['format', 'value']);
  const depths = { scalar: 0, per_dipole: 1, tensor: 2, per_dipole_tensor: 3 };
  return nested(alpha.value, lookUp('polarizability format', depths, alpha.format));
}

const momentOf = (dip) =>
  Array.isArray(dip)
    ? nested(dip, 1)
    : lookUp('axis', { 1: 'x', 2: 'y', 3: 'z', 4: 'mx', 5: 'my', 6: 'mz' }, dip);

const ILLUMINATIONS = {
  plane: {
    keys: ['khat', 'e0'],
    make: ({ khat, e0 }) => dipoles.planeWave({ direction: khat, polarization: e0 && nested(e0, 1) }),
  },
  dipole: {
    keys: ['krd', 'dip', 'e0'],
    make: ({ krd, dip, e0 }, k) =>
      dipoles.pointSource({
        position: krd.map((value) => value / k),
        moment: momentOf(dip),
        amplitude: fromPair(e0),
      }),
  },
  beam: {
    keys: ['kind', 'n', 'm', 'kw0', 'e0', 'kmax', 'paraxial'],
    make({ kind = 'hermite', n, m, kw0, e0, kmax, paraxial }, k, focus) {
      const makers = { hermite: dipoles.hermiteGaussBeam, laguerre: dipoles.laguerreGaussBeam };
      const options = { n, m, waist: kw0 / k, focus, amplitude: fromPair(e0), aperture: kmax, paraxial };
      return lookUp('kind of beam', makers, kind)(options);
    },
  },
};

function illuminationOf(description, k = 1, focus = undefined) {
  const { keys, make } = lookUp('illumination', ILLUMINATIONS, description.type);
  assertKnownKeys('the illumination', description, ['type', ...keys]);
  return make(description, k, focus);
}

const rows = (values, length) =>
  Array.from({ length: values.length / length }, (_, i) => [
    ...values.subarray(length * i, length * (i + 1)),
  ]);

/** [point][component], with three components if there is no magnetic part. */
function fieldRows({ electric, magnetic }) {
  const vectors = (values) => rows(values, 6).map((row) => rows(Float64Array.from(row), 2).map(fromPair));
  const second = magnetic && vectors(magnetic);
  return vectors(electric).map((first, i) => [...first, ...(second?.[i] ?? [])]);
}

async function partialLdos(solution) {
  const { total, radiative, nonRadiative } = await solution.ldos();
  return [total, radiative, nonRadiative];
}

module.exports = {
  fieldRows,
  hostOf,
  illuminationOf,
  momentOf,
  partialLdos,
  polarizabilityOf,
  rows,
  substanceOf,
};

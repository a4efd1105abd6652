// Kinds of case that check one function each.
const dipoles = require('wavescatter/dipoles');
const { fromPair, lookUp } = require('../compare');
const { fieldRows, hostOf, illuminationOf, rows, substanceOf } = require('./translate');

async function green({ kr1, kr2 }) {
  const { value, gradient } = await dipoles.greenTensor(kr1, kr2);
  const block = (tensor, row, column) =>
    tensor.slice(row, row + 3).map((line) => line.slice(column, column + 3));
  const timesI = (tensor, sign) =>
    tensor.map((line) => line.map(({ re, im }) => ({ re: -sign * im, im: sign * re })));
  // The 6×6 tensor is [[Ge, iGm], [−iGm, Ge]].
  const electric = [(tensor) => block(tensor, 0, 0), (tensor) => block(tensor, 3, 3)];
  const magnetic = [(tensor) => timesI(block(tensor, 0, 3), -1), (tensor) => timesI(block(tensor, 3, 0), 1)];
  return {
    Ge: electric.map((part) => () => part(value)),
    Gm: magnetic.map((part) => () => part(value)),
    dGe: electric.map((part) => () => gradient.map(part)),
    dGm: magnetic.map((part) => () => gradient.map(part)),
  };
}

function polarizability(input) {
  const host = hostOf(input);
  const size = lookUp('shape', { sphere: 'radius', cube: 'edge', volume: 'volume' }, input.shape);
  const volume = dipoles.staticPolarizability({ [size]: input.size, ...substanceOf(input), ...host });
  const dimensionless = dipoles.dimensionlessPolarizability(volume, host);
  return {
    alpha0: [() => volume, () => dipoles.volumePolarizability(dimensionless, host)],
    alpha0_dimensionless: () => dimensionless,
    alpha_radiative: () => dipoles.radiativePolarizability(volume, host),
  };
}

function mie(input) {
  const magnetism = { permeability: fromPair(input.mu), hostPermeability: input.mu_h };
  const options = { radius: input.ka, ...substanceOf(input), ...magnetism, ...hostOf(input) };
  const sphere = dipoles.mieDipoles(options);
  const series =
    (name) =>
    ({ length }) =>
      dipoles.mieDipoles({ ...options, terms: length })[name].slice(0, length);
  return {
    a_n: series('a'),
    b_n: series('b'),
    alpha_e: () => sphere.electric,
    alpha_m: () => sphere.magnetic,
    efficiencies: () => [sphere.qExt, sphere.qAbs, sphere.qSca],
  };
}

function lattice({ shape, size, n, n_sub }) {
  const meshers = {
    sphere: () => dipoles.discretizeSphere({ radius: size, cells: n, subdivisions: n_sub }),
    cube: () => dipoles.discretizeCube({ edge: size, cells: n }),
  };
  const grid = lookUp('shape', meshers, shape)();
  return {
    count: () => grid.count,
    dx: () => grid.spacing,
    fill: () => grid.fill,
    fill_sum: () => grid.fill.reduce((sum, share) => sum + share),
    centres: () => rows(grid.positions, 3),
  };
}

async function field({ illumination, points }) {
  const incident = await dipoles.incidentField(illuminationOf(illumination), points);
  return { field: () => fieldRows(incident), gradient: () => incident.gradient.map(fieldRows) };
}

function forceFactor(input) {
  const factors = (paraxial) => () =>
    input.beams.map((beam) =>
      dipoles.forceFactor(illuminationOf(beam), { power: input.power, paraxial, ...hostOf(input) }),
    );
  return { factor_paraxial: factors(true), factor_exact: factors(false) };
}

module.exports = {
  green: { keys: ['kr1', 'kr2'], solve: green },
  polarizability: { keys: ['shape', 'size', 'eps', 'eps_h', 'k'], solve: polarizability },
  mie: { keys: ['ka', 'eps', 'eps_h', 'mu', 'mu_h'], solve: mie },
  lattice: { keys: ['shape', 'size', 'n', 'n_sub'], solve: lattice },
  field: { keys: ['illumination', 'points'], solve: field },
  force_factor: { keys: ['power', 'eps_h', 'beams'], solve: forceFactor },
};

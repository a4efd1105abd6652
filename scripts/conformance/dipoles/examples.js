// Kinds of case that follow the four worked examples.
const dipoles = require('wavescatter/dipoles');
const { illuminationOf, momentOf, partialLdos, substanceOf } = require('./translate');

const MESH_KEYS = ['radius', 'n', 'n_sub', 'eps', 'eps_h'];

const directionsOf = (angles) =>
  angles.map((angle) => [0, Math.sin((angle * Math.PI) / 180), Math.cos((angle * Math.PI) / 180)]);

function meshedSystem(input, host) {
  const grid = dipoles.discretizeSphere({ radius: input.radius, cells: input.n, subdivisions: input.n_sub });
  const electric = dipoles.cellPolarizabilities(grid, { ...substanceOf(input), ...host });
  return dipoles.dipoleSystem({ positions: grid.positions, electric, ...host });
}

async function meshedSphere(input) {
  const area = Math.PI * input.radius ** 2;
  const spectrum = [];
  for (const wavelength of input.vacuum_wavelengths) {
    const host = { wavelength, medium: Math.sqrt(input.eps_h) };
    const system = await meshedSystem(input, host);
    const solution = await system.solve(dipoles.planeWave());
    system.release();
    spectrum.push({ host, count: system.count, solution, ...(await solution.crossSections()) });
  }
  const [first] = spectrum;
  return {
    count: () => first.count,
    sigma_sca_first: () => first.cSca,
    Q_sca: () => spectrum.map(({ cSca }) => cSca / area),
    Q_sca_mie: () =>
      spectrum.map(
        ({ host }) => dipoles.mieDipoles({ radius: input.radius, ...substanceOf(input), ...host }).qSca,
      ),
    dQ_dOmega_first: async () =>
      (await first.solution.differentialCrossSection(directionsOf(input.angles_deg))).map(
        (value) => value / area,
      ),
  };
}

async function particleLdos(input) {
  const { wavelength, radius } = input;
  const volume = dipoles.staticPolarizability({ radius, ...substanceOf(input) });
  const electric = dipoles.radiativePolarizability(volume, { wavelength });
  const system = await dipoles.dipoleSystem({ positions: [0, 0, 0], electric, wavelength });
  const along = (moment) => async () => {
    const sources = input.z.map((z) => dipoles.pointSource({ position: [0, 0, z], moment }));
    return Promise.all((await system.solveEach(sources)).map(partialLdos));
  };
  return { ldos_x: along('x'), ldos_y: along('y'), ldos_z: along('z') };
}

async function antenna(input) {
  const { wavelength } = input;
  const spheres = input.radii.map((radius) =>
    dipoles.mieDipoles({ radius, wavelength, ...substanceOf(input) }),
  );
  const system = await dipoles.dipoleSystem({
    wavelength,
    positions: input.z.map((z) => [0, 0, z]),
    electric: spheres.map((sphere) => sphere.electric),
    magnetic: spheres.map((sphere) => sphere.magnetic),
  });
  const solution = await system.solve(
    dipoles.pointSource({ position: [0, 0, input.source_z], moment: momentOf(input.dip) }),
  );
  return {
    emission_pattern: () => solution.emissionPattern(directionsOf(input.angles_deg)),
    ldos: () => partialLdos(solution),
  };
}

async function trap(input) {
  const host = { wavelength: input.vacuum_wavelength, medium: Math.sqrt(input.eps_h) };
  const k = (2 * Math.PI * host.medium) / host.wavelength;
  const system = await meshedSystem(input, host);
  const paraxial = input.paraxial_factor ?? false;
  const piconewtons =
    1e12 * dipoles.forceFactor(illuminationOf(input.beam, k), { ...host, power: input.power, paraxial });
  const along = (axis) => async () => {
    // Moving the focus back is moving the sphere forward, and keeps the factorisation.
    const foci = input.offsets.map((offset) => [0, 1, 2].map((a) => (a === axis ? -offset : 0)));
    const solutions = await system.solveEach(foci.map((focus) => illuminationOf(input.beam, k, focus)));
    return Promise.all(solutions.map(async (solution) => piconewtons * (await solution.force())[axis]));
  };
  return { Fx_pN: along(0), Fy_pN: along(1), Fz_pN: along(2) };
}

module.exports = {
  meshed_sphere: { keys: [...MESH_KEYS, 'vacuum_wavelengths', 'angles_deg'], solve: meshedSphere },
  particle_ldos: { keys: ['wavelength', 'radius', 'eps', 'z'], solve: particleLdos },
  antenna: { keys: ['wavelength', 'z', 'radii', 'eps', 'source_z', 'dip', 'angles_deg'], solve: antenna },
  trap: {
    keys: [...MESH_KEYS, 'vacuum_wavelength', 'beam', 'power', 'paraxial_factor', 'offsets'],
    solve: trap,
  },
};

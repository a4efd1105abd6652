// A few dipoles under one illumination, and all that can be observed of them.
const dipoles = require('wavescatter/dipoles');
const {
  fieldRows,
  hostOf,
  illuminationOf,
  momentOf,
  partialLdos,
  polarizabilityOf,
  rows,
} = require('./translate');

async function solve(input) {
  const { k = 1, directions } = input;
  const host = hostOf(input);
  const lengths = (key) => {
    if (!Array.isArray(input[key])) throw new Error(`the input has no ${key}`);
    return input[key].map((point) => point.map((value) => value / k));
  };
  const system = await dipoles.dipoleSystem({
    ...host,
    positions: lengths('kr'),
    electric: polarizabilityOf(input.alpha_e),
    magnetic: polarizabilityOf(input.alpha_m),
    bianisotropic: polarizabilityOf(input.alpha),
  });
  const illumination = illuminationOf(input.illumination, k);
  const solution = await system.solve(illumination);
  const electricOnly = solution.localField.magnetic === undefined;
  const crossSections = (scattering) => async () => {
    const { cExt, cAbs, cSca } = await solution.crossSections({ scattering });
    return [cExt, cAbs, cSca];
  };
  return {
    local_field: () => fieldRows(solution.localField),
    moments: () => fieldRows(electricOnly ? { electric: solution.moments.electric } : solution.moments),
    force: async () => rows(await solution.forces(), 3),
    cross_sections: ['explicit', 'opticalTheorem'].map(crossSections),
    diff_cross_section: () => solution.differentialCrossSection(directions),
    emission_pattern: () => solution.emissionPattern(directions),
    field_sca: async () => fieldRows(await solution.scatteredField(lengths('near_points'))),
    far_field_sca: async () => fieldRows(await solution.farField(lengths('far_points'))),
    ldos: () => partialLdos(solution),
    ldos_projected: () => system.ldos(lengths('ldos_points'), momentOf(input.illumination.dip)),
    async ldos_averaged() {
      const { electric, magnetic } = await system.averagedLdos(lengths('ldos_points'));
      return Array.from(electric, (value, i) => (electricOnly ? [value] : [value, magnetic[i]]));
    },
    async total_force_newton() {
      const factor = dipoles.forceFactor(illumination, { ...host, power: input.power, paraxial: false });
      return (await solution.force()).map((component) => factor * component);
    },
  };
}

const SYSTEM = ['kr', 'k', 'alpha_e', 'alpha_m', 'alpha', 'illumination'];
const PROBES = ['directions', 'near_points', 'far_points', 'ldos_points', 'power', 'eps_h'];

module.exports = { cluster: { keys: [...SYSTEM, ...PROBES], solve } };

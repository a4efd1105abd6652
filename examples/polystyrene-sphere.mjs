// Scattering by a polystyrene bead in water, cut into 720 cubes, beside Mie theory. Lengths are in nm.
import {
  dipoleSystem,
  discretizeSphere,
  cellPolarizabilities,
  mieDipoles,
  planeWave,
} from 'wavescatter/dipoles';

const radius = 250;
const area = Math.PI * radius ** 2;
const grid = discretizeSphere({ radius, cells: 10 });

console.log('wavelength  Csca (nm²)  Qsca      Mie       forward dQ/dΩ');
for (const wavelength of [1000, 1050, 1100]) {
  const host = { wavelength, medium: 1.33 };
  const electric = cellPolarizabilities(grid, { index: 1.59, ...host });
  const system = await dipoleSystem({ positions: grid.positions, electric, ...host });
  const solution = await system.solve(planeWave());
  const { cSca } = await solution.crossSections();
  const [forward] = await solution.differentialCrossSection([0, 0, 1]);
  const efficiencies = [cSca / area, mieDipoles({ radius, index: 1.59, ...host }).qSca, forward / area];
  console.log(`${wavelength}        ${cSca.toFixed(4)}  ${efficiencies.map((q) => q.toFixed(6)).join('  ')}`);
}

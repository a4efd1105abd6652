// Forces on a polystyrene bead in water near the focus of a 10 mW beam. Lengths are in µm.
import {
  dipoleSystem,
  discretizeSphere,
  forceFactor,
  gaussianBeam,
  cellPolarizabilities,
} from 'wavescatter/dipoles';

const host = { wavelength: 1, medium: 1.33 };
const wavelengthInWater = host.wavelength / host.medium;
const waist = wavelengthInWater / 2;
const grid = discretizeSphere({ radius: 0.25, cells: 10 });
const electric = cellPolarizabilities(grid, { index: 1.59, ...host });
const system = await dipoleSystem({ positions: grid.positions, electric, ...host });
const piconewtons = 1e12 * forceFactor(gaussianBeam({ waist }), { power: 0.01, paraxial: true, ...host });

const step = (4 * wavelengthInWater) / 50;
const offsets = Array.from({ length: 51 }, (_, i) => (i - 25) * step);

for (const [axis, name] of ['x', 'y', 'z'].entries()) {
  // The focus moves in place of the bead, so that one factorisation serves every position.
  const beams = offsets.map((offset) => gaussianBeam({ waist, focus: [0, 0, 0].with(axis, -offset) }));
  const forces = [];
  for (const solution of await system.solveEach(beams))
    forces.push(piconewtons * (await solution.force())[axis]);

  // The bead rests where the force turns from pushing it forward to pulling it back.
  const before = forces.findIndex((force, i) => force > 0 && forces[i + 1] <= 0);
  const share = forces[before] / (forces[before] - forces[before + 1]);
  const nearest = before + Math.round(share);
  const stiffness = (forces[nearest - 1] - forces[nearest + 1]) / (2 * step);
  const rest = Math.round(1000 * (offsets[before] + share * step));
  console.log(
    `${name}: rests at ${rest} nm, stiffness ${stiffness.toFixed(1)} pN/µm, peak ${Math.max(...forces).toFixed(3)} pN`,
  );
}

// How a silver sphere of radius 5 changes the decay rate of a nearby emitter. Lengths are in nm.
import {
  dipoleSystem,
  pointSource,
  radiativePolarizability,
  staticPolarizability,
} from 'wavescatter/dipoles';

// Far from the plasmon resonance, and on it.
const silver = [
  { wavelength: 612, permittivity: '-15.04+1.02i' },
  { wavelength: 354, permittivity: '-2.03+0.6i' },
];
const row = (...cells) => console.log(cells.map((cell) => String(cell).padStart(14)).join(''));

row('wavelength', 'moment', 'distance', 'total', 'radiative', 'non-radiative');
for (const { wavelength, permittivity } of silver) {
  const electric = radiativePolarizability(staticPolarizability({ radius: 5, permittivity }), { wavelength });
  const system = await dipoleSystem({ positions: [0, 0, 0], electric, wavelength });
  for (const moment of ['x', 'z']) {
    for (const distance of [10, 20, 50, 100]) {
      const solution = await system.solve(pointSource({ position: [0, 0, distance], moment }));
      const { total, radiative, nonRadiative } = await solution.ldos();
      row(
        wavelength,
        moment,
        distance,
        ...[total, radiative, nonRadiative].map((rate) => rate.toPrecision(6)),
      );
    }
  }
}

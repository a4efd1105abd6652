// An antenna of silicon spheres, one reflector and ten directors, that beams an emitter's light along +z.
// Lengths are in µm.
import { dipoleSystem, mieDipoles, pointSource } from 'wavescatter/dipoles';

const wavelength = 1.55;
const directors = Array.from({ length: 10 }, (_, i) => ({ z: 1.6 + 0.8 * i, radius: 0.2 }));
const elements = [{ z: 0, radius: 0.245 }, ...directors];
const spheres = elements.map(({ radius }) => mieDipoles({ radius, permittivity: 12, wavelength }));

const system = await dipoleSystem({
  wavelength,
  positions: elements.map(({ z }) => [0, 0, z]),
  electric: spheres.map((sphere) => sphere.electric),
  magnetic: spheres.map((sphere) => sphere.magnetic),
});
const solution = await system.solve(pointSource({ position: [0, 0, 0.6], moment: 'y' }));

const angles = Array.from({ length: 13 }, (_, i) => 15 * i);
const directions = angles.map((angle) => (angle * Math.PI) / 180).map((t) => [0, Math.sin(t), Math.cos(t)]);
const pattern = await solution.emissionPattern(directions);
console.log("angle  power per sr, over the lone emitter's whole power");
angles.forEach((angle, i) => console.log(`${String(angle).padStart(5)}  ${pattern[i].toFixed(6)}`));

const { total, radiative } = await solution.ldos();
console.log(`LDOS ${total.toFixed(6)}, of which radiative ${radiative.toFixed(6)}`);

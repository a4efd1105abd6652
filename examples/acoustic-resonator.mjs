// A split ring in air rings at a wavelength many times its size. Given a folder, the example also draws into it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { box, fieldMap, helmholtzResonator, medium, planeSource, simulate } from 'wavescatter/acoustics';
import { plotField, plotResponse } from 'wavescatter/plot';

const source = planeSource({ medium: medium({ dimension: 2, density: 1.2, speed: 343 }) });
const particles = [helmholtzResonator({ radius: 0.05, aperture: 0.0025, orientation: 180 })];
const omegas = Array.from({ length: 121 }, (_, i) => 2 * Math.PI * (200 + 5 * i));

const spectrum = await simulate({
  source,
  particles,
  omegas,
  points: [
    [0, 0],
    [-0.3, 0],
  ],
});
const cavity = spectrum.field.row(0).map(({ re, im }) => Math.hypot(re, im));
const peak = cavity.indexOf(Math.max(...cavity));
console.log(
  `Resonance at ${Math.round(omegas[peak] / 2 / Math.PI)} Hz, where the cavity has ${cavity[peak].toFixed(1)} times the incident pressure.`,
);

const [folder] = process.argv.slice(2);
if (folder) {
  const region = box({ sides: [0.5, 0.35] });
  const map = await fieldMap({
    source,
    particles,
    omegas: omegas[peak],
    region,
    resolution: [200, 140],
    order: 40,
  });
  writeFileSync(join(folder, 'resonator-spectrum.svg'), await plotResponse(spectrum, { unit: 'rad/s' }));
  writeFileSync(
    join(folder, 'resonator-map.svg'),
    await plotField(map, { particles, part: 'modulus', unit: 'm' }),
  );
}

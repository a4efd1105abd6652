// A pulse crosses a slab of randomly placed circles. Given a folder, the example also draws into it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  box,
  circle,
  frequencyToTime,
  gaussianImpulse,
  medium,
  particle,
  planeSource,
  randomParticles,
  simulate,
  statisticalMoments,
} from 'wavescatter/acoustics';
import { plotResponse } from 'wavescatter/plot';

const source = planeSource({ medium: medium({ dimension: 2, density: 1, speed: 1 }), position: [-10, 0] });
const slab = {
  particles: particle(circle({ radius: 1 }), { density: 2, speed: 0.7 }),
  region: box({ sides: [10, 20] }),
};
const points = [
  [-10, 0],
  [10, 0],
];
// Midpoints of even steps avoid ω = 0, which can only be extrapolated.
const omegas = Array.from({ length: 30 }, (_, i) => (i + 0.5) / 30);
const times = Array.from({ length: 161 }, (_, i) => i / 2 - 10);
const impulse = gaussianImpulse({ sigma: 4 });

const responses = [];
for (const seed of [1, 2, 3, 4]) {
  const particles = randomParticles({ ...slab, volumeFraction: 0.15, separation: 1.1, seed });
  const spectrum = await simulate({ source, particles, points, omegas, tolerance: 1e-3 });
  responses.push(frequencyToTime(spectrum, { impulse, times }));
}

const statistics = statisticalMoments(responses, 2);
const [[, mean], [, deviation]] = statistics.moments;
const peak = mean.indexOf(Math.max(...mean));
console.log(`With no slab, a pulse of height 1 would arrive at t = 20.`);
console.log(
  `It arrives at t = ${times[peak]}, of height ${mean[peak].toFixed(2)} ± ${deviation[peak].toFixed(2)}.`,
);

const [folder] = process.argv.slice(2);
if (folder)
  writeFileSync(
    join(folder, 'slab.svg'),
    await plotResponse(statistics, { title: 'Before and behind a random slab' }),
  );

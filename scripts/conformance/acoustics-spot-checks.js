// Spot checks are described in words. Each pattern captures the numbers, or lists of them, in one such sentence.
const acoustics = require('wavescatter/acoustics');

/** In `text`, each # stands for a number or a comma list of numbers. */
const sentence = (text) =>
  new RegExp(`^${text.replace(/[.()[\]]/g, '\\$&').replaceAll('#', '([-+.\\de, ]+?)')}$`);

const planeWave = (speed, direction) =>
  acoustics.planeSource({ medium: acoustics.medium({ dimension: 2, density: 1, speed }), direction });

async function echoPeaks(
  [radius],
  origin,
  [density],
  [speed],
  receiver,
  [count],
  [from],
  [to],
  [minOrder],
  [order],
  [sigma],
) {
  const result = await acoustics.simulate({
    source: planeWave(1, [1, 0]),
    particles: [acoustics.particle(acoustics.circle({ origin, radius }), { density, speed })],
    points: [receiver],
    omegas: Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1)),
    minOrder,
    order,
  });
  const {
    times,
    field: [signal],
  } = acoustics.frequencyToTime(result, { impulse: acoustics.gaussianImpulse({ sigma }) });
  // The pulse itself, then its echoes from the front and from the back of the circle.
  const front = 2 * (origin[0] - radius) - receiver[0];
  return [receiver[0], front, front + (4 * radius) / speed].map((arrival) => {
    const near = [...times.keys()].filter((i) => Math.abs(times[i] - arrival) < radius);
    const peak = near.reduce((best, i) => (Math.abs(signal[i]) > Math.abs(signal[best]) ? i : best));
    return [times[peak], Math.abs(signal[peak])];
  });
}

function moments([first], [last], samples) {
  const results = samples.map((sample) => ({
    points: [[0, 0]],
    times: [0],
    field: [Float64Array.of(sample)],
  }));
  return acoustics
    .statisticalMoments(results, last)
    .moments.slice(first - 1)
    .map(([[value]]) => value);
}

const SPOT_CHECKS = [
  {
    about: sentence('2D plane wave, c = #, direction [#], omega = #, at [#]'),
    compute: ([speed], direction, [omega], point) => planeWave(speed, direction).field(point, omega),
  },
  {
    about: sentence(
      'circle of radius # at [#], rho = #, c = #, in a unit medium; plane wave along x; receiver [#]; ' +
        '# frequencies from # to #, order ramp # to #; Gaussian with sigma = #; default times. ' +
        'Three peaks as [time, height]',
    ),
    compute: echoPeaks,
  },
  { about: sentence('statistical moments # to # of the samples #'), compute: moments },
  {
    about: sentence('volume of a sphere of radius #'),
    compute: ([radius]) => acoustics.sphere({ radius }).volume,
  },
  {
    about: sentence('boundary of TimeOfFlightPointWaveToPoint([#], #) at t = #'),
    compute: (listener, [distance], ts) =>
      ts.map((t) => acoustics.pointWaveTimeOfFlight({ listener, distance }).boundary(t)),
  },
];

module.exports = { SPOT_CHECKS };

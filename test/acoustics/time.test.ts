import * as acoustics from '../../lib/acoustics';
import { abs } from '../../lib/math/complex';
import { relativeError, unitMedium } from './scenes';

const { frequencyToTime, gaussianImpulse, timeToFrequency } = acoustics;
const omegas = Array.from({ length: 201 }, (_, i) => i / 20);
const source = acoustics.planeSource({ medium: unitMedium(2) });
// As many points as frequencies, so that a transposed field would go unnoticed by its size.
const points = omegas.map((_, i) => [i / 10, 0]);
const travelling = () => acoustics.simulate({ source, points, omegas });

test('a tone burst arrives delayed and unchanged', async () => {
  const impulse = gaussianImpulse({ sigma: 1, timeShift: 3, omegaShift: 5 });
  const { times, field } = frequencyToTime(await travelling(), { impulse });
  times.forEach((t, i) => expect(field[100][i]).toBeCloseTo(impulse.inTime(t - 10), 9));
});

test('the two transforms undo each other', async () => {
  const result = await travelling();
  const back = timeToFrequency(frequencyToTime(result));
  expect(relativeError(back.field.row(7), result.field.row(7))).toBeLessThan(1e-12);
});

test('a pure tone is exact, and needs its frequency', async () => {
  const result = await travelling();
  const tone = acoustics.shiftImpulse(acoustics.frequencyDiracImpulse(2), { timeShift: 1, omegaShift: 3 });
  const { field } = frequencyToTime(result, { impulse: tone, times: [0.3] });
  expect(field[10][0]).toBeCloseTo(tone.inTime(0.3 - 1), 14);
  expect(() => frequencyToTime(result, { impulse: acoustics.frequencyDiracImpulse(2.01) })).toThrow(/2\.01/);
});

test('a sampled impulse has the spectrum of the continuous one, and imposes its times', async () => {
  const pulse = gaussianImpulse({ sigma: 0.5, timeShift: 20 });
  const sampled = acoustics.sampleImpulse(acoustics.addImpulses(pulse, acoustics.scaleImpulse(pulse, 2)), {
    omegas,
  });
  const measured = acoustics.discreteImpulse({ times: sampled.times, inTime: sampled.inTime });
  expect(relativeError([...measured.inFrequency], [...sampled.inFrequency])).toBeLessThan(1e-12);
  const { times, field } = frequencyToTime(await travelling(), { impulse: measured });
  times.forEach((t, i) => expect(field[0][i]).toBeCloseTo(3 * pulse.inTime(t), 10));
});

test('results add and scale, and have moments', async () => {
  const result = await travelling();
  const triple = acoustics.addResults(result, acoustics.scaleResult(result, 2));
  const { moments } = acoustics.statisticalMoments([result, result, triple], 3, abs);
  const want = [5 / 3, Math.sqrt(4 / 3), Math.cbrt(8 / 9)];
  moments.forEach((moment, p) => expect(moment[5][9]).toBeCloseTo(want[p], 13));
  expect(() => acoustics.addResults(result, { ...result, omegas: omegas.toReversed() })).toThrow(/same/);
});

test('grids are checked', () => {
  expect(() => acoustics.spectrumToSignal([1, 0.5], [1, 1])).toThrow(/ascend/);
  expect(() => acoustics.spectrumToSignal([0, 1], [1])).toThrow(/one for each/);
  expect(() => acoustics.discreteImpulse({ times: [0, 1, 2], inTime: [1, 2] })).toThrow(/one for each/);
  expect([4, 6].map((length) => acoustics.omegasFor(omegas.slice(0, length)).length)).toEqual([3, 3]);
});

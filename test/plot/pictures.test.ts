import { PNG } from 'pngjs';
import {
  box,
  circle,
  fieldMap,
  frequencyToTime,
  medium,
  particle,
  planeSource,
  statisticalMoments,
} from '../../lib/acoustics';
import { dda } from '../../lib/dda/dda';
import { latticeParticle } from '../../lib/geometry/lattice';
import { mie } from '../../lib/mie/mie';
import * as plot from '../../lib/plot';

const textsIn = (svg: string) => [...svg.matchAll(/>([^<>]+)</g)].map(([, text]) => text);

/** The vertices of each line that is drawn, in pixels. */
const linesIn = (svg: string) =>
  [...svg.matchAll(/class="mark-line[^>]*><path d="([^"]+)"/g)].map(([, path]) =>
    path
      .split(/[ML]/)
      .slice(1)
      .map((pair) => pair.split(',').map(parseFloat)),
  );

const spheres = [0.1, 0.2].flatMap((radius) =>
  [0.4, 0.5, 0.8].map((wavelength) =>
    mie({ radius, wavelength, index: { name: 'dispersive', indexAt: (w) => ({ re: 2 - w, im: 0.1 }) } }),
  ),
);

test('a spectrum has a curve per radius, placed by its values, even as the index changes', async () => {
  const svg = await plot.plotSweep(spheres, { y: ['cExt'], logY: false });
  expect(textsIn(svg)).toEqual(
    expect.arrayContaining(['Wavelength (µm)', 'Extinction cross section (µm²)', 'r = 0.2 µm']),
  );
  const lines = linesIn(svg);
  expect(lines.map(({ length }) => length)).toEqual([3, 3]);
  const [a, b, c] = lines[1];
  const [u, v, w] = spheres.slice(3).map(({ cExt }) => cExt);
  expect((b[0] - a[0]) / (c[0] - a[0])).toBeCloseTo(0.25, 4);
  expect((b[1] - a[1]) / (c[1] - a[1])).toBeCloseTo((v - u) / (w - u), 3);
});

test('a sweep runs along any axis, and says what it has when asked for what it has not', async () => {
  expect(
    linesIn(await plot.plotSweep(spheres, { x: 'radius', y: ['g'], where: { wavelength: 0.5 } })),
  ).toHaveLength(1);
  const indices = [1.3, 1.5, 1.7].map((index) => mie({ radius: 1, wavelength: 1, index }));
  expect(textsIn(await plot.plotSweep(indices))).toContain('Real part of the index');
  await expect(plot.plotSweep(spheres, { y: ['qext'] })).rejects.toThrow(/qExt/);
  await expect(plot.plotSweep(spheres, { where: { radius: 3 } })).rejects.toThrow(/0\.1, 0\.2/);
  await expect(plot.plotPhaseFunction(spheres)).rejects.toThrow(/no angles/);
  await expect(plot.plotCas(spheres)).rejects.toThrow(/no CAS/);
});

test('a small sphere polarises fully at right angles', async () => {
  const svg = await plot.plotPhaseFunction(mie({ sizeParameter: 1e-3, index: 1.5, angles: 3 }));
  const [forward, sideways] = linesIn(svg)[1];
  // The axis runs from 1 at the top to −1.
  expect([Math.round(sideways[1]), forward[1] > 100]).toEqual([0, true]);
});

test('the sphere beside a DDA result follows it round the whole circle', async () => {
  const job = { radius: 0.1, wavelength: 1, index: 1.5, angles: [0, 60, 300, 360] };
  const svg = await plot.plotPhaseFunction(
    await dda({ ...job, particle: latticeParticle({ sites: [[0, 0, 0]] }) }),
  );
  const heights = linesIn(svg)[1].map(([, y]) => y);
  expect([heights.length, heights]).toEqual([4, heights.toReversed()]);
});

test('labels stay text', async () => {
  const text = `</text><script>'"&\\{datum.x}\u0000`;
  const axis = { label: text };
  const svg = await plot.plotCurves({
    title: text,
    x: axis,
    y: axis,
    curves: [text, '__proto__'].map((name) => ({ name, x: [0, 1], y: [1, 2] })),
  });
  expect([svg.includes('<script'), svg.includes('\u0000')]).toEqual([false, false]);
  expect(
    textsIn(svg).filter((item) => item.startsWith(`&lt;/text&gt;&lt;script&gt;'"&amp;\\{datum.x}`)),
  ).toHaveLength(4);
  expect(textsIn(svg)).toContain('__proto__');
});

describe('acoustic pictures', () => {
  const source = planeSource({ medium: medium({ dimension: 2, speed: 1 }), direction: [0, 1] });
  const map = () =>
    fieldMap({
      source,
      omegas: [1, 2],
      region: box({ origin: [0, 1.5], sides: [2, 3] }),
      resolution: [2, 3],
    });

  test('a map has a pixel per node, the right way up, under the outlines', async () => {
    const svg = await plot.plotField(await map(), { particles: [particle(circle({ radius: 1 }), 'hard')] });
    const { width, height, data } = PNG.sync.read(
      Buffer.from(/base64,([^"]+)/.exec(svg)?.[1] ?? '', 'base64'),
    );
    const isWarm = (row: number) => data[4 * width * row] > data[4 * width * row + 2];
    // cos y is negative along the top, at y = 3.
    expect([width, height, isWarm(0), isWarm(3), linesIn(svg).length]).toEqual([3, 4, false, true, 1]);
  });

  test('responses are drawn against frequency or time, and moments as a ribbon', async () => {
    const spectrum = await map();
    const signal = frequencyToTime(spectrum);
    expect(
      linesIn(await plot.plotResponse(spectrum, { points: [0, 5] })).map(({ length }) => length),
    ).toEqual([2, 2]);
    expect(linesIn(await plot.plotResponse(signal, { points: [0] }))[0]).toHaveLength(signal.times.length);
    expect(await plot.plotResponse(statisticalMoments([signal, signal], 2), { points: [0] })).toContain(
      'mark-area',
    );
  });

  test('a circle is drawn round', async () => {
    const [ring] = linesIn(await plot.plotShapes([circle({ radius: 1 }), box({ sides: [8, 3] })]));
    const [wide, high] = [0, 1].map(
      (axis) => Math.max(...ring.map((p) => p[axis])) - Math.min(...ring.map((p) => p[axis])),
    );
    expect(wide / high).toBeCloseTo(1, 2);
  });
});

test('an emission pattern runs clockwise from the top, and a force has three components', async () => {
  const [top, right] = linesIn(await plot.plotEmission({ angles: [0, 90], pattern: [1, 0.5] })).at(-1) ?? [];
  expect((right[1] - top[1]) / (right[0] - top[0])).toBeCloseTo(2, 3);
  const svg = await plot.plotForces({
    positions: [0, 1],
    forces: [
      [1, 2, 3],
      [0, 0, 0],
    ],
    forceUnit: 'pN',
  });
  expect([linesIn(svg).length, textsIn(svg).includes('Force (pN)')]).toEqual([3, true]);
});

describe('the host', () => {
  const inHosts = (pairs: number[][]) =>
    pairs.flatMap(([wavelength, medium]) =>
      [0.1, 0.2].map((radius) => mie({ radius, wavelength, medium, index: 1.6 })),
    );

  test('is named where it follows the wavelength', async () => {
    const results = inHosts([
      [0.4, 1.34],
      [0.5, 1.335],
      [0.7, 1.33],
    ]);
    const spectrum = await plot.plotSweep(results, { y: ['g'] });
    expect(linesIn(spectrum).map(({ length }) => length)).toEqual([3, 3]);
    expect(textsIn(spectrum)).toContain('m = 1.6 in 1.33 to 1.34');
    expect(textsIn(await plot.plotSweep(results, { x: 'radius' }))).toContain('λ = 0.5 µm in 1.335');
  });

  test('has a curve of its own, whatever the order of the results', async () => {
    const results = inHosts([
      [0.4, 1],
      [0.4, 1.33],
      [0.5, 1.33],
      [0.5, 1],
      [0.7, 1.33],
    ]);
    const svg = await plot.plotSweep(results, { y: ['g'], where: { radius: 0.1 } });
    expect(linesIn(svg).map(({ length }) => length)).toEqual([2, 3]);
    expect(textsIn(svg)).toEqual(expect.arrayContaining(['m = 1.6 in 1', 'm = 1.6 in 1.33']));
  });
});

import { coatedSphere, dda, latticeParticle, mie, TMatrix, tMatrix } from '../lib';
import * as acoustics from '../lib/acoustics';
import { mieDipoles } from '../lib/dipoles';
import { parseIndex, parseParticle } from '../lib/formats';
import { checkJob } from '../lib/sweep/layout';

const medium = acoustics.medium({ dimension: 2, density: 1, speed: 1 });
const misspelt = { misspelt: 1 } as object;

test.each<[string, () => unknown]>([
  ['TMatrix', () => new TMatrix({ values: new Float64Array(72), wavelength: 1, ...misspelt })],
  ['estimateOrder', () => acoustics.estimateOrder('regular', { medium, omega: 1, radius: 1, ...misspelt })],
  [
    'translationMatrix',
    () => acoustics.translationMatrix('regular', { medium, omega: 1, order: 1, ...misspelt }, [1, 0]),
  ],
  ['constantSource', () => acoustics.constantSource({ medium, ...{ position: [1, 0] } })],
  ['parseIndex', () => parseIndex('1.5', misspelt)],
  ['parseParticle', () => parseParticle('sphere', misspelt)],
])('%s refuses an option that it would ignore', (name, call) => {
  expect(call).toThrow(`${name} has no option`);
});

test('every theory takes angles as a count', async () => {
  const job = { radius: 0.1, wavelength: 1, index: 1.5 };
  const lattice = { ...job, particle: latticeParticle({ sites: [[0, 0, 0]] }) };
  const matrix = await tMatrix(lattice);
  expect(mie({ ...job, angles: 3 }).angles).toEqual([0, 90, 180]);
  expect(await matrix.average({ angles: 3 })).toEqual(await matrix.average({ angles: [0, 90, 180] }));
  expect((await dda({ ...lattice, ...({ angles: 3 } as object) })).angles).toEqual([0, 90, 180]);
});

test('allowGain admits an index with gain, for dipoles as for Mie theory', () => {
  const gain = { index: '1.5-0.1i', allowGain: true };
  expect(mieDipoles({ radius: 1, ...gain }).qAbs).toBeCloseTo(mie({ sizeParameter: 1, ...gain }).qAbs, 12);
});

test('the default seed is 1', () => {
  const options = {
    particles: acoustics.particle(acoustics.circle({ radius: 1 }), 'hard'),
    region: acoustics.box({ sides: [10, 10] }),
    count: 2,
  };
  expect(acoustics.randomParticles(options)).toEqual(acoustics.randomParticles({ ...options, seed: 1 }));
});

test('a sweep takes a shape that only a fine lattice can draw, and knows it from another', () => {
  const [thin, thinner] = [0.99, 0.995].map((coreRadius) => {
    const shapes = [coatedSphere({ radius: 1, coreRadius })];
    return checkJob({ wavelengths: [1], indices: [[1.5, 1.3]], radii: [4], shapes }).layout.identity;
  });
  expect(thin).not.toEqual(thinner);
});

import { mkdirSync } from 'node:fs';
import {
  InputError,
  type Particle,
  box,
  coated,
  coatedSphere,
  cylinder,
  ellipsoid,
  fractalAggregate,
  gre,
  maxwellGarnett,
  sphere,
} from '../../lib';
import { compositionsFrom } from '../../lib/cli/common/materials';
import { parseIndex, parseParticle } from '../../lib/formats';
import { resolveAxes } from '../../lib/materials/material';
import { scratchFolder } from '../scratch';
import { LATTICES, MATERIALS } from './samples';

const scratch = scratchFolder();

test.each<[string, Particle, number | undefined]>([
  ['sphere', sphere(), undefined],
  ['Sphere:d=1', sphere(), 0.5],
  ['ellipsoid:1,2,4', ellipsoid({ semiAxes: [1, 2, 4] }), 2],
  ['ellipsoid:2,4', ellipsoid({ semiAxes: [1, 2, 4] }), undefined],
  ['ellipsoid:c=4, a=1, b=2, radius=3', ellipsoid({ semiAxes: [1, 2, 4] }), 3],
  ['ellipsoid:bc=2,ab=2', ellipsoid({ semiAxes: [4, 2, 1] }), undefined],
  ['spheroid:2', ellipsoid({ semiAxes: [1, 1, 2] }), undefined],
  ['box', box({ sides: [1, 1, 1] }), undefined],
  ['box:1x2x3', box({ sides: [1, 2, 3] }), Math.cbrt(4.5 / Math.PI)],
  ['cube:2', box({ sides: [1, 1, 1] }), Math.cbrt(6 / Math.PI)],
  ['cylinder:3', cylinder({ diameter: 1, height: 3 }), undefined],
  ['cylinder:radius=1,height=6', cylinder({ diameter: 2, height: 6 }), Math.cbrt(4.5)],
  ['gre:2,1.5,0.1,seed=4', gre({ bc: 2, ab: 1.5, beta: 0.1, seed: 4 }), undefined],
  ['coated:0.5', coatedSphere({ radius: 1, coreRadius: 0.5 }), undefined],
  ['coated:radius=2,core=1', coatedSphere({ radius: 1, coreRadius: 0.5 }), 2],
  [
    'coated:fraction=0.125,of=ellipsoid:1,1,1',
    coated({ core: ellipsoid({ semiAxes: [1, 1, 1] }), coreFraction: 0.125 }),
    2,
  ],
  [
    'aggregate:N=8,Df=2,k0=1.2,a=0.02',
    fractalAggregate({ monomers: 8, fractalDimension: 2, prefactor: 1.2 }),
    0.04,
  ],
  ['aggregate:8', fractalAggregate({ monomers: 8 }), undefined],
])('reads the shape %s', (text, expected, radius) => {
  const particle = parseParticle(text);
  expect(particle.size(8)).toEqual(expected.size(8));
  expect(particle.radius).toEqual(radius && expect.closeTo(radius, 12));
});

test.each([
  ['spher', /neither a file nor one of the shapes sphere/],
  ['constructor', /neither a file/],
  ['ellipsoid:1', /does not define one ellipsoid/],
  ['ellipsoid:1,2,3,4', /'4' belongs to no parameter/],
  ['ellipsoid:1,,3', /plain number/],
  ['gre:bta=0.1', /no parameter 'bta'/],
  ['gre:2,bc=3', /given twice/],
  ['gre:beta=0.1,2', /belongs to no parameter/],
  ['sphere:1um', /plain number/],
  ['cylinder:aspect=2,radius=1', /does not define/],
  ['', /A shape is a file/],
])('refuses the shape "%s"', (text, message) => {
  expect(() => parseParticle(text)).toThrow(InputError);
  expect(() => parseParticle(text)).toThrow(message);
});

test('paths start from the given folder, and a path with slashes is not a birefringent index', () => {
  mkdirSync(scratch('1/2'), { recursive: true });
  scratch('1/2/3', MATERIALS.plain);
  scratch('sphere', LATTICES.adda);
  const options = { directory: scratch() };
  const real = (text: string): number[] => resolveAxes(parseIndex(text, options), 0.5).map(({ re }) => re);
  expect(parseParticle('./sphere', options).size(1).count).toBe(4);
  expect(['1/2/3', '1/2/4', '1/2/3/(1.6+0.1j)/1/2/3'].map(real)).toEqual([
    [1.75, 1.75, 1.75],
    [1, 2, 4],
    [1.75, 1.6, 1.75],
  ]);
  expect(() => real('data/nk/absent.yml')).toThrow(/absent\.yml: cannot be read/);
  for (const text of ['1.5/1.6', '1.5+0.1', 'NaN', ''])
    expect(() => real(text)).toThrow(/neither an index nor a file/);
  expect(() => real('1.5-0.1i')).toThrow(/negative imaginary/);
});

test('repeated --index gives every combination, the first list slowest', () => {
  const file = scratch('a,b.txt', MATERIALS.plain);
  const compositions = compositionsFrom({ index: ['1.3,1.4+0.1i', file, '2,3'], extrapolate: true });
  expect(
    compositions.map((materials) => materials.map((material) => resolveAxes(material, 0.3)[0].re)),
  ).toEqual(
    [
      [1.3, 2],
      [1.3, 3],
      [1.4, 2],
      [1.4, 3],
    ].map(([first, last]) => [first, expect.closeTo(1.25, 12), last]),
  );
});

test('a mixture is one material', () => {
  const [[mixed], ...others] = compositionsFrom({ index: ['mg:1.33,1.8+0.7i@0.1'] });
  const expected = maxwellGarnett({ host: 1.33, inclusions: [{ index: '1.8+0.7i', fraction: 0.1 }] }).indexAt(
    1,
  );
  expect([resolveAxes(mixed, 1)[0], others]).toEqual([expected, []]);
  expect(() => parseIndex('bruggeman:1.33@0.5,2@0.1')).toThrow(/sum to 0.6/);
  expect(() => parseIndex('mg:1.33,2')).toThrow(/HOST,INCLUSION@FRACTION/);
});

import { mkdirSync } from 'node:fs';
import {
  InputError,
  type Particle,
  box,
  capsule,
  coated,
  coatedSphere,
  cone,
  cylinder,
  dimer,
  ellipsoid,
  fractalAggregate,
  gre,
  maxwellGarnett,
  prism,
  roundedBox,
  sphere,
  superellipsoid,
  torus,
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
  ['sphere:20nm', sphere(), 0.02],
  ['sphere:d = 3 mm', sphere(), 1500],
  ['box:1nmx2nmx3nm', box({ sides: [1, 2, 3] }), 1e-3 * Math.cbrt(4.5 / Math.PI)],
  ['ellipsoid:0.1,200nm,0.4µm', ellipsoid({ semiAxes: [1, 2, 4] }), 0.2],
  ['ellipsoid:2,4,radius=50nm', ellipsoid({ semiAxes: [1, 2, 4] }), 0.05],
  ['aggregate:8,a=20nm', fractalAggregate({ monomers: 8 }), 0.04],
  ['coated:outer=40nm,core=20nm', coatedSphere({ radius: 1, coreRadius: 0.5 }), 0.04],
  ['capsule:20nm,60nm', capsule({ diameter: 1, length: 3 }), 0.01 * Math.cbrt(4)],
  ['nanorod:3', capsule({ diameter: 1, length: 3 }), undefined],
  ['cone:r=1,h=4', cone({ diameter: 1, height: 2 }), 1],
  ['hexagonal-prism:2', prism({ corners: 6, side: 1, height: 4 }), undefined],
  ['HexagonalPrism:d=2,l=4,radius=5', prism({ corners: 6, side: 1, height: 4 }), 5],
  ['triangular_prism:2,1', prism({ corners: 3, side: 2, height: 1 }), Math.cbrt(3 ** 1.5 / 4 / Math.PI)],
  ['prism:4,1,2', box({ sides: [1, 1, 2] }), Math.cbrt(1.5 / Math.PI)],
  ['rounded-box:0.1', roundedBox({ sides: [1, 1, 1], edgeRadius: 0.1 }), undefined],
  ['rounded-cube:40nm,20nm', roundedBox({ sides: [2, 2, 2], edgeRadius: 1 }), 0.02],
  ['rounded-cube:40nm,edge=20nm', roundedBox({ sides: [2, 2, 2], edgeRadius: 1 }), 0.02],
  ['rounded-box:2,2,6,1', capsule({ diameter: 2, length: 6 }), Math.cbrt(4)],
  ['torus:3,1', torus({ ringRadius: 3, tubeRadius: 1 }), Math.cbrt(4.5 * Math.PI)],
  ['ring:0.25', torus({ ringRadius: 4, tubeRadius: 1 }), undefined],
  ['dimer', dimer({ monomerRadius: 1 }), undefined],
  ['dimer:0.1', dimer({ monomerRadius: 1, gap: 0.1 }), undefined],
  ['dimer:20nm,gap=2nm', dimer({ monomerRadius: 1, gap: 0.1 }), 0.02 * Math.cbrt(2)],
  ['two-spheres:1,0,2', dimer({ monomerRadius: 1, secondRadius: 2 }), Math.cbrt(9)],
  ['superellipsoid:4', superellipsoid({ semiAxes: [1, 1, 1], exponent: 4 }), undefined],
  ['superellipsoid:1,2,4,2', ellipsoid({ semiAxes: [1, 2, 4] }), 2],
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
  ['sphere:1GHz', /radius takes a length/],
  ['spheroid:2nm', /aspect must be a plain number/],
  ['ellipsoid:2nm,4nm', /y must be a plain number/],
  ['box:10x20x30nm', /x 10 has no unit of its own/],
  ['capsule:20,60nm', /diameter 20 has no unit of its own/],
  ['capsule:0.5', /includes its caps/],
  ['rounded-box:1,0.6', /at most half the shortest side/],
  ['rounded-box:edge=5nm', /does not define/],
  ['prism:2,1,1', /corners must be/],
  ['hexagon:side=1,d=2,h=1', /does not define one hexagonal-prism/],
  ['torus:1,2', /no hole/],
  ['dimer:gap=2nm', /does not define one dimer/],
  ['dimer:1,-2', /one sphere inside the other/],
  ['superellipsoid:0.1', /exponent must/],
  ['cylinder:aspect=2,radius=1', /does not define/],
  ['', /A shape is a file/],
])('refuses the shape "%s"', (text, message) => {
  expect(() => parseParticle(text)).toThrow(InputError);
  expect(() => parseParticle(text)).toThrow(message);
});

test('a file that has the name of a newer shape is still read', () => {
  scratch('torus', LATTICES.adda);
  expect(parseParticle('torus', { directory: scratch() }).size(1).count).toBe(4);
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

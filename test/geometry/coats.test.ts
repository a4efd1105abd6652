import { cluster, coated, coatedSphere, cylinder, sphere } from '../../lib';
import { mismatch, outlineOf } from './cut';
import { ball } from './measure';

test('a birefringent sphere keeps its three materials in whole and cut cells', () => {
  const outline = outlineOf(
    coated({ core: cluster({ centres: [0, 0, 0], radii: 1, materials: [0, 0, 1] }), coreFraction: 0.3 }),
  );
  const { materials, cuts } = outline.cells(5);
  const kinds = (list: Uint16Array): string[] => [...new Set(list.join('').match(/.../g))].sort();
  expect([kinds(materials), kinds(cuts.materials)]).toEqual([
    ['001', '222'],
    ['001', '222'],
  ]);
  expect(outline.volumeShares).toEqual([0.2, 0.1, 0.7].map((share) => expect.closeTo(share, 12)));
});

describe('a coat', () => {
  test('on a sphere is the coated sphere', () => {
    const [general, special] = [
      coated({ core: sphere(), coreFraction: 0.125 }),
      coatedSphere({ radius: 1, coreRadius: 0.5 }),
    ];
    const lattice = outlineOf(general).cells(6.2);
    const exact = outlineOf(special).cells(6.2);
    expect(mismatch(lattice, exact)).toBeLessThan(1e-9);
  });

  test.each([0.02, 0.4])('of depth %d on a cylinder lies at that distance from it', (depth) => {
    // Steiner's formula, for radius 1 and height 2.
    const volume = 2 * Math.PI + 6 * Math.PI * depth + (2 + Math.PI) * Math.PI * depth ** 2 + ball(depth);
    const particle = coated({
      core: cylinder({ diameter: 2, height: 2 }),
      coreFraction: (2 * Math.PI) / volume,
    });
    const outline = outlineOf(particle);
    const radius = particle.radius ?? NaN;
    expect(Math.abs((outline.extent[2] * radius) / 2 - 1 - depth)).toBeLessThan(0.004);
    for (const x of [0, 0.4, 0.8, 1 + depth / 2]) {
      const top = (outline.spans(2, x / radius, 0).at(-1)?.to ?? NaN) * radius;
      expect(Math.abs(Math.hypot(Math.max(0, x - 1), Math.max(0, top - 1)) - depth)).toBeLessThan(
        x < 1 ? 0.004 : 0.02,
      );
    }
  });
});

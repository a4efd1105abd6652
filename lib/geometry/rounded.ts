import type { Vector3 } from '../math/vector';
import { ALL_MIRRORS, type Body, sum } from './body';
import { boxReach, centred, perAxis, product, sphereVolume } from './bounds';
import { facePair } from './convex';
import { levelView } from './level-lines';

/** The points within `radius` of a block, whose sides may be 0: a rounded box or a capsule. */
export function roundedBody(block: Vector3, radius: number): Body {
  const [a, b, c] = block.map((side) => side / 2);
  const sides = perAxis((axis) => block[axis] + 2 * radius);
  const faces = sides.flatMap((side, axis) =>
    facePair(axis, side, block[(axis + 1) % 3] * block[(axis + 2) % 3]),
  );
  const flat = sum(faces.map(({ area }) => area));
  const reach = boxReach(centred(block));
  return {
    // Steiner's formula.
    volumes: [product(block) + flat * radius + Math.PI * radius ** 2 * sum(block) + sphereVolume(radius)],
    area: flat + 2 * Math.PI * radius * sum(block) + 4 * Math.PI * radius ** 2,
    thickness: Math.min(...block) + (4 / 3) * radius,
    // No lattice in common use resolves a tighter curve.
    hasEdges: radius < Math.min(...sides) / 40,
    mirrors: ALL_MIRRORS,
    faces,
    reach: (direction) => reach(direction) + radius,
    view: levelView({
      at(x, y, z) {
        const p = Math.abs(x) - a;
        const q = Math.abs(y) - b;
        const r = Math.abs(z) - c;
        const outside = Math.sqrt(Math.max(p, 0) ** 2 + Math.max(q, 0) ** 2 + Math.max(r, 0) ** 2);
        return outside + Math.min(0, Math.max(p, q, r)) - radius;
      },
      bounds: centred(sides),
      step: Math.min(...sides) / 2,
      isDistance: true,
    }),
    grown: (distance) => roundedBody(block, radius + distance),
  };
}

// Shapes that are defined by their surface alone. Their staircases are drawn from it.
import { finite, integer, knownOptions, within } from '../checks';
import { InputError } from '../errors';
import { logGamma } from './gamma';
import { type Vector3, dot } from '../math/vector';
import { ALL_MIRRORS, type Body, type FlatFace, MARGIN, sum } from './body';
import {
  brief,
  centred,
  equalVolumeRadius,
  length,
  perAxis,
  product,
  proportions,
  sphereVolume,
  threeLengths,
} from './bounds';
import { type Cluster, cluster } from './cluster';
import { convexView, facePair } from './convex';
import { levelView } from './level-lines';
import type { Particle } from './particle';
import { ballThickness } from './primitives';
import { roundedBody } from './rounded';
import { bodyParticle } from './solid';
import { inspectSurface } from './survey-lines';

/** A cylinder along z with a hemisphere at each end, such as a nanorod. `length` includes the two caps. */
export function capsule(options: { readonly diameter: number; readonly length: number }): Particle {
  knownOptions('capsule', options, ['diameter', 'length']);
  const diameter = length('diameter', options.diameter);
  const whole = length('length', options.length);
  if (whole < diameter) {
    throw new InputError(
      `A capsule's length includes its caps, so ${whole} must be at least the diameter ${diameter}.`,
    );
  }
  const description = `capsule (diameter : length = ${proportions([diameter, whole])})`;
  return bodyParticle({ description }, roundedBody([0, 0, whole - diameter], diameter / 2));
}

/** A block with its sides along x, y and z, whose edges and corners are rounded to `edgeRadius`. */
export function roundedBox(options: {
  readonly sides: Vector3;
  readonly edgeRadius: number;
  /** Rescales the block to this equal-volume radius. */
  readonly radius?: number;
}): Particle {
  knownOptions('roundedBox', options, ['sides', 'edgeRadius', 'radius']);
  const sides = threeLengths('sides', options.sides);
  const edge = length('edgeRadius', options.edgeRadius);
  if (2 * edge > Math.min(...sides)) {
    throw new InputError(
      `edgeRadius ${edge} must be at most half the shortest side, ${Math.min(...sides) / 2}.`,
    );
  }
  const description = `rounded box (x : y : z : edge radius = ${proportions([...sides, edge])})`;
  const body = roundedBody(
    perAxis((axis) => sides[axis] - 2 * edge),
    edge,
  );
  return bodyParticle({ description, radius: options.radius }, body);
}

const PRISM_NAMES: Partial<Record<number, string>> = { 3: 'triangular', 6: 'hexagonal' };

/** A prism along z on a regular polygon with 3 or more `corners` and edges of length `side`. One face looks along +x. */
export function prism(options: {
  readonly corners: number;
  readonly side: number;
  readonly height: number;
}): Particle {
  knownOptions('prism', options, ['corners', 'side', 'height']);
  const corners = integer('corners', options.corners, 3, 100);
  const side = length('side', options.side);
  const height = length('height', options.height);
  const half = Math.PI / corners;
  const apothem = side / 2 / Math.tan(half);
  const base = (corners * side * apothem) / 2;
  const outwards = (angle: number): Vector3 => [Math.cos(angle), Math.sin(angle), 0];
  const walls = Array.from({ length: corners }, (_, wall): FlatFace => ({
    normal: outwards(2 * wall * half),
    level: apothem,
    area: side * height,
  }));
  const faces = [...facePair(2, height, base), ...walls];
  const name = PRISM_NAMES[corners] ?? `${corners}-sided`;
  return bodyParticle(
    { description: `${name} prism (side : height = ${proportions([side, height])})` },
    {
      volumes: [base * height],
      area: sum(faces.map(({ area }) => area)),
      thickness: Math.min(height, ballThickness(apothem)),
      hasEdges: true,
      mirrors: [corners % 2 === 0, true, true],
      faces,
      reach: (direction) =>
        (Math.abs(direction[2]) * height) / 2 +
        (apothem / Math.cos(half)) *
          Math.max(...walls.map((_, wall) => dot(direction, outwards((2 * wall + 1) * half)))),
      view: convexView(faces),
    },
  );
}

/** A circular cone with its tip towards +z. `diameter` is that of the base. */
export function cone(options: { readonly diameter: number; readonly height: number }): Particle {
  knownOptions('cone', options, ['diameter', 'height']);
  const radius = length('diameter', options.diameter) / 2;
  const height = length('height', options.height);
  const slant = Math.hypot(radius, height);
  const base = Math.PI * radius ** 2;
  return bodyParticle(
    { description: `cone (diameter : height = ${proportions([2 * radius, height])})` },
    {
      volumes: [(base * height) / 3],
      area: base + Math.PI * radius * slant,
      // That of the largest ball inside.
      thickness: ballThickness((radius * height) / (radius + slant)),
      hasEdges: true,
      mirrors: [true, true, false],
      faces: facePair(2, height, base).slice(1),
      reach: ([x, y, z]) => Math.max((z * height) / 2, radius * Math.hypot(x, y) - (z * height) / 2),
      view: levelView({
        at: (x, y, z) =>
          Math.max(-z - height / 2, (height * Math.sqrt(x * x + y * y) + radius * (z - height / 2)) / slant),
        bounds: centred([2 * radius, 2 * radius, height]),
        step: Math.max(radius, height) / 4,
      }),
    },
  );
}

function torusBody(ring: number, tube: number): Body {
  return {
    volumes: [2 * Math.PI ** 2 * ring * tube ** 2],
    area: 4 * Math.PI ** 2 * ring * tube,
    thickness: ballThickness(tube),
    hasEdges: tube === ring,
    mirrors: ALL_MIRRORS,
    reach: ([x, y]) => ring * Math.hypot(x, y) + tube,
    view: levelView({
      at: (x, y, z) => Math.sqrt((Math.sqrt(x * x + y * y) - ring) ** 2 + z * z) - tube,
      bounds: centred([2 * (ring + tube), 2 * (ring + tube), 2 * tube]),
      step: tube / 4,
      isDistance: true,
    }),
  };
}

/** A ring around the z axis. `ringRadius` runs from that axis to the middle of the tube. */
export function torus(options: { readonly ringRadius: number; readonly tubeRadius: number }): Particle {
  knownOptions('torus', options, ['ringRadius', 'tubeRadius']);
  const ring = length('ringRadius', options.ringRadius);
  const tube = length('tubeRadius', options.tubeRadius);
  if (tube > ring) {
    throw new InputError(`tubeRadius ${tube} must be at most ringRadius ${ring}, or the torus has no hole.`);
  }
  const description = `torus (ring radius : tube radius = ${proportions([ring, tube])})`;
  return bodyParticle({ description }, torusBody(ring, tube));
}

/** Two spheres on the z axis, the second above the first. `gap` parts their surfaces: 0 by default, negative to overlap. */
export function dimer(options: {
  readonly monomerRadius: number;
  /** Default: as the first. */
  readonly secondRadius?: number;
  readonly gap?: number;
}): Cluster {
  knownOptions('dimer', options, ['monomerRadius', 'secondRadius', 'gap']);
  const first = length('monomerRadius', options.monomerRadius);
  const second = length('secondRadius', options.secondRadius ?? first);
  const gap = finite('gap', options.gap ?? 0);
  if (gap <= -2 * Math.min(first, second)) {
    throw new InputError(
      `A gap of ${gap} puts one sphere inside the other. It must be above ${-2 * Math.min(first, second)}.`,
    );
  }
  return cluster({
    centres: [0, 0, -first - gap / 2, 0, 0, second + gap / 2],
    radii: [first, second],
    description: `two spheres (radius : radius : gap = ${proportions([first, second, gap])})`,
  });
}

/** (|a|^p + |b|^p)^(1/p), without overflow. */
function norm(a: number, b: number, power: number): number {
  const large = Math.max(Math.abs(a), Math.abs(b));
  const small = Math.min(Math.abs(a), Math.abs(b));
  return small === 0 || power === Infinity ? large : large * (1 + (small / large) ** power) ** (1 / power);
}

/** The exponent of the dual norm. A concave shape reaches as far as its hull, whose exponent is 1. */
const dual = (power: number): number => (power > 1 ? power / (power - 1) : Infinity);

const logBeta = (a: number, b: number): number => logGamma(a) + logGamma(b) - logGamma(a + b);

/**
 * The region (|x/a|^p + |y/b|^p)^(q/p) + |z/c|^q ≤ 1, for `exponent` p and `polarExponent` q from 0.5 to 100.
 * Exponent 1 is an octahedron, 2 an ellipsoid, and a large one nearly a box.
 */
export function superellipsoid(options: {
  readonly semiAxes: Vector3;
  readonly exponent: number;
  /** Default: as `exponent`. */
  readonly polarExponent?: number;
  /** Rescales the shape to this equal-volume radius. */
  readonly radius?: number;
}): Particle {
  knownOptions('superellipsoid', options, ['semiAxes', 'exponent', 'polarExponent', 'radius']);
  const semiAxes = threeLengths('semiAxes', options.semiAxes);
  const p = within('exponent', options.exponent, 0.5, 100);
  const q = within('polarExponent', options.polarExponent ?? p, 0.5, 100);
  const [a, b, c] = semiAxes;
  const shortest = Math.min(a, b, c);
  const filling = (4 / (p * q)) * Math.exp(logBeta(1 / p, 1 / p + 1) + logBeta(1 / q, 2 / q + 1)) * 2;
  const volume = filling * product(semiAxes);
  const region: Pick<Body, 'reach' | 'view'> = {
    reach: ([x, y, z]) => norm(norm(a * x, b * y, dual(p)), c * z, dual(q)),
    view: levelView({
      at: (x, y, z) => shortest * (norm(norm(x / a, y / b, p), z / c, q) - 1),
      bounds: centred([2 * a, 2 * b, 2 * c]),
      step: Math.max(a, b, c) / (Math.min(p, q) < 1 ? 32 : 2),
    }),
  };
  const exponents = p === q ? `exponent ${brief(p)}` : `exponents ${brief(p)} and ${brief(q)}`;
  return bodyParticle(
    {
      description: `superellipsoid (x : y : z = ${proportions(semiAxes)}, ${exponents})`,
      radius: options.radius,
    },
    {
      ...region,
      volumes: [volume],
      area: inspectSurface(region, MARGIN * equalVolumeRadius(volume), 12).area,
      thickness: ballThickness(shortest) * Math.cbrt(filling / sphereVolume(1)),
      hasEdges: Math.min(p, q) <= 1 || Math.max(p, q) > 20,
      mirrors: ALL_MIRRORS,
    },
  );
}

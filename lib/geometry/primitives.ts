import { knownOptions } from '../checks';
import { InputError } from '../errors';
import type { Vector3 } from '../math/vector';
import { ALL_MIRRORS, sum } from './body';
import {
  boxReach,
  brief,
  centred,
  equalVolumeRadius,
  length,
  optionalLength,
  perAxis,
  product,
  proportions,
  sphereVolume,
  threeLengths,
} from './bounds';
import { convexView, facePair } from './convex';
import type { Grid } from './grid';
import type { Particle } from './particle';
import { roundedBody } from './rounded';
import { type Solid, solidParticle } from './solid';
import { concentricBody } from './sphere-body';

const CENTRE: Vector3 = [0, 0, 0];

/** The mean chord through a ball is two thirds of its diameter. */
export const ballThickness = (radius: number): number => (4 / 3) * radius;

export function ellipsoidSolid(semiAxes: Vector3): Solid {
  const [a, b, c] = semiAxes;
  const volume = sphereVolume(1) * product(semiAxes);
  const thickness = ballThickness(Math.min(...semiAxes));
  return {
    ...centred(perAxis((axis) => 2 * semiAxes[axis])),
    volume,
    thickness,
    paint: (grid) => grid.paintEllipsoid(CENTRE, semiAxes, 1),
    body() {
      if (a === b && b === c) return concentricBody([a], [1], thickness);
      return {
        volumes: [volume],
        thickness,
        // Thomsen's approximation, good to about 1%.
        area: 4 * Math.PI * (sum([a * b, b * c, c * a].map((pair) => pair ** 1.6)) / 3) ** (1 / 1.6),
        hasEdges: false,
        mirrors: ALL_MIRRORS,
        reach: ([x, y, z]) => Math.hypot(a * x, b * y, c * z),
        view: convexView([], [a ** -2, b ** -2, c ** -2]),
      };
    },
  };
}

function homogeneous(description: string, solid: Solid, radius?: number): Particle {
  const own = optionalLength('radius', radius) ?? equalVolumeRadius(solid.volume);
  return solidParticle({ description, radius: own, materialCount: 1 }, () => solid);
}

/** A sphere. Without `radius`, the computation must give the size. */
export function sphere(options: { readonly radius?: number } = {}): Particle {
  knownOptions('sphere', options, ['radius']);
  const radius = optionalLength('radius', options.radius);
  return solidParticle({ description: 'sphere', radius, materialCount: 1 }, () => ellipsoidSolid([1, 1, 1]));
}

/** An ellipsoid with its semi-axes along x, y and z. An equal-volume `radius` rescales it. */
export function ellipsoid(options: { readonly semiAxes: Vector3; readonly radius?: number }): Particle {
  knownOptions('ellipsoid', options, ['semiAxes', 'radius']);
  const semiAxes = threeLengths('semiAxes', options.semiAxes);
  return homogeneous(
    `ellipsoid (x : y : z = ${proportions(semiAxes)})`,
    ellipsoidSolid(semiAxes),
    options.radius,
  );
}

/** A rectangular block with its sides along x, y and z. An equal-volume `radius` rescales it. */
export function box(options: { readonly sides: Vector3; readonly radius?: number }): Particle {
  knownOptions('box', options, ['sides', 'radius']);
  const sides = threeLengths('sides', options.sides);
  const solid: Solid = {
    ...centred(sides),
    volume: product(sides),
    thickness: Math.min(...sides),
    flatAxes: [0, 1, 2],
    paint: (grid) => grid.labels.fill(1),
    body() {
      const faces = sides.flatMap((side, axis) => facePair(axis, side, solid.volume / side));
      return {
        volumes: [solid.volume],
        thickness: solid.thickness,
        area: sum(faces.map((face) => face.area)),
        hasEdges: true,
        mirrors: ALL_MIRRORS,
        faces,
        grown: (distance) => roundedBody(sides, distance),
        reach: boxReach(solid),
        view: convexView(faces),
      };
    },
  };
  return homogeneous(`box (x : y : z = ${proportions(sides)})`, solid, options.radius);
}

/** Paints every layer with the disc of cells whose area is nearest to `area`, which keeps the aspect ratio. */
function paintDiscs(grid: Grid, area: number): void {
  const [nx, ny, nz] = grid.box;
  const distances = Float64Array.from(
    { length: nx * ny },
    (_, at) => ((at % nx) - (nx - 1) / 2) ** 2 + (Math.floor(at / nx) - (ny - 1) / 2) ** 2,
  );
  const sorted = distances.toSorted();
  const cells = Math.min(area / grid.spacing ** 2, sorted.length);
  const rim = sorted[Math.ceil(cells) - 1];
  const [without, including] = [sorted.indexOf(rim), sorted.lastIndexOf(rim) + 1];
  const keepRim = without === 0 || including - cells <= cells - without;
  const layer = Uint16Array.from(distances, (distance) => Number(keepRim ? distance <= rim : distance < rim));
  for (let k = 0; k < nz; k++) grid.labels.set(layer, k * nx * ny);
}

/** A circular cylinder with its axis along z. */
export function cylinder(options: { readonly diameter: number; readonly height: number }): Particle {
  knownOptions('cylinder', options, ['diameter', 'height']);
  const diameter = length('diameter', options.diameter);
  const height = length('height', options.height);
  const area = (Math.PI / 4) * diameter ** 2;
  const thickness = Math.min(height, ballThickness(diameter / 2));
  const faces = facePair(2, height, area);
  return homogeneous(`cylinder (diameter : height = ${proportions([diameter, height])})`, {
    ...centred([diameter, diameter, height]),
    volume: area * height,
    thickness,
    flatAxes: [2],
    paint: (grid) => paintDiscs(grid, area),
    body: () => ({
      volumes: [area * height],
      thickness,
      area: 2 * area + Math.PI * diameter * height,
      hasEdges: true,
      mirrors: ALL_MIRRORS,
      faces,
      reach: ([x, y, z]) => (diameter * Math.hypot(x, y) + height * Math.abs(z)) / 2,
      view: convexView(faces, [4 / diameter ** 2, 4 / diameter ** 2, 0]),
    }),
  });
}

/** A sphere with a concentric core. As in `mie`, the core is the first material. */
export function coatedSphere(options: { readonly radius: number; readonly coreRadius: number }): Particle {
  knownOptions('coatedSphere', options, ['radius', 'coreRadius']);
  const radius = length('radius', options.radius);
  const core = length('coreRadius', options.coreRadius) / radius;
  if (core >= 1) {
    throw new InputError(`coreRadius ${options.coreRadius} must be less than the outer radius ${radius}.`);
  }
  const description = `coated sphere (a core of ${brief(core)} radii, then the shell)`;
  // A line through the particle crosses the shell twice.
  const thickness = Math.min(ballThickness(core), 2 * (1 - core));
  return solidParticle({ description, radius, materialCount: 2 }, () => ({
    ...ellipsoidSolid([1, 1, 1]),
    thickness,
    body: () => concentricBody([1, core], [2, 1], thickness),
    paint(grid) {
      grid.paintEllipsoid(CENTRE, [1, 1, 1], 2);
      grid.paintEllipsoid(CENTRE, [core, core, core], 1);
    },
  }));
}

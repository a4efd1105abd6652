import { integer, knownOptions, positive } from '../../checks';
import { InputError } from '../../errors';
import { add, type Complex, complex, entry, mul, scale } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import { ComplexMatrix } from '../matrix';
import type { Particle } from '../particles/particle';
import { minus, type Point } from '../point';
import { boundaryPoints } from '../shapes/operations';
import { Sphere } from '../shapes/sphere';
import { Translator } from '../translation';
import { modeCount, sumOfProducts, Waves } from '../waves';
import { NO_RECEIVERS } from './coefficients';
import { interiorOf } from './field';
import {
  ACCURACY_OPTIONS,
  type AccuracyOptions,
  checkOmegas,
  type Evidence,
  solveFrequencies,
} from './frequencies';
import { checkScene, SCENE_OPTIONS, type SceneOptions } from './scene';
import type { Solution } from './system';

/** Options of `boundaryData`. */
export interface BoundaryOptions extends SceneOptions, AccuracyOptions {
  /** One of `particles`, or its index. */
  readonly particle: Particle | number;
  /** The layer of a capsule whose outer face is meant, with the core as 0. Default: the outermost. */
  readonly layer?: number;
  /** As in `boundaryPoints`. Default 4. */
  readonly count?: number;
  readonly omegas: number | ArrayLike<number>;
}

/** One side of an interface, with a row for each point and a column for each frequency. */
export interface BoundarySide {
  readonly field: ComplexMatrix;
  /** The outward derivative of the field, over the density. Inside hard and soft bodies both are 0. */
  readonly flux: ComplexMatrix;
}

/** Result of `boundaryData`. */
export interface BoundaryData extends Evidence {
  readonly points: readonly Point[];
  readonly omegas: readonly number[];
  readonly inside: BoundarySide;
  readonly outside: BoundarySide;
}

/** The field in the host and its derivative along `normal`, read off its expansion to order 1 about the point. */
function hostSide(
  { scene, omega, k, blocks, scattered, highestOrder }: Solution,
  point: Point,
  normal: Point,
): Complex[] {
  const { dimension, source } = scene;
  const width = modeCount(dimension, 1);
  const translator = new Translator(dimension, highestOrder, 1);
  const local = source.coefficients(1, point, omega);
  blocks.forEach(({ response, origin, count }, j) => {
    const u = translator.between('outgoing', response.order, 1, k, origin, point);
    for (let i = 0; i < count * width; i++) {
      local[i % width] = add(local[i % width], mul(entry(scattered[j], Math.floor(i / width)), entry(u, i)));
    }
  });
  // At the centre only degree 0 has a value, and only degree 1 a slope: k/2 or k/3.
  const radials = [
    [complex(1), complex(0)],
    [complex(0), scale(k, 1 / dimension / (source.medium.density ?? 1))],
  ];
  const waves = new Waves(dimension, 1);
  return radials.map((radial) =>
    sumOfProducts(waves.along(1, interleave(radial), normal), interleave(local), width),
  );
}

/** The field and its normal derivative on both sides of a particle's surface, or of an interface within it. */
export async function boundaryData(options: BoundaryOptions): Promise<BoundaryData> {
  knownOptions('boundaryData', options, [
    ...SCENE_OPTIONS,
    'particle',
    'layer',
    'count',
    'omegas',
    ...ACCURACY_OPTIONS,
  ]);
  const scene = checkScene(options);
  const j =
    typeof options.particle === 'number' ? options.particle : scene.particles.indexOf(options.particle);
  const particle = scene.particles[j];
  if (!particle) throw new InputError('particle must be one of particles, or the index of one.');
  if (particle.kind === 'custom')
    throw new InputError('A T-matrix says nothing of the surface of a custom particle.');
  if (scene.source.medium.density === 0) throw new InputError('The flux is infinite in a host of density 0.');
  const { origin } = particle.shape;
  const radii =
    particle.kind === 'round' ? particle.layers.map(({ radius }) => radius) : [particle.shape.radius];
  const layer = integer('layer', options.layer ?? radii.length - 1, 0, radii.length - 1);
  const points = boundaryPoints(new Sphere(origin, radii[layer]), options.count);
  const omegas = checkOmegas(options.omegas).map((omega) => positive('Each of omegas', omega));
  const tables = Array.from({ length: 4 }, () => new ComplexMatrix(points.length, omegas.length));

  const evidence = await solveFrequencies(scene, omegas, NO_RECEIVERS, options, ({ solution }, column) => {
    const interior = interiorOf(solution, j);
    points.forEach((point, row) => {
      const offset = minus(point, origin);
      const within = (depth: number): Complex[] => [
        interior(offset, 'field', depth),
        interior(offset, 'flux', depth),
      ];
      const beyond = layer + 1 < radii.length ? within(layer + 1) : hostSide(solution, point, offset);
      [...within(layer), ...beyond].forEach((value, i) => tables[i].set(row, column, value));
    });
  });
  const [inside, outside] = [0, 2].map((i) => ({ field: tables[i], flux: tables[i + 1] }));
  return { points, omegas, inside, outside, ...evidence };
}

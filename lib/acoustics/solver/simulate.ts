import { type Given, knownOptions } from '../../checks';
import { InputError } from '../../errors';
import { complex, entry } from '../../math/complex';
import { ComplexMatrix } from '../matrix';
import { checkList, checkPoint, distance, type Point } from '../point';
import type { FrequencyResult } from '../results';
import { GRID_OPTIONS, gridIn, type GridOptions, type Shaped } from '../shapes/operations';
import { hasInterior } from './field';
import {
  ACCURACY_OPTIONS,
  type AccuracyOptions,
  checkOmegas,
  type Evidence,
  solveFrequencies,
} from './frequencies';
import { checkScene, locate, type Scene, SCENE_OPTIONS, type SceneOptions } from './scene';

/** What `simulate` and `fieldMap` share. */
export interface FieldOptions extends SceneOptions, AccuracyOptions {
  /** Angular frequencies. The field at 0 is extrapolated from the two lowest others. */
  readonly omegas: number | ArrayLike<number>;
  /** Returns the total field less the incident one, inside particles too. */
  readonly scatteredOnly?: boolean;
}

const FIELD_OPTIONS = [...SCENE_OPTIONS, 'omegas', 'scatteredOnly', ...ACCURACY_OPTIONS];

/** The indices of the two lowest distinct frequencies above 0. */
function lowestTwo(omegas: readonly number[]): number[] {
  const lowest = [...new Set(omegas)]
    .filter((omega) => omega > 0)
    .sort((a, b) => a - b)
    .slice(0, 2);
  if (lowest.length === 2) return lowest.map((omega) => omegas.indexOf(omega));
  throw new InputError('The field at omega 0 is extrapolated, which takes two more frequencies.');
}

/** The field at the points with the `wanted` indices, and 0 at the others. */
async function solveField(
  scene: Scene,
  points: readonly Point[],
  wanted: readonly number[],
  options: FieldOptions,
): Promise<FrequencyResult & Evidence> {
  const omegas = checkOmegas(options.omegas);
  const [first, second] = omegas.includes(0) ? lowestTwo(omegas) : [];
  const field = new ComplexMatrix(points.length, omegas.length);
  const chosen = wanted.map((i) => points[i]);
  const receivers = {
    points: chosen,
    holders: locate(scene, chosen),
    scatteredOnly: options.scatteredOnly ?? false,
  };
  const evidence = await solveFrequencies(scene, omegas, receivers, options, (estimate, column) =>
    wanted.forEach((row, i) => field.set(row, column, entry(estimate.field, i))),
  );
  omegas.forEach((omega, column) => {
    if (omega > 0) return;
    for (const row of wanted) {
      const intercept = omegas[second] * field.at(row, first).re - omegas[first] * field.at(row, second).re;
      field.set(row, column, complex(intercept / (omegas[second] - omegas[first])));
    }
  });
  return { points, omegas, field, ...evidence };
}

/**
 * The field of a source among particles, at any points and frequencies.
 *
 * @example
 * const source = planeSource({ medium: medium({ dimension: 2, density: 1, speed: 1 }) });
 * const particles = [particle(circle({ radius: 1 }), 'hard')];
 * const { field } = await simulate({ source, particles, points: [[-5, 0]], omegas: [0.5, 1] });
 */
export async function simulate(
  options: FieldOptions & { readonly points: readonly Point[] },
): Promise<FrequencyResult & Evidence> {
  knownOptions('simulate', options, [...FIELD_OPTIONS, 'points']);
  const scene = checkScene(options);
  const points = checkList('points', options.points).map((point) =>
    checkPoint('Each of points', point, scene.dimension),
  );
  return solveField(scene, points, [...points.keys()], options);
}

/**
 * The field on a grid over `region`. Nodes outside it, on a point source, or in a particle whose interior is
 * unknown are 0 and are not listed in `grid.inside`.
 */
export async function fieldMap(
  options: FieldOptions & GridOptions & { readonly region: Shaped },
): Promise<FrequencyResult & Evidence & Given<FrequencyResult, 'grid'>> {
  knownOptions('fieldMap', options, [...FIELD_OPTIONS, 'region', ...GRID_OPTIONS]);
  const scene = checkScene(options);
  const { resolution, exclude, y } = options;
  const { points, columns, rows, inside: inRegion } = gridIn(options.region, { resolution, exclude, y });
  checkPoint("The region's corner", points[0], scene.dimension);
  const holders = scene.particles.every((_, j) => hasInterior(scene, j)) ? undefined : locate(scene, points);
  const tiny = 1e-12 * distance(points[0], points[points.length - 1]);
  const inside = inRegion.filter(
    (i) =>
      hasInterior(scene, holders?.[i] ?? -1) &&
      scene.source.singularities.every((at) => distance(at, points[i]) > tiny),
  );
  return { ...(await solveField(scene, points, inside, options)), grid: { columns, rows, inside } };
}

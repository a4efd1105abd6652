import { knownOptions, positive, show } from '../checks';
import type { Composition } from '../dda/types';
import { InputError } from '../errors';
import { gre } from '../geometry/gre';
import type { Particle } from '../geometry/particle';
import { hasAxes, isMaterial, type MaterialInput, resolveAxes } from '../materials/material';
import { formatComplex, toComplex } from '../math/complex';
import { checkedOrientations } from '../tmatrix/orientations';
import { digest, rounded, shapeIdentity } from './identity';
import type { SweepJob } from './job';
import { checkMethod, type Method, METHOD_KEYS, methodFor, methodIdentity } from './method';
import { product, requireStorable, type SweepAxes, type SweepLayout } from './table';

const KEYS = ['wavelengths', 'medium', 'indices', 'radii', 'gre', 'shapes', 'orientation', ...METHOD_KEYS];

/** A job in one standard form. */
export interface CheckedJob {
  readonly layout: SweepLayout;
  readonly shapes: readonly Particle[];
  readonly indices: readonly (readonly MaterialInput[])[];
  readonly orientation: NonNullable<SweepJob['orientation']>;
  /** As the job names it. */
  readonly method: Method;
}

function listed<T>(name: string, values: readonly T[] | undefined): readonly T[] {
  if (Array.isArray(values) && values.length > 0) return values;
  throw new InputError(`${name} must be a list with at least one entry, got ${show(values)}.`);
}

/** The orientations in one standard form, and how many each point has. */
function checkedOrientation(
  given: SweepJob['orientation'],
  points: number,
): [CheckedJob['orientation'], number] {
  if (given === 'average') return [given, 1];
  if (typeof given === 'object' && given !== null && 'perPoint' in given) {
    const lists = [...new Set(listed('perPoint', given.perPoint))];
    const [count, ...others] = lists.map((list) => checkedOrientations(list).count);
    if (given.perPoint.length === points && others.every((other) => other === count)) return [given, count];
    throw new InputError(`perPoint needs ${points} lists of orientations, all of one length.`);
  }
  const { count, list } = checkedOrientations(given);
  return [given && 'count' in given ? { count, seed: given.seed ?? 1 } : list(), count];
}

function materialName(material: MaterialInput): string {
  if (typeof material === 'string') return material;
  if (isMaterial(material)) return material.name;
  if (hasAxes(material)) {
    const names = [material.x, material.y, material.z].map(materialName);
    return new Set(names).size === 1 ? names[0] : names.join('/');
  }
  return formatComplex(toComplex('index', material), 15);
}

function checkedCompositions(
  indices: readonly Composition[],
  shapes: readonly Particle[],
): MaterialInput[][] {
  const compositions = indices.map((entry) => (Array.isArray(entry) ? [...entry] : [entry]));
  const [{ length }] = compositions;
  const odd = compositions.findIndex((materials) => materials.length !== length);
  if (odd >= 0)
    throw new InputError(`Entries 1 and ${odd + 1} of indices have different numbers of materials.`);
  const misfit = shapes.find(({ materialCount }) => materialCount !== length);
  if (misfit === undefined) return compositions;
  throw new InputError(
    `${misfit.description} has ${misfit.materialCount} material(s), and each entry of indices has ${length}. ` +
      `In a job file write several as { materials: [1.5, 1.33] }.`,
  );
}

function shapeAxes(job: SweepJob): Pick<SweepAxes, 'bc' | 'ab' | 'beta' | 'shapes'> {
  if ((job.gre === undefined) === (job.shapes === undefined)) {
    throw new InputError('A sweep needs either gre or shapes, and not both.');
  }
  if (job.gre !== undefined) {
    knownOptions('gre', job.gre, ['bc', 'ab', 'beta', 'seed']);
    const { bc = [1], ab = [1], beta = [0] } = job.gre;
    return { bc: listed('gre.bc', bc), ab: listed('gre.ab', ab), beta: listed('gre.beta', beta), shapes: [] };
  }
  const shapes = listed('shapes', job.shapes).map((shape) => {
    if (typeof shape?.lattice === 'function') return shape.description;
    throw new InputError(`shapes must hold particles, such as sphere() gives; got ${show(shape)}.`);
  });
  return { bc: shapes.map(() => NaN), ab: [NaN], beta: [NaN], shapes };
}

function orientationIdentity(orientation: CheckedJob['orientation']): unknown {
  if (typeof orientation !== 'object' || !('perPoint' in orientation)) return orientation;
  const digests = new Map([...new Set(orientation.perPoint)].map((list) => [list, digest(list)]));
  return orientation.perPoint.map((list) => digests.get(list));
}

/** Checks all that can be checked without solving, and describes the job as its files will. */
export function checkJob(job: SweepJob): CheckedJob {
  knownOptions('A sweep job', job, KEYS);
  const pairs = listed('wavelengths', job.wavelengths).map((entry) => {
    const [wavelength, medium] =
      Array.isArray(entry) && entry.length === 2 ? entry : [entry, job.medium ?? 1];
    return [positive('Each wavelength', wavelength), positive('medium', medium)];
  });
  const radii = listed('radii', job.radii).map((radius) => positive('Each radius', radius));
  const { bc, ab, beta, shapes: shapeNames } = shapeAxes(job);
  const points = product(
    [pairs, listed('indices', job.indices), radii, bc, ab, beta].map(({ length }) => length),
  );
  const [orientation, orientations] = checkedOrientation(job.orientation, points);
  requireStorable(points, orientations);
  checkMethod(job);

  const seed = job.gre?.seed ?? 1;
  const shapes =
    job.shapes ?? bc.flatMap((bc) => ab.flatMap((ab) => beta.map((beta) => gre({ bc, ab, beta, seed }))));
  const indices = checkedCompositions(job.indices, shapes);
  const indexValues = pairs.flatMap(([wavelength]) =>
    indices.flat().flatMap((material) => resolveAxes(material, wavelength).flatMap(({ re, im }) => [re, im])),
  );
  const names = indices.map((materials) => materials.map(materialName));
  const axes: SweepAxes = {
    wavelengths: pairs.map(([wavelength]) => wavelength),
    media: pairs.map(([, medium]) => medium),
    indices: names.map((materials) => materials.join('; ')),
    indexValues,
    ...{ radii, bc, ab, beta, shapes: shapeNames, orientations },
  };
  const method = methodFor(job, shapes);
  const deciding = {
    wavelengths: rounded(pairs.flat()),
    indices: rounded(indexValues),
    radii: rounded(radii),
    shapes: job.shapes?.map(shapeIdentity) ?? [...[bc, ab, beta].map(rounded), seed],
    orientation: orientationIdentity(orientation),
    ...methodIdentity(method),
  };
  const described = {
    wavelengths: pairs,
    indices: names.map((materials) => (materials.length === 1 ? materials[0] : { materials })),
    radii,
    ...(job.shapes ? { shapes: shapeNames } : { gre: { bc, ab, beta, seed } }),
    orientation:
      typeof orientation === 'object' && 'perPoint' in orientation ? 'as in Euler_angles' : orientation,
    ...method,
  };
  const identity = Object.fromEntries(Object.entries(deciding).map(([part, value]) => [part, digest(value)]));
  return {
    layout: { axes, job: JSON.stringify(described), identity },
    shapes,
    indices,
    orientation,
    method: job,
  };
}

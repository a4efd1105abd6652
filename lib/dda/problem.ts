import { integer, oneOf, positive, show } from '../checks';
import { InputError } from '../errors';
import { brief, length } from '../geometry/bounds';
import { checkParticle, type LatticeSize, type Particle } from '../geometry/particle';
import { threadCount, WORK_OPTIONS } from '../kernels/work';
import { type AxisIndices, type MaterialInput, resolveAxes } from '../materials/material';
import { abs, add, complex } from '../math/complex';
import type { Vector3 } from '../math/vector';
import { DEFAULT_DPL, type Ladder, ladderFor } from './accuracy/ladder';
import { CONTRAST_TOLERANCE, ERROR, ESTIMATE, TOLERANCE_SHARE } from './accuracy/tuning';
import type { Drawing } from './drawing';
import { susceptibility } from './equations/cells';
import { checkedCells } from './equations/cuboids';
import { type Formulation, FORMULATIONS } from './equations/formulations';
import { type Permits, permitsOf } from './equations/permits';
import { FREE_SPACE, type Surroundings } from './equations/surroundings';
import type { Ledger } from './ledger';
import { type Composition, type LatticeOptions, POLARIZABILITIES, type Polarizability } from './types';

export const LATTICE_OPTIONS = [
  'particle',
  'radius',
  'wavelength',
  'medium',
  'polarizability',
  'tolerance',
  'maxIterations',
  'dpl',
  'resolution',
  'accuracy',
  'singleLattice',
  'solver',
  'ledger',
  ...WORK_OPTIONS,
] as const;

const TIGHTEST_TOLERANCE = 1e-14;
/** Cross sections of order (kd)⁶ must stay far from underflow. */
const LEAST_KD = 1e-15;
/** Relative to the host. Beyond these, ε − 1 keeps no digits of ε or of the 1. */
const INDEX_RANGE = { least: 1e-8, most: 1e8 };

/** The most delicate of the quantities that a job asks for. */
export type Sensitivity = keyof typeof TOLERANCE_SHARE;

/** A checked job, with its defaults filled in and its materials looked up. */
export interface Problem {
  readonly particle: Particle;
  readonly radius: number;
  readonly wavelength: number;
  readonly medium: number;
  /** In the host. */
  readonly k: number;
  /** For each result, the indices of each material. */
  readonly compositions: readonly (readonly AxisIndices[])[];
  /** For each result, what its materials had to say. */
  readonly warnings: readonly (readonly string[])[];
  readonly polarizability: Polarizability;
  readonly formulation: Formulation;
  /** Of a cell, with a product of 1; absent for cubes. */
  readonly sides?: Vector3;
  readonly surroundings: Surroundings;
  readonly permits: Permits;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly solver: 'cocg' | 'bicgstab';
  readonly threads: number;
  readonly accuracy?: number;
  readonly sensitivity: Sensitivity;
  readonly ladder: Ladder;
  /** The lattice in hand; at first the finest of those that are always solved. */
  readonly drawing: Drawing;
  readonly ledger?: Ledger;
}

const materialsOf = (composition: Composition): readonly MaterialInput[] =>
  Array.isArray(composition) ? composition : [composition as MaterialInput];

const highestIndex = (materials: readonly AxisIndices[]): number =>
  materials.flat().reduce((most, index) => Math.max(most, abs(index)), 0);

/** Cells per equal-volume radius, such that the shortest wavelength in the particle or the host spans `dpl`. */
export function resolutionFor(options: {
  readonly radius: number;
  readonly wavelength: number;
  readonly indices: readonly Composition[];
  readonly medium?: number;
  readonly dpl?: number;
}): number {
  const { radius, wavelength, indices, medium = 1, dpl = DEFAULT_DPL } = options;
  const materials = indices.flatMap(materialsOf).map((material) => resolveAxes(material, wavelength));
  return (radius / wavelength) * Math.max(medium, highestIndex(materials)) * positive('dpl', dpl);
}

export function checkedTolerance(tolerance: number): number {
  if (positive('tolerance', tolerance) >= TIGHTEST_TOLERANCE && tolerance < 1) return tolerance;
  throw new InputError(`tolerance must be from ${TIGHTEST_TOLERANCE} to below 1, got ${tolerance}.`);
}

function requireUsable(materials: readonly AxisIndices[], particle: Particle, medium: number): void {
  if (materials.length !== particle.materialCount) {
    const count = (n: number, one: string, many: string): string => `${n} ${n === 1 ? one : many}`;
    throw new InputError(
      `The particle has ${count(particle.materialCount, 'material', 'materials')}, but got ` +
        `${count(materials.length, 'index', 'indices')}. Give one index for each material.`,
    );
  }
  for (const index of materials.flat()) {
    const relative = abs(index) / medium;
    if (relative >= INDEX_RANGE.least && relative <= INDEX_RANGE.most) continue;
    throw new InputError(
      `An index of modulus ${brief(abs(index))} in a medium of ${brief(medium)} is beyond the DDA. ` +
        `Keep their ratio from ${INDEX_RANGE.least} to ${INDEX_RANGE.most}.`,
    );
  }
}

export function checkedAccuracy(accuracy: number): number {
  if (positive('accuracy', accuracy) < 1) return accuracy;
  throw new InputError(
    `accuracy is a relative error, so it must be below 1; got ${accuracy}. For 1%, give 0.01.`,
  );
}

export const hasStrongMetal = (materials: readonly AxisIndices[], medium: number): boolean =>
  materials.flat().some((index) => susceptibility(index, medium).re < ESTIMATE.strongMetal);

/** The residual that leaves the solver's error well below the accuracy. */
function toleranceFor(
  accuracy: number,
  sensitivity: Sensitivity,
  indices: readonly AxisIndices[],
  medium: number,
): number {
  const aim = Math.min(accuracy, ERROR.warned);
  const contrast = indices
    .flat()
    .reduce((most, index) => Math.max(most, abs(add(susceptibility(index, medium), complex(3)))), 0);
  const tolerance = Math.min(
    aim * TOLERANCE_SHARE[sensitivity],
    (Math.sqrt(aim) * CONTRAST_TOLERANCE) / contrast,
  );
  return Math.max(1e-10, Number(tolerance.toPrecision(2)));
}

function checkedLadder(
  options: LatticeOptions,
  problem: Pick<Problem, 'particle' | 'formulation' | 'k' | 'radius' | 'medium' | 'compositions'>,
  innerWavelengths: number,
): Ladder {
  const { particle, formulation, k, radius } = problem;
  const { accuracy, singleLattice } = options;
  const [dpl, resolution] = (['dpl', 'resolution'] as const).map((name) =>
    options[name] === undefined ? undefined : positive(name, options[name]),
  );
  if (dpl !== undefined && resolution !== undefined)
    throw new InputError('Give dpl or resolution, not both: each sets the size of the cells.');
  if (singleLattice && accuracy !== undefined)
    throw new InputError(
      'A single lattice has no estimate of its error, so it cannot be held to an accuracy. Leave one out.',
    );
  const { cutsCells } = formulation;
  const estimates = accuracy !== undefined || (cutsCells && particle.outline !== undefined && !singleLattice);
  return ladderFor({
    particle,
    cutsCells,
    hasStrongMetal: problem.compositions.some((materials) => hasStrongMetal(materials, problem.medium)),
    innerWavelengths,
    hostWavelengths: (k * radius) / (2 * Math.PI),
    dpl,
    resolution,
    estimates,
    showsFields: 'fields' in options && Boolean(options.fields),
  });
}

export function checkedProblem(
  options: LatticeOptions,
  indices: readonly Composition[],
  sensitivity: Sensitivity = 'amplitudes',
  surroundings = FREE_SPACE,
): Problem {
  const { particle, sides } = checkedCells(checkParticle('particle', options.particle), options);
  if ((options.radius ?? particle.radius) === undefined) {
    throw new InputError(
      `No size given: the ${particle.description} has none of its own. Give radius, the equal-volume radius.`,
    );
  }
  const radius = length('radius', options.radius ?? particle.radius);
  const wavelength = length('wavelength', options.wavelength);
  const medium = positive('medium', options.medium ?? 1);
  if (!Array.isArray(indices) || indices.length === 0) {
    throw new InputError(`indices must be a list of at least one index, got ${show(indices)}.`);
  }
  const warnings = Array.from(indices, (): string[] => []);
  const compositions = Array.from(indices, (composition, i) =>
    Array.from(materialsOf(composition), (material) =>
      resolveAxes(material, wavelength, (text) => warnings[i].push(text)),
    ),
  );
  for (const materials of compositions) requireUsable(materials, particle, medium);
  const polarizability = oneOf(
    'polarizability',
    options.polarizability ?? (particle.outline ? 'smooth' : options.particle.cuboids ? 'igt' : 'fcd'),
    POLARIZABILITIES,
  );
  const formulation = sides ? FORMULATIONS[polarizability].onCuboids?.(sides) : FORMULATIONS[polarizability];
  if (!formulation)
    throw new InputError('Only the polarizability igt has cells that are not cubes. Ask for it.');
  const k = (2 * Math.PI * medium) / wavelength;
  const accuracy = options.accuracy === undefined ? undefined : checkedAccuracy(options.accuracy);
  const ladder = checkedLadder(
    options,
    { particle, formulation, k, radius, medium, compositions },
    resolutionFor({ radius, wavelength, indices, medium, dpl: 1 }),
  );
  const drawing = ladder.drawing(Math.max(...ladder.first));
  const isEstimated = drawing.cutsCells && ladder.first.length > 1;
  const usual = isEstimated
    ? toleranceFor(accuracy ?? ERROR.usual, sensitivity, compositions.flat(), medium)
    : 1e-5;
  return {
    ...{ particle, radius, wavelength, medium, k, compositions, polarizability, formulation, surroundings },
    ...{ sides, accuracy, sensitivity, ladder, drawing, ledger: options.ledger },
    warnings: warnings.map((own) => [...own, ...ladder.warnings]),
    permits: permitsOf(formulation, surroundings),
    tolerance: checkedTolerance(options.tolerance ?? usual),
    maxIterations: integer('maxIterations', options.maxIterations ?? 10_000, 1, 2 ** 30),
    solver: oneOf('solver', options.solver ?? 'cocg', ['cocg', 'bicgstab'] as const),
    threads: threadCount(options.threads),
  };
}

/** The problem on one lattice of its ladder, for some of its compositions. */
export function onLevel(
  problem: Problem,
  level: number,
  positions = [...problem.compositions.keys()],
): Problem {
  return {
    ...problem,
    drawing: problem.ladder.drawing(level),
    compositions: positions.map((position) => problem.compositions[position]),
    warnings: positions.map((position) => problem.warnings[position]),
  };
}

/** The side of a cell. */
export function spacingOf(problem: Problem, size: LatticeSize): number {
  const spacing = problem.radius * problem.drawing.side(size);
  const kd = problem.k * spacing;
  if (kd >= Math.PI) {
    throw new InputError(
      `The cells are too large for the wavelength: kd = ${brief(kd)}, and it must be below π. ` +
        `Use a finer lattice (more dipoles, or a higher dpl), a smaller radius or a longer wavelength.`,
    );
  }
  if (kd >= LEAST_KD) return spacing;
  throw new InputError(
    `The cells are too small for the wavelength: kd = ${brief(kd)}. Are radius and wavelength in one unit?`,
  );
}

/** |m|kd of the highest index of a composition, along a cell's longest side. */
export const coarseness = (problem: Problem, materials: readonly AxisIndices[], spacing: number): number =>
  (highestIndex(materials) / problem.medium) * problem.k * spacing * Math.max(...(problem.sides ?? [1]));

export const resolutionWarnings = (mkd: number): string[] =>
  mkd > 1 ? [`|m|kd is ${brief(mkd)}, above 1: the lattice is too coarse for accurate results.`] : [];

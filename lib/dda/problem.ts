import { integer, oneOf, positive, show } from '../checks';
import { InputError } from '../errors';
import { brief, length } from '../geometry/bounds';
import { checkParticle, type LatticeSize, type Particle } from '../geometry/particle';
import { threadCount, WORK_OPTIONS } from '../kernels/work';
import { type AxisIndices, type MaterialInput, resolveAxes } from '../materials/material';
import { abs } from '../math/complex';
import { type Drawing, smoothCells, staircase } from './drawing';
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
  'solver',
  'ledger',
  ...WORK_OPTIONS,
] as const;

const DEFAULT_DPL = 17;
const TIGHTEST_TOLERANCE = 1e-14;
/** Cross sections of order (kd)⁶ must stay far from underflow. */
const LEAST_KD = 1e-15;
/** Relative to the host. Beyond these, ε − 1 keeps no digits of ε or of the 1. */
const INDEX_RANGE = { least: 1e-8, most: 1e8 };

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
  readonly surroundings: Surroundings;
  readonly permits: Permits;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly solver: 'cocg' | 'bicgstab';
  readonly threads: number;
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

export function checkedProblem(
  options: LatticeOptions,
  indices: readonly Composition[],
  surroundings = FREE_SPACE,
): Problem {
  const particle = checkParticle('particle', options.particle);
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
  const polarizability = oneOf('polarizability', options.polarizability ?? 'fcd', POLARIZABILITIES);
  const formulation = FORMULATIONS[polarizability];
  return {
    particle,
    radius,
    wavelength,
    medium,
    k: (2 * Math.PI * medium) / wavelength,
    compositions,
    warnings,
    polarizability,
    formulation,
    surroundings,
    permits: permitsOf(formulation, surroundings),
    tolerance: checkedTolerance(options.tolerance ?? 1e-5),
    maxIterations: integer('maxIterations', options.maxIterations ?? 10_000, 1, 2 ** 30),
    solver: oneOf('solver', options.solver ?? 'cocg', ['cocg', 'bicgstab'] as const),
    threads: threadCount(options.threads),
    drawing: formulation.cutsCells && particle.outline ? smoothCells(particle.outline, options.resolution ?? 8) : staircase(particle, resolutionFor({ radius, wavelength, indices, medium, dpl: options.dpl })),
    ledger: options.ledger,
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

/** |m|kd of the highest index of a composition. */
export const coarseness = (problem: Problem, materials: readonly AxisIndices[], spacing: number): number =>
  (highestIndex(materials) / problem.medium) * problem.k * spacing;

export const resolutionWarnings = (mkd: number): string[] =>
  mkd > 1 ? [`|m|kd is ${brief(mkd)}, above 1: the lattice is too coarse for accurate results.`] : [];

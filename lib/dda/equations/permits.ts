// What the equations of a problem permit. The planner and the sweep ask this, and nothing about the physics.

import type { AxisIndices } from '../../materials/material';
import { isUniform } from './composition';
import type { Formulation } from './formulations';
import type { Surroundings } from './surroundings';

export const EVERY_FAST_PATH = [
  // The matrix equals its transpose, as COCG needs.
  'symmetric',
  // In one isotropic material the index only shifts the diagonal, so indices can share a Krylov space.
  'uniformShift',
  // The imaginary part of the Green tensor is that of the spherical waves, so standing waves can be solved.
  'lowRankRadiation',
  // Incident and scattered fields are sums of spherical waves, and one T-matrix relates them.
  'sphericalFarField',
  // The Green tensor of the particle's own material is a good preconditioner.
  'bulkInverse',
  // The mirrors and quarter turns of the lattice are those of the equations too.
  'latticeSymmetry',
  // Distant cells act as point dipoles in free space, so a coarser lattice can carry their field.
  'coarseFarField',
] as const;

export type FastPath = (typeof EVERY_FAST_PATH)[number];
export type Permits = Readonly<Record<FastPath, boolean>>;

/** A fast path is open only if every part of the physics names it, and what it rests on is open too. */
export function permitsOf(formulation: Formulation, surroundings: Surroundings): Permits {
  const named = (path: FastPath): boolean =>
    formulation.fastPaths.includes(path) && surroundings.fastPaths.includes(path);
  const symmetric = named('symmetric');
  const sphericalFarField = named('sphericalFarField') && formulation.sharedBy === 'all';
  return {
    symmetric,
    uniformShift: symmetric && named('uniformShift'),
    lowRankRadiation: symmetric && sphericalFarField && named('lowRankRadiation'),
    sphericalFarField,
    bulkInverse: symmetric && named('bulkInverse'),
    latticeSymmetry: named('latticeSymmetry'),
    coarseFarField: named('coarseFarField'),
  };
}

/** Whether a composition can be solved in one Krylov space with the others of which this holds. */
export const sharesKrylovSpace = (permits: Permits, materials: readonly AxisIndices[]): boolean =>
  permits.uniformShift && isUniform(materials);

/** How many consecutive waves meet the same polarizabilities. */
export const wavesSharing = ({ sharedBy }: Formulation, wavesPerDirection: number): number =>
  ({ all: Infinity, direction: wavesPerDirection, none: 1 })[sharedBy];

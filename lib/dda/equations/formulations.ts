// The prescriptions for a cell. Each is a record, and nothing outside this file knows one by its name.

import type { GreenName } from '../../kernels/lattice';
import { abs2, add, type Complex, complex, mul, ONE, scale, ZERO } from '../../math/complex';
import type { Vector3 } from '../../math/vector';
import type { IncidentWave } from '../../tmatrix/pose';
import type { Polarizability } from '../types';
import { integratedOwnField } from './integrated';
import { EVERY_FAST_PATH, type FastPath } from './permits';

/** One axis of one cell. */
export interface CellState {
  readonly kd: number;
  /** Relative to the host. */
  readonly epsilon: Complex;
  readonly axis: number;
  /** Given if the formulation's waves do not all share their polarizability. */
  readonly wave?: IncidentWave;
}

export interface Formulation {
  readonly green: GreenName;
  /** Whether it follows a particle's surface through the cells, where the others fill each cell or leave it empty. */
  readonly cutsCells: boolean;
  /**
   * The field in a cell from its own unit moment, as far as the Green tensor lacks it: d³/α = 4π/(ε − 1) − ownField.
   */
  ownField(cell: CellState): Complex;
  /** The rest of that field, which the Green tensor has. It is no part of the field that excites the cell. */
  ownFieldInTensor?(kd: number): Complex;
  /**
   * By how much the own field's imaginary part exceeds the true radiative reaction. `cAbs` counts that as a loss
   * beside the ohmic one, and `cAbsField` does not.
   */
  spuriousLoss(cell: CellState): number;
  /** A bound on |cExt − cAbs − cSca|/cSca, if its Green tensor does not radiate as point dipoles do. */
  imbalance?(kd: number): number;
  /** The own field to go with the Green tensor in a bulk whose wavenumber is `kd`. */
  bulkOwnField(kd: number): Complex;
  /** Which waves meet the same polarizability: all, the two of one direction, or none. */
  readonly sharedBy: 'all' | 'direction' | 'none';
  /** The fast paths that are known to hold for it. A new formulation starts with none. */
  readonly fastPaths: readonly FastPath[];
  /** The same for cells with these sides, whose product is 1, if it has such cells. */
  onCuboids?(sides: Vector3): Formulation;
}

type SelfTerm = (cell: CellState) => Complex;

/** From the term M in d³/α = (4π/3)(ε + 2)/(ε − 1) − M, given without the radiative reaction (2i/3)(kd)³. */
function fromSelfTerm(
  selfTerm: SelfTerm,
  inBulk: SelfTerm = lakhtakia,
): Pick<Formulation, 'ownField' | 'spuriousLoss' | 'bulkOwnField'> {
  const whole = (term: SelfTerm, cell: CellState): Complex =>
    add(term(cell), complex((-4 * Math.PI) / 3, (2 / 3) * cell.kd ** 3));
  return {
    ownField: (cell) => whole(selfTerm, cell),
    spuriousLoss: (cell) => selfTerm(cell).im,
    bulkOwnField: (kd) => whole(inBulk, { kd, epsilon: ONE, axis: 0 }),
  };
}

/** (8π/3)[(1 − ia)e^(ia) − 1] without its radiative term, by a series that does not cancel. */
function lakhtakia({ kd }: CellState): Complex {
  const ia = complex(0, kd * Math.cbrt(3 / (4 * Math.PI)));
  let sum = complex(0);
  for (let n = 2, power = ia; n < 40; n++) {
    power = scale(mul(power, ia), 1 / n);
    if (n !== 3) sum = add(sum, scale(power, 1 - n));
  }
  return scale(sum, (8 * Math.PI) / 3);
}

const filtered: SelfTerm = ({ kd }) =>
  complex((4 / 3) * kd ** 2 + ((2 / 3) * kd ** 3 * Math.log((Math.PI - kd) / (Math.PI + kd))) / Math.PI);

// The lattice dispersion relation of Draine and Goodman.
const B1 = 1.89153165298708;
const B2 = -0.164846915087719;
const B3 = 1.77000040193214;

const dispersion =
  (anisotropy: (wave: IncidentWave, axis: number) => number): SelfTerm =>
  ({ kd, epsilon, axis, wave }) =>
    scale(add(complex(B1), scale(epsilon, B2 + B3 * anisotropy(wave as IncidentWave, axis))), kd ** 2);

const POINT = { green: 'point', cutsCells: false, sharedBy: 'all', fastPaths: EVERY_FAST_PATH } as const;

const integrated = (sides: Vector3, fastPaths: readonly FastPath[]): Formulation => ({
  ...{ ...POINT, green: 'integrated', fastPaths },
  ownField: ({ axis, kd }) => integratedOwnField(sides, axis, kd),
  spuriousLoss: () => 0,
  // Twice the leading term, for a margin.
  imbalance: (kd) => (kd * Math.max(...sides)) ** 2 / 12,
  bulkOwnField: (kd) => integratedOwnField(sides, 0, kd),
  onCuboids: (others) => integrated(others, ['symmetric', 'sphericalFarField']),
});

export const FORMULATIONS: Readonly<Record<Polarizability, Formulation>> = {
  // Its Green tensor has the whole of a cell's own field.
  smooth: {
    ...POINT,
    green: 'smooth',
    cutsCells: true,
    ownField: () => ZERO,
    ownFieldInTensor: (kd) => fromSelfTerm(filtered, filtered).bulkOwnField(kd),
    spuriousLoss: () => 0,
    bulkOwnField: () => ZERO,
  },
  fcd: { ...POINT, ...fromSelfTerm(filtered, filtered), green: 'filtered' },
  cm: { ...POINT, ...fromSelfTerm(({ kd }) => complex(0, (-2 / 3) * kd ** 3)) },
  rrc: { ...POINT, ...fromSelfTerm(() => ZERO) },
  lak: { ...POINT, ...fromSelfTerm(lakhtakia) },
  // The mean over a cell radiates a little less than spherical waves do, so it has no standing waves.
  igt: integrated([1, 1, 1], ['symmetric', 'uniformShift', 'sphericalFarField', 'latticeSymmetry']),
  ldr: {
    ...POINT,
    ...fromSelfTerm(
      dispersion(({ direction, field }) => direction.reduce((sum, n, i) => sum + n * n * abs2(field[i]), 0)),
    ),
    sharedBy: 'none',
  },
  cldr: {
    ...POINT,
    ...fromSelfTerm(dispersion(({ direction }, axis) => direction[axis] ** 2)),
    sharedBy: 'direction',
    // Its polarizability differs between the axes even in an isotropic material.
    fastPaths: EVERY_FAST_PATH.filter((path) => path !== 'uniformShift'),
  },
};

import { InputError } from '../errors';
import type { AxisIndices } from '../materials/material';
import { abs2, add, type Complex, complex, div, mul, ONE, scale, sub } from '../math/complex';
import type { IncidentWave } from '../tmatrix/pose';
import type { Problem } from './problem';
import type { Polarizability } from './types';

// The lattice dispersion relation of Draine and Goodman.
const B1 = 1.89153165298708;
const B2 = -0.164846915087719;
const B3 = 1.77000040193214;

/** How many consecutive waves can share their polarizabilities: all, the two of one direction, or one. */
export function wavesSharing(polarizability: Polarizability, wavesPerDirection: number): number {
  return polarizability === 'ldr' ? 1 : polarizability === 'cldr' ? wavesPerDirection : Infinity;
}

export const dependsOnWave = (polarizability: Polarizability): boolean =>
  wavesSharing(polarizability, 1) !== Infinity;

/** (8π/3)[(1 − ia)e^(ia) − 1] without its radiative term, by a series that does not cancel. */
function lakhtakia(kd: number): Complex {
  const ia = complex(0, kd * Math.cbrt(3 / (4 * Math.PI)));
  let sum = complex(0);
  for (let n = 2, power = ia; n < 40; n++) {
    power = scale(mul(power, ia), 1 / n);
    if (n !== 3) sum = add(sum, scale(power, 1 - n));
  }
  return scale(sum, (8 * Math.PI) / 3);
}

/** The self term M in d³/α = (4π/3)(ε + 2)/(ε − 1) − M, less the radiative reaction (2i/3)(kd)³. */
function selfTerm(
  name: Polarizability,
  kd: number,
  epsilon: Complex,
  axis: number,
  wave?: IncidentWave,
): Complex {
  if (name === 'cm') return complex(0, (-2 / 3) * kd ** 3);
  if (name === 'rrc') return complex(0);
  if (name === 'lak') return lakhtakia(kd);
  if (name === 'fcd') {
    return complex(
      (4 / 3) * kd ** 2 + ((2 / 3) * kd ** 3 * Math.log((Math.PI - kd) / (Math.PI + kd))) / Math.PI,
    );
  }
  const { direction, field } = wave as IncidentWave;
  const s =
    name === 'cldr' ? direction[axis] ** 2 : direction.reduce((sum, n, i) => sum + n * n * abs2(field[i]), 0);
  return scale(add(complex(B1), scale(epsilon, B2 + B3 * s)), kd ** 2);
}

/** The field in a cell from its own unit moment, to go with the Green tensor of this polarizability. */
export function selfField(name: Polarizability, kd: number): Complex {
  return add(
    selfTerm(name === 'fcd' ? 'fcd' : 'lak', kd, ONE, 0),
    complex((-4 * Math.PI) / 3, (2 / 3) * kd ** 3),
  );
}

/** ε − 1 relative to the host; exactly zero for the host itself. */
export function susceptibility(index: Complex, medium: number): Complex {
  const m = complex(index.re / medium, index.im / medium);
  return mul(sub(m, ONE), add(m, ONE));
}

/** Numbers per material and axis in a table of fillings. */
export const FILLING_WIDTH = 4;

/** For each material and axis: α/d³, and the weights of |P/d³|² in `cAbs` and in `cAbsField`. */
export function filling(
  problem: Problem,
  materials: readonly AxisIndices[],
  spacing: number,
  wave?: IncidentWave,
): number[] {
  const kd = problem.k * spacing;

  return materials.flatMap((axes) =>
    axes.flatMap((index, axis) => {
      const chi = susceptibility(index, problem.medium);
      if (abs2(chi) === 0) return [0, 0, 0, 0];
      const self = selfTerm(problem.polarizability, kd, add(chi, ONE), axis, wave);
      const local = sub(complex((4 * Math.PI) / 3, (-2 / 3) * kd ** 3), self);
      const alpha = div(chi, add(complex(4 * Math.PI), mul(local, chi)));
      if (!Number.isFinite(abs2(alpha))) {
        throw new InputError('This index sits exactly on the resonance of a cell. Give it some absorption.');
      }
      const ohmic = (4 * Math.PI * chi.im) / abs2(chi);
      return [alpha.re, alpha.im, ohmic + self.im, ohmic];
    }),
  );
}

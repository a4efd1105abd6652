import { type Complex, entry, mul, polar, setEntry } from '../../math/complex';
import { tabulate } from '../../math/interleaved';
import { ComplexMatrix } from '../matrix';

/* The grids may be uneven and unrelated, so these are direct sums. Each kernel serves every point. */

/** For each row U and time t, Re Σ_j factor_j·U_j·exp(−iω_j t). */
export function synthesise(
  field: ComplexMatrix,
  omegas: readonly number[],
  factors: readonly Complex[],
  times: readonly number[],
): Float64Array[] {
  const { values } = field;
  const signals = Array.from({ length: field.rows }, () => new Float64Array(times.length));
  times.forEach((t, column) => {
    const kernel = tabulate(omegas.length, (j) => mul(factors[j], polar(1, -omegas[j] * t)));
    signals.forEach((signal, row) => {
      let sum = 0;
      for (let i = 0, at = row * kernel.length; i < kernel.length; i += 2, at += 2) {
        sum += kernel[i] * values[at] - kernel[i + 1] * values[at + 1];
      }
      signal[column] = sum;
    });
  });
  return signals;
}

/** For each signal f and frequency ω, factor(ω)·Σ_j w_j·f_j·exp(iωt_j). */
export function analyse(
  signals: readonly ArrayLike<number>[],
  times: readonly number[],
  weights: readonly number[],
  omegas: readonly number[],
  factors?: readonly Complex[],
): ComplexMatrix {
  const field = new ComplexMatrix(signals.length, omegas.length);
  omegas.forEach((omega, column) => {
    const kernel = tabulate(times.length, (j) => polar(weights[j], omega * times[j]));
    signals.forEach((signal, row) => {
      const at = row * omegas.length + column;
      for (let j = 0; j < times.length; j++) {
        field.values[2 * at] += kernel[2 * j] * signal[j];
        field.values[2 * at + 1] += kernel[2 * j + 1] * signal[j];
      }
      if (factors) setEntry(field.values, at, mul(entry(field.values, at), factors[column]));
    });
  });
  return field;
}

import { knownOptions } from '../../checks';
import { InputError } from '../../errors';
import { requireMemory } from '../../kernels/memory';
import { add, type Complex, type ComplexInput, ONE, scale, toComplex } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import { ComplexMatrix } from '../matrix';
import { alike, checkList, checkNumbers } from '../point';
import { checkResult, type FrequencyResult, samplingOf, type TimeResult } from '../results';
import { checkOmegas } from '../solver/frequencies';
import { analyse, synthesise } from './fourier';
import { checkGrid, omegasFor, type Quadrature, timesFor, weightsOf } from './grids';
import { assertImpulse, type DiscreteImpulse, type Impulse, sameLength } from './impulses';

/** What both transforms take. */
export interface TransformOptions {
  /** Multiplies the spectrum, in either direction. Default δ(t), which changes nothing. */
  readonly impulse?: Impulse | DiscreteImpulse;
  /** Default `'dft'`. */
  readonly method?: Quadrature;
}

/** Options of the transforms to time. */
export interface ToTimeOptions extends TransformOptions {
  /** Default: those of a discrete impulse, or else `timesFor(omegas)`. */
  readonly times?: ArrayLike<number>;
}

/** Options of the transforms to frequency. */
export interface ToFrequencyOptions extends TransformOptions {
  /** Default: those of a discrete impulse, or else `omegasFor(times)`. */
  readonly omegas?: ArrayLike<number>;
}

const isDiscrete = (impulse: TransformOptions['impulse']): impulse is DiscreteImpulse =>
  Array.isArray(impulse?.inFrequency);

/** The place of `omega` in `omegas`, give or take rounding. */
function placeOf(omega: number, omegas: readonly number[], owner: string, cure: string): number {
  const index = omegas.findIndex((other) => alike(other, omega));
  if (index >= 0) return index;
  throw new InputError(`${owner} has no value at omega ${omega}. ${cure}`);
}

function spectrumOf(impulse: TransformOptions['impulse'], omegas: readonly number[]): Complex[] {
  if (impulse === undefined) return omegas.map(() => ONE);
  if (!isDiscrete(impulse)) return omegas.map((omega) => assertImpulse(impulse).inFrequency(omega));
  return omegas.map(
    (omega) =>
      impulse.inFrequency[
        placeOf(omega, impulse.omegas, 'The discrete impulse', 'Make it with the same omegas.')
      ],
  );
}

function toTime(
  field: ComplexMatrix,
  frequencies: ArrayLike<number>,
  options: ToTimeOptions,
): Pick<TimeResult, 'times' | 'field'> {
  knownOptions('A transform to time', options, ['impulse', 'method', 'times']);
  const { impulse, method = 'dft' } = options;
  const lines = impulse && !isDiscrete(impulse) ? assertImpulse(impulse).lines : [];
  // A pure tone needs no integral, so one frequency is enough for it.
  const single = frequencies.length === 1 && lines.length > 0;
  const omegas = single ? checkOmegas(frequencies) : checkGrid('omegas', frequencies);
  const times = checkNumbers(
    'times',
    options.times ?? (isDiscrete(impulse) ? impulse.times : timesFor(omegas)),
  );
  requireMemory(
    8 * field.rows * times.length,
    `A field at ${times.length} times`,
    'Ask for fewer times or points.',
  );
  const weights = single ? [0] : weightsOf(omegas, method);
  // The term at 0 has no mirror image among the negative frequencies.
  if (method === 'dft' && omegas[0] === 0) weights[0] /= 2;
  const factors = spectrumOf(impulse, omegas).map((value, j) => scale(value, weights[j] / Math.PI));
  for (const { omega, weight } of lines) {
    const j = placeOf(omega, omegas, 'The spectrum', 'Include the frequency of the tone.');
    factors[j] = add(factors[j], scale(weight, 1 / Math.PI));
  }
  return { times, field: synthesise(field, omegas, factors, times) };
}

function toFrequency(
  signals: readonly ArrayLike<number>[],
  instants: ArrayLike<number>,
  options: ToFrequencyOptions,
): Pick<FrequencyResult, 'omegas' | 'field'> {
  knownOptions('A transform to frequency', options, ['impulse', 'method', 'omegas']);
  const { impulse, method } = options;
  if (impulse && !isDiscrete(impulse) && assertImpulse(impulse).lines.length) {
    throw new InputError('The spectrum of a pure tone is infinite, so it cannot multiply another.');
  }
  const times = checkGrid('times', instants);
  const omegas = checkOmegas(options.omegas ?? (isDiscrete(impulse) ? impulse.omegas : omegasFor(times)));
  return {
    omegas,
    field: analyse(signals, times, weightsOf(times, method), omegas, spectrumOf(impulse, omegas)),
  };
}

/** The response to an impulse at every point: (1/π)·Re ∫ I(ω)·U(ω)·exp(−iωt) dω over the result's frequencies. */
export function frequencyToTime(result: FrequencyResult, options: ToTimeOptions = {}): TimeResult {
  return { ...samplingOf(checkResult(result, 'omegas')), ...toTime(result.field, result.omegas, options) };
}

/** The spectrum at every point, I(ω)·∫ f(t)·exp(iωt) dt. It multiplies by the impulse and never divides. */
export function timeToFrequency(result: TimeResult, options: ToFrequencyOptions = {}): FrequencyResult {
  return { ...samplingOf(checkResult(result, 'times')), ...toFrequency(result.field, result.times, options) };
}

/** `frequencyToTime` for one spectrum, with a value at each of `omegas`. */
export function spectrumToSignal(
  omegas: ArrayLike<number>,
  spectrum: readonly ComplexInput[],
  options: ToTimeOptions = {},
): { times: readonly number[]; signal: Float64Array } {
  sameLength('spectrum', checkList('spectrum', spectrum), 'omegas', checkOmegas(omegas));
  const row = new ComplexMatrix(1, spectrum.length);
  row.values.set(interleave(spectrum.map((value) => toComplex('Each of spectrum', value))));
  const { times, field } = toTime(row, omegas, options);
  return { times, signal: field[0] };
}

/** `timeToFrequency` for one signal, with a value at each of `times`. */
export function signalToSpectrum(
  times: ArrayLike<number>,
  signal: ArrayLike<number>,
  options: ToFrequencyOptions = {},
): { omegas: readonly number[]; spectrum: Complex[] } {
  const values = checkNumbers('signal', signal);
  sameLength('signal', values, 'times', checkNumbers('times', times));
  const { omegas, field } = toFrequency([values], times, options);
  return { omegas, spectrum: field.row(0) };
}

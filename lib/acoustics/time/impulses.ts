import { finite, knownOptions, positive, show } from '../../checks';
import { InputError } from '../../errors';
import {
  add,
  type Complex,
  complex,
  type ComplexInput,
  conj,
  mul,
  polar,
  scale,
  toComplex,
  ZERO,
} from '../../math/complex';
import { checkList, checkNumbers } from '../point';
import { checkOmegas } from '../solver/frequencies';
import { analyse } from './fourier';
import { checkGrid, omegasFor, timesFor, weightsOf } from './grids';

/** A real signal f(t) with its spectrum F(ω) = ∫ f(t)·exp(iωt) dt. */
export interface Impulse {
  /** The signal f(t). */
  inTime(t: number): number;
  /** The spectrum apart from `lines`. */
  inFrequency(omega: number): Complex;
  /** Pure tones: each adds weight·δ(ω − omega) to the spectrum above 0. */
  readonly lines: readonly { readonly omega: number; readonly weight: Complex }[];
}

/** A signal and its spectrum, sampled. */
export interface DiscreteImpulse {
  readonly times: readonly number[];
  readonly inTime: readonly number[];
  readonly omegas: readonly number[];
  readonly inFrequency: readonly Complex[];
}

/** Turns f(t) into f(t − timeShift)·cos(omegaShift·(t − timeShift)). Both default to 0. */
export interface ImpulseShifts {
  readonly timeShift?: number;
  readonly omegaShift?: number;
}

const SHIFTS = ['timeShift', 'omegaShift'];

export function assertImpulse(impulse: Impulse): Impulse {
  if (typeof impulse?.inFrequency === 'function' && Array.isArray(impulse.lines)) return impulse;
  throw new InputError(
    `Expected an impulse from gaussianImpulse, customImpulse or the like; got ${show(impulse)}.`,
  );
}

/** An impulse from your own signal and its spectrum. Both are tried once here, and checked at every call. */
export function customImpulse(options: {
  readonly inTime: (t: number) => number;
  readonly inFrequency: (omega: number) => ComplexInput;
}): Impulse {
  knownOptions('customImpulse', options, ['inTime', 'inFrequency']);
  const { inTime, inFrequency } = options;
  if (
    typeof inTime !== 'function' ||
    typeof inFrequency !== 'function' ||
    typeof inTime(1) !== 'number' ||
    inFrequency(1) === undefined
  ) {
    throw new InputError('inTime and inFrequency must be functions that return a number.');
  }
  return {
    inTime: (t) => finite(`inTime(${t})`, inTime(t)),
    inFrequency: (omega) => toComplex(`inFrequency(${omega})`, inFrequency(omega)),
    lines: [],
  };
}

/** δ(t − time), whose spectrum is exp(iω·time). */
export function timeDiracImpulse(time = 0): Impulse {
  finite('time', time);
  return {
    inTime: (t) => (t === time ? Infinity : 0),
    inFrequency: (omega) => polar(1, omega * time),
    lines: [],
  };
}

/** The pure tone cos(omega·t)/π, whose spectrum is δ(ω − omega). A result must hold that very frequency. */
export function frequencyDiracImpulse(omega: number): Impulse {
  const lines = [{ omega: positive('omega', omega), weight: complex(1) }];
  return { inTime: (t) => Math.cos(omega * t) / Math.PI, inFrequency: () => ZERO, lines };
}

/** An impulse delayed, and put on a carrier. */
export function shiftImpulse(impulse: Impulse, shifts: ImpulseShifts): Impulse {
  knownOptions('shiftImpulse', shifts, SHIFTS);
  const delay = finite('timeShift', shifts.timeShift ?? 0);
  const carrier = finite('omegaShift', shifts.omegaShift ?? 0);
  const spectrum = (omega: number): Complex =>
    omega < 0 ? conj(impulse.inFrequency(-omega)) : impulse.inFrequency(omega);
  return {
    inTime: (t) => impulse.inTime(t - delay) * Math.cos(carrier * (t - delay)),
    inFrequency: (omega) =>
      mul(polar(0.5, omega * delay), add(spectrum(omega - carrier), spectrum(omega + carrier))),
    lines: assertImpulse(impulse).lines.flatMap(({ omega, weight }) =>
      [omega - carrier, omega + carrier].map((moved) => ({
        omega: Math.abs(moved),
        weight: mul(polar(0.5, Math.abs(moved) * delay), moved < 0 ? conj(weight) : weight),
      })),
    ),
  };
}

/** The pulse exp(−t²/4σ). Give `sigma`, or `maxOmega` for σ = 3/maxOmega², which leaves 5% of the peak there. */
export function gaussianImpulse(
  options: ImpulseShifts & { readonly maxOmega?: number; readonly sigma?: number },
): Impulse {
  knownOptions('gaussianImpulse', options, ['maxOmega', 'sigma', ...SHIFTS]);
  const { maxOmega, sigma: given, ...shifts } = options;
  const sigma = positive('sigma', given ?? 3 / positive('maxOmega, in the absence of sigma,', maxOmega) ** 2);
  const pulse = customImpulse({
    inTime: (t) => Math.exp(-(t * t) / (4 * sigma)),
    inFrequency: (omega) => 2 * Math.sqrt(Math.PI * sigma) * Math.exp(-sigma * omega * omega),
  });
  return shiftImpulse(pulse, shifts);
}

/** The sum of impulses. */
export function addImpulses(...impulses: Impulse[]): Impulse {
  return {
    inTime: (t) => impulses.reduce((sum, impulse) => sum + impulse.inTime(t), 0),
    inFrequency: (omega) => impulses.reduce((sum, impulse) => add(sum, impulse.inFrequency(omega)), ZERO),
    lines: impulses.flatMap((impulse) => assertImpulse(impulse).lines),
  };
}

/** An impulse times a real number. */
export function scaleImpulse(impulse: Impulse, factor: number): Impulse {
  finite('factor', factor);
  return {
    inTime: (t) => factor && factor * impulse.inTime(t),
    inFrequency: (omega) => scale(impulse.inFrequency(omega), factor),
    lines: assertImpulse(impulse).lines.map(({ omega, weight }) => ({
      omega,
      weight: scale(weight, factor),
    })),
  };
}

export function sameLength(
  name: string,
  values: ArrayLike<unknown>,
  gridName: string,
  grid: readonly number[],
): void {
  if (values.length === grid.length) return;
  throw new InputError(
    `${name} has ${values.length} values for ${grid.length} ${gridName}; give one for each.`,
  );
}

/** An impulse from samples. `omegas` defaults to `omegasFor(times)` and `inFrequency` to the transform. */
export function discreteImpulse(options: {
  readonly times: ArrayLike<number>;
  readonly inTime: ArrayLike<number>;
  readonly omegas?: ArrayLike<number>;
  readonly inFrequency?: readonly ComplexInput[];
}): DiscreteImpulse {
  knownOptions('discreteImpulse', options, ['times', 'inTime', 'omegas', 'inFrequency']);
  const times = checkGrid('times', options.times);
  const inTime = checkNumbers('inTime', options.inTime);
  sameLength('inTime', inTime, 'times', times);
  const omegas = checkOmegas(options.omegas ?? omegasFor(times));
  const inFrequency = options.inFrequency
    ? checkList('inFrequency', options.inFrequency).map((value) => toComplex('Each of inFrequency', value))
    : analyse([inTime], times, weightsOf(times), omegas).row(0);
  sameLength('inFrequency', inFrequency, 'omegas', omegas);
  return { times, inTime, omegas, inFrequency };
}

/** Samples an impulse. Either of `times` and `omegas` defaults to the grid that the other determines. */
export function sampleImpulse(
  impulse: Impulse,
  grids: { readonly times?: ArrayLike<number>; readonly omegas?: ArrayLike<number> },
): DiscreteImpulse {
  knownOptions('sampleImpulse', grids, ['times', 'omegas']);
  if (assertImpulse(impulse).lines.length)
    throw new InputError('The spectrum of a pure tone cannot be sampled.');
  const times = checkGrid('times', grids.times ?? timesFor(grids.omegas ?? []));
  const omegas = checkOmegas(grids.omegas ?? omegasFor(times));
  return {
    times,
    inTime: times.map((t) => impulse.inTime(t)),
    omegas,
    inFrequency: omegas.map((omega) => impulse.inFrequency(omega)),
  };
}

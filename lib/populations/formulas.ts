// Size distributions given by a formula. Each is written as ln(dN/dlnr) against u = ln r, where it is concave.

import { finite, knownOptions, positive } from '../checks';
import { InputError } from '../errors';
import { brief, length, LENGTH_RANGE } from '../geometry/bounds';
import type { SizeMode } from './types';

export type FormulaMode = Exclude<SizeMode, { kind: 'discrete' | 'table' }>;

/** The parameters of each formula, in the order in which the command takes them. */
export const FORMULA_PARAMETERS = {
  lognormal: ['medianRadius', 'width'],
  'volume-lognormal': ['medianRadius', 'width'],
  power: ['exponent', 'min', 'max'],
  gamma: ['effectiveRadius', 'effectiveVariance'],
  'modified-gamma': ['modeRadius', 'alpha', 'gamma'],
} as const;

export const EXTENT_PARAMETERS = ['min', 'max', 'number', 'volume'] as const;

/** A distribution with no atoms, over u = ln r. */
export interface Continuum {
  /** dN/dlnr. It is only asked between the first edge and the last. */
  density(u: number): number;
  /** Ascending. Between two of them, the density times any low power of r is smooth and varies little. */
  readonly edges: readonly number[];
  /** The radii at which the user cut it off; 0 and Infinity for open ends. */
  readonly limits: readonly [min: number, max: number];
}

interface Curve {
  readonly at: (u: number) => number;
  /** Where it is highest; infinite if it never turns. */
  readonly peak: number;
}

/** The logarithm falls this far before a tail is left out. */
const DEPTH = 38;
/** The steepest weight: small particles scatter as r⁶. */
const HIGHEST_POWER = 6;

function lognormal(medianRadius: number, width: number, byVolume: boolean): Curve {
  if (!(finite('The width σg', width) > 1)) {
    const suggestion =
      width > 0
        ? ` If ${width} is s = ln σg, as in optool and AERONET, give exp(s) = ${brief(Math.exp(width))}.`
        : '';
    throw new InputError(
      `The width σg of a log-normal must be above 1, got ${width}.${suggestion} For a single size give one radius.`,
    );
  }
  const variance = Math.log(width) ** 2;
  const peak = Math.log(length('The median radius', medianRadius)) - (byVolume ? 3 * variance : 0);
  return { peak, at: (u) => -((u - peak) ** 2) / (2 * variance) };
}

/** dN/dlnr ∝ t^slope·exp(−rate·t^power), with t = r/radius. */
function gammaLike(radius: number, slope: number, rate: number, power: number): Curve {
  const origin = Math.log(radius);
  return {
    peak: slope > 0 ? origin + Math.log(slope / (rate * power)) / power : -Infinity,
    at: (u) => slope * (u - origin) - rate * Math.expm1(power * (u - origin)),
  };
}

function curveOf(mode: FormulaMode, min: number, max: number): Curve {
  switch (mode.kind) {
    case 'lognormal':
    case 'volume-lognormal':
      return lognormal(mode.medianRadius, mode.width, mode.kind === 'volume-lognormal');
    case 'power': {
      const slope = 1 - finite('The exponent', mode.exponent);
      if (max === Infinity)
        throw new InputError(
          'The higher moments of a power law diverge without an upper end. Give a finite max.',
        );
      if (min === 0 && slope <= 0)
        throw new InputError(
          `The number of particles in r^-${mode.exponent} diverges at r = 0. Give a min above 0.`,
        );
      return { peak: slope > 0 ? Infinity : -Infinity, at: (u) => slope * u };
    }
    case 'gamma': {
      const variance = positive('The effective variance', mode.effectiveVariance);
      if (variance >= 0.5 && min === 0) {
        throw new InputError(
          `The number of particles diverges at r = 0 for an effective variance of ${variance}. ` +
            `Keep it below 0.5, or give a min above 0.`,
        );
      }
      return gammaLike(
        length('The effective radius', mode.effectiveRadius),
        1 / variance - 2,
        1 / variance,
        1,
      );
    }
    case 'modified-gamma': {
      const [alpha, gamma] = [positive('α', mode.alpha), positive('γ', mode.gamma)];
      return gammaLike(length('The mode radius', mode.modeRadius), alpha + 1, alpha / gamma, gamma);
    }
  }
}

/** Edges from `start` towards `end`, as far as any moment has weight. */
function march({ at }: Curve, start: number, end: number): number[] {
  const direction = Math.sign(end - start);
  const power = direction > 0 ? HIGHEST_POWER : 0;
  const edges: number[] = [];
  let [u, step, highest] = [start, 1, -Infinity];
  for (; u !== end; step *= 2) {
    const height = at(u) - at(start) + power * (u - start);
    highest = Math.max(highest, height);
    if (height < highest - DEPTH) break;
    if (u > Math.log(LENGTH_RANGE.most))
      throw new InputError(
        'The distribution is so wide that its moments overflow. Narrow it, or give a max.',
      );
    // So far down only the count of particles is left, which needs no limit on the step.
    if (start - u < DEPTH) step = Math.min(step, 1);
    let next: number;
    for (; ; step /= 2) {
      next = step < Math.abs(end - u) ? u + direction * step : end;
      const bulge = at((u + next) / 2) - (at(u) + at(next)) / 2;
      if (bulge <= 0.5 && Math.abs(at(next) - at(u)) <= 10) break;
    }
    if (next === u) throw new InputError('The distribution is too narrow to integrate. Give one radius.');
    edges.push((u = next));
  }
  return edges;
}

/** The shape of a formula between its limits, with a greatest density of 1. */
export function formulaContinuum(mode: FormulaMode): Continuum {
  const names = new Set(['kind', ...FORMULA_PARAMETERS[mode.kind], ...EXTENT_PARAMETERS]);
  knownOptions(`A ${mode.kind} distribution`, mode, [...names]);
  const min = mode.min === undefined || mode.min === 0 ? 0 : length('min', mode.min);
  const max = mode.max === undefined || mode.max === Infinity ? Infinity : length('max', mode.max);
  if (min >= max) throw new InputError(`A distribution's min must be below its max, got ${min} and ${max}.`);
  const curve = curveOf(mode, min, max);
  const [low, high] = [Math.log(min), Math.log(max)];
  const start = Math.min(Math.max(curve.peak, low), high);
  const top = curve.at(start);
  if (!(top - (Number.isFinite(curve.peak) ? curve.at(curve.peak) : top) > -700)) {
    throw new InputError(
      `The ${mode.kind} distribution has no particles from ${min} to ${max} µm. Check the units of min and max.`,
    );
  }
  return {
    density: (u) => Math.exp(curve.at(u) - top),
    edges: [...march(curve, start, low).reverse(), start, ...march(curve, start, high)],
    limits: [min, max],
  };
}

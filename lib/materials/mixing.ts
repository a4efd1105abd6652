import { finite, knownOptions, show } from '../checks';
import { InputError } from '../errors';
import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
  complex,
  div,
  formatComplex,
  mul,
  scale,
  sqrt,
  sub,
} from '../math/complex';
import { significant } from '../math/numbers';
import { type IndexInput, isMaterial, type Material, resolveIndex, withNameResolved } from './material';

/** One ingredient of a mixture. */
export interface Inclusion {
  readonly index: IndexInput;
  /** Its share of the whole volume. */
  readonly fraction: number;
}

/** Options of `maxwellGarnett` and `bruggeman`. */
export interface MixtureOptions {
  /** Fills the volume that the inclusions leave. */
  readonly host: IndexInput;
  readonly inclusions: readonly Inclusion[];
}

interface Phase {
  readonly permittivity: Complex;
  readonly fraction: number;
}

const total = (phases: Phase[], value: (permittivity: Complex) => Complex): Complex =>
  phases.reduce((sum, phase) => add(sum, scale(value(phase.permittivity), phase.fraction)), ZERO);

/** The mean permittivity, weighted by the field inside a sphere of each phase set in `background`. */
function fieldWeightedMean(phases: Phase[], background: Complex): Complex {
  const field = (permittivity: Complex): Complex => div(ONE, add(permittivity, scale(background, 2)));
  return div(
    total(phases, (permittivity) => mul(permittivity, field(permittivity))),
    total(phases, field),
  );
}

/**
 * Solves Σ f (ε − e)/(ε + 2e) = 0. Of its roots only one has Im e > 0 when every phase absorbs, so that one is
 * followed while a large added loss shrinks to nothing.
 */
function selfConsistent(phases: Phase[]): Complex {
  const sizes = phases.map(({ permittivity }) => abs(permittivity));
  let loss = 10 * Math.max(...sizes);
  let mean = complex(0, loss);
  for (; loss > 0; loss = loss > 1e-30 * Math.min(...sizes) ? loss / 2 : 0) {
    const lossy = phases.map((phase) => ({
      ...phase,
      permittivity: add(phase.permittivity, complex(0, loss)),
    }));
    for (let pass = 0, change = Infinity; pass < 20 && change > 1e-14 * abs(mean); pass++) {
      const denominator = (permittivity: Complex): Complex => add(permittivity, scale(mean, 2));
      const value = total(lossy, (own) => div(sub(own, mean), denominator(own)));
      const slope = total(lossy, (own) => div(scale(own, -3), mul(denominator(own), denominator(own))));
      const newton = sub(mean, div(value, slope));
      // The fixed-point step is slow, but never leaves the upper half plane.
      const next = newton.im > 0 ? newton : fieldWeightedMean(lossy, mean);
      change = abs(sub(next, mean));
      mean = next;
    }
  }
  return mean;
}

const nameOf = (index: IndexInput): string =>
  isMaterial(index) ? index.name : formatComplex(resolveIndex(index, 1));

function mixture(
  rule: string,
  options: MixtureOptions,
  mix: (phases: Phase[], host: Complex) => Complex,
): Material {
  knownOptions(`${rule} mixing`, options, ['host', 'inclusions']);
  const { host, inclusions } = options;
  if (!Array.isArray(inclusions) || inclusions.length === 0) {
    throw new InputError(`inclusions must be a list of { index, fraction }, got ${show(inclusions)}.`);
  }
  const fractions = inclusions.map((inclusion) => finite('fraction', inclusion?.fraction));
  const rest = fractions.reduce((left, fraction) => left - fraction, 1);
  if (rest < -1e-9 || fractions.some((fraction) => fraction < 0)) {
    throw new InputError(
      `Volume fractions must be 0 or more and sum to at most 1, got ${fractions.join(', ')}.`,
    );
  }
  const parts: Inclusion[] = [{ index: host, fraction: Math.max(0, rest) }, ...inclusions].map(
    ({ index, fraction }) => ({ index: withNameResolved(index), fraction }),
  );
  const ingredients = parts.map(
    ({ index, fraction }) => `${significant(100 * fraction, 4)}% ${nameOf(index)}`,
  );
  const name = `${rule} mixture of ${ingredients.join(', ')}`;
  return {
    name,
    indexAt(wavelength, warn) {
      const phases = parts.map(({ index, fraction }) => {
        const own = resolveIndex(index, wavelength, warn);
        return { permittivity: mul(own, own), fraction };
      });
      const present = phases.filter(({ fraction }) => fraction > 0);
      const { re, im } = mix(present, phases[0].permittivity);
      if (!Number.isFinite(re + im)) {
        throw new InputError(
          `The ${name} is resonant at ${wavelength} µm. Give an ingredient some absorption.`,
        );
      }
      // Rounding leaves a trace of loss or gain, of either sign, in a transparent mixture.
      const isTransparent = present.every(({ permittivity }) => permittivity.im === 0 && permittivity.re > 0);
      return sqrt(complex(re, isTransparent ? 0 : Math.max(0, im)));
    },
  };
}

/** Small, separate spheres in a host, by the Maxwell Garnett rule. Best where they are dilute. */
export function maxwellGarnett(options: MixtureOptions): Material {
  return mixture('Maxwell Garnett', options, fieldWeightedMean);
}

/** Finely mixed grains, by the Bruggeman rule. It treats the host as one more ingredient. */
export function bruggeman(options: MixtureOptions): Material {
  return mixture('Bruggeman', options, selfConsistent);
}

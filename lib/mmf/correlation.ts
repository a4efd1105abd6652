import { type Complex, complex } from '../math/complex';
import { gamma, upperGamma } from './gamma';

export const CUTOFFS = ['fractal', 'gaussian'] as const;

/** How the pair correlation of the monomers ends at the aggregate's edge. */
export type Cutoff = (typeof CUTOFFS)[number];

/** Distances s between two monomers, in gyration radii, have a density ∝ s^(dimension−1)·exp(−rate·s^power). */
export interface PairDistribution {
  readonly dimension: number;
  readonly rate: number;
  readonly power: number;
}

export function pairDistribution(dimension: number, cutoff: Cutoff): PairDistribution {
  return cutoff === 'gaussian'
    ? { dimension, rate: dimension / 4, power: 2 }
    : { dimension, rate: 1 / 2, power: dimension };
}

const SERIES_BELOW = 0.05;
const SERIES_TERMS = 18;

/** A power series in q, which keeps the relative accuracy of the small imaginary part. */
function momentSeries({ dimension, rate, power }: PairDistribution): (q: number) => Complex {
  const moment = (order: number): number =>
    gamma((dimension + order) / power) / (gamma(dimension / power) * rate ** (order / power));
  const terms = Array.from({ length: SERIES_TERMS }, (_, n) => moment(n - 1) / gamma(n + 1));
  return (q) => terms.reduceRight((sum, term) => complex(term - q * sum.im, q * sum.re), complex(0));
}

/**
 * Integration by parts removes the singularity at s = 0, and turning the path into the upper half plane
 * removes the oscillation. The trapezoid rule in v, with |s| ∝ exp(v − e^−v), then converges exponentially
 * at a cost that does not depend on q.
 */
function rotatedIntegral({ dimension, rate, power }: PairDistribution): (q: number) => Complex {
  const turn = Math.PI / (4 * power);
  const step = 0.14 / power;
  const [cosTurn, sinTurn] = [Math.cos(turn), Math.sin(turn)];
  const nodes = Array.from({ length: Math.ceil(12 / step) }, (_, i) => {
    const v = i * step - 3.6;
    const t = Math.exp(v - Math.exp(-v));
    return { t, powered: t ** power, weight: step * (1 + Math.exp(-v)) * t ** (dimension - 1) };
  });
  const norm = (power * rate ** (dimension / power)) / (gamma(dimension / power) * (dimension - 1));
  return (q) => {
    const unit = 0.1 / (1 + q);
    const decayUnit = rate * unit ** power * Math.SQRT1_2;
    let [re, im] = [0, 0];
    for (const { t, powered, weight } of nodes) {
      // On the path, rate·s^power = decay·(1 + i) and iqs = wave·(i cos − sin).
      const decay = decayUnit * powered;
      const wave = q * unit * t;
      const exponent = decay + wave * sinTurn;
      if (exponent > 48) break;
      const size = weight * Math.exp(-exponent);
      const phase = wave * cosTurn - decay + (dimension - 1) * turn;
      const slopeRe = power * decay + wave * sinTurn;
      const slopeIm = power * decay - wave * cosTurn;
      const cos = Math.cos(phase);
      const sin = Math.sin(phase);
      re += size * (slopeRe * cos - slopeIm * sin);
      im += size * (slopeRe * sin + slopeIm * cos);
    }
    const factor = norm * unit ** (dimension - 1);
    return complex(factor * re, factor * im);
  };
}

/** q ↦ the mean of exp(iqs)/s over all pairs. Its imaginary part over q is the static structure factor. */
export function pairTransform(pairs: PairDistribution): (q: number) => Complex {
  const [series, integral] = [momentSeries(pairs), rotatedIntegral(pairs)];
  return (q) => (q < SERIES_BELOW ? series(q) : integral(q));
}

/** The chance that two monomers shadow each other (Tazaki 2021). They are at least `contact` apart. */
export function overlapEfficiency({ dimension, rate, power }: PairDistribution, contact: number): number {
  const nearest = rate * contact ** power;
  const tail = upperGamma((dimension - 2) / power, nearest);
  return (nearest ** (2 / power) * tail) / (16 * gamma(dimension / power));
}

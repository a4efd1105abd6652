// From the samples of three lattices to the particle's own figures, and how far off those may be.

import { sphereVolume } from '../../geometry/bounds';
import { abs, abs2 } from '../../math/complex';
import { susceptibility } from '../equations/cells';
import { hasStrongMetal, type Problem } from '../problem';
import type { SolveFacts } from '../results/evidence';
import type { LatticeTask, Measure, Sample } from './task';
import { ESTIMATE, SOLVER_ERROR, TWO_LEVEL } from './tuning';

export interface Estimate {
  /** Of the last samples. They sum to 1. */
  readonly weights: readonly number[];
  /** By measure: relative, or absolute where its role says so. */
  readonly errors: Readonly<Record<string, number>>;
  /** The largest error that `accuracy` bounds, and its measure. */
  readonly worst: number;
  readonly worstKey: string;
}

/** Where the line through two values, against the cell's side to the power `order`, meets a side of 0. */
const limitOf = (sides: readonly number[], values: readonly number[], at: number, order: number): number =>
  values[at + 1] + (values[at + 1] - values[at]) / ((sides[at] / sides[at + 1]) ** order - 1);

/**
 * What no three lattices reveal, as relative errors at the finest. The scheme has a small term of first order,
 * which a high contrast or a resonance magnifies. A metal's false resonances absorb light, by amounts that come
 * and go from one lattice to the next.
 */
export function hiddenErrors(
  problem: Problem,
  position: number,
  { side, shares, solve }: SolveFacts,
  cAbs = 0,
): { any: number; loss: number } {
  const outline = problem.drawing.cutsCells ? problem.particle.outline : undefined;
  const roughness = side * (outline ? outline.area / (4 * Math.PI) : 1);
  const x = problem.k * problem.radius;
  const weights = shares.flat();
  let [contrast, loss, meanDamping, isMetal] = [0, 0, 0, false];
  problem.compositions[position].flat().forEach((index, at) => {
    const chi = susceptibility(index, problem.medium);
    if (abs2(chi) === 0) return;
    const damping = chi.im / abs2(chi);
    contrast = Math.max(contrast, abs(chi));
    meanDamping += (weights[at] * damping) / 3;
    if (chi.re >= -1) return;
    isMetal = true;
    const skin = 1 + (ESTIMATE.skin * x * index.im) / problem.medium;
    const density = Math.min(1, abs(chi) / ESTIMATE.fullDensityContrast) ** ESTIMATE.densityPower;
    loss = Math.max(loss, (ESTIMATE.falseResonance * skin * density) / Math.max(damping, 1e-5));
  });
  // The rms polarisation follows from the absorption.
  const polarisation =
    meanDamping > 0
      ? Math.sqrt(Math.abs(cAbs) / (problem.k * sphereVolume(problem.radius) * meanDamping))
      : 0;
  const any =
    ESTIMATE.firstOrder * Math.min(contrast, ESTIMATE.mostContrast) * (1 + x / ESTIMATE.doublingSize) +
    (isMetal ? ESTIMATE.ofPlasmon : ESTIMATE.ofPolarisation) * polarisation;
  const edges = outline?.hasEdges ? ESTIMATE.atEdges[isMetal ? 'metal' : 'dielectric'] : 1;
  const ofProduct = solve.shortcuts.includes('two-level-product') ? TWO_LEVEL.errorPerContrast * contrast : 0;
  return {
    any: Math.hypot(roughness * edges * any, ofProduct),
    loss: roughness * (loss + ESTIMATE.lossPerContrast * contrast),
  };
}

/** The absolute error of the limit of the last two values, from how the three bear out the order. */
export function spread(sides: readonly number[], values: readonly number[], order: number): number {
  const [coarse, fine] = [0, 1].map((at) => limitOf(sides, values, at, order));
  const step = Math.abs(fine - values[2]);
  // A slower fall than expected leaves more to come, up to what the first order would.
  const observed = (values[1] - values[0]) / (values[2] - values[1]);
  const ratioAt = (power: number): number =>
    (sides[0] ** power - sides[1] ** power) / (sides[1] ** power - sides[2] ** power);
  const slowness = observed > 0 ? (ratioAt(order) - observed) / (ratioAt(order) - ratioAt(order / 2)) : 0;
  const lag = Math.min(1, Math.max(0, slowness)) * Math.abs(limitOf(sides, values, 1, order / 2) - fine);
  // A faster fall means that the coarsest lattice holds higher orders, which the finer two have far less of.
  const share = slowness < 0 ? ESTIMATE.ofFastFall : ESTIMATE.ofDisagreement;
  return ESTIMATE.ofStep * step + Math.max(share * Math.abs(fine - coarse), lag);
}

export function estimateFrom<Figures>(
  task: LatticeTask<Figures>,
  position: number,
  all: readonly Sample<Figures>[],
): Estimate {
  const { problem } = task;
  const order = Math.min(
    problem.ladder.order,
    hasStrongMetal(problem.compositions[position], problem.medium) ? ESTIMATE.orderInMetals : Infinity,
  );
  const samples = all.slice(-3);
  const sides = samples.map(({ facts }) => facts.side);
  const measures = samples.map(({ figures }) => task.measures(figures));
  const valuesOf = (key: string): number[] => measures.map((each) => each[key].value);
  const roles = Object.entries(measures[2]);
  const isBounded = ({ role }: Measure): boolean => role === 'power' || role === 'loss';
  // Far from its limit a figure can fall so fast that the line would take most of it away.
  const isWild = roles.some(([key, measure]) => {
    const change = limitOf(sides, valuesOf(key), 1, order) - measure.value;
    return (
      isBounded(measure) && -Math.sign(measure.value) * change > ESTIMATE.mostFall * Math.abs(measure.value)
    );
  });
  const gain = isWild ? 0 : limitOf(sides, [0, 0, 1], 1, order) - 1;
  const hidden = hiddenErrors(problem, position, samples[2].facts, measures[2].cAbs?.value);
  const residual = Math.max(samples[1].facts.residual, samples[2].facts.residual);
  const lossShare = Math.abs(measures[2].cAbs?.value / measures[2].cExt?.value) || 0;

  const errors = roles.map(([key, { role }]): [string, number] => {
    const values = valuesOf(key);
    const limit = values[2] + gain * (values[2] - values[1]);
    const size = role === 'absolute' ? 1 : Math.abs(limit);
    if (values.every((value) => value === 0)) return [key, 0];
    const seen =
      (spread(sides, values, order) + Math.abs(limitOf(sides, values, 1, order) - limit)) / (size || 1);
    // What is absorbed in error is missing from the scattering only in part.
    const ofLoss =
      role === 'loss' ? 1 : Math.min(1, lossShare) * (key === 'cExt' ? 1 : ESTIMATE.lossInScattering);
    const unseen = (hidden.any + hidden.loss * ofLoss) * ESTIMATE.hiddenByRole[role];
    const solver = residual * SOLVER_ERROR[role === 'faint' ? 'backscatter' : problem.sensitivity];
    const shortcut = (1 + gain) * (samples[2].shortcutError?.[key] ?? 0);
    const error = Math.hypot(seen, unseen, shortcut) + solver;
    // An error is relative to the true value, which may be the smaller.
    return [key, role === 'absolute' ? error : error * (1 + Math.min(error, ESTIMATE.mostInflation))];
  });
  const [worstKey, worst] = errors
    .filter((_, at) => isBounded(roles[at][1]))
    .reduce((a, b) => (b[1] > a[1] ? b : a));
  return { weights: [-gain, 1 + gain], errors: Object.fromEntries(errors), worst, worstKey };
}

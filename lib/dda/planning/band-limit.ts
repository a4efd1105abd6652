// Which spherical waves matter on a lattice.

import type { Lattice, LatticeSize } from '../../geometry/particle';
import type { Vector3 } from '../../math/vector';
import { SHELLS, surveyOf } from './survey';
import { COST } from './tuning';

export const HIGHEST_ORDER = 1000;

const BALL = new Float64Array(SHELLS).map((_, shell) => ((shell + 1) ** 3 - shell ** 3) / SHELLS ** 3);

/** The share of the sites in each of equally thick shells; a ball's until the lattice is drawn. */
function radialProfile(
  size: LatticeSize | Lattice,
  sides: Vector3 | undefined,
  threads: number,
): { reach: number; shares: Float64Array } {
  const halves = size.box.map((cells, axis) => ((cells - 1) / 2) * (sides?.[axis] ?? 1));
  const corner = Math.hypot(...halves);
  if ('sites' in size)
    return {
      reach: corner,
      shares: surveyOf(size, sides, threads).shells.map((sites) => sites / size.count),
    };
  return { reach: Math.min(corner, 1.1 * Math.max(...halves)), shares: BALL };
}

/**
 * Adds `share` times j_l(x)² for each l. A plan takes dozens of these, so they come from the downward recurrence
 * alone, scaled by Σ(2l + 1)j_l² = 1.
 */
function addSquares(sums: Float64Array, share: number, x: number): void {
  const squares = new Float64Array(sums.length);
  let total = 0;
  for (let l = sums.length - 1, above = 0, value = 1; l >= 0; l--) {
    squares[l] = value * value;
    total += (2 * l + 1) * squares[l];
    const below = ((2 * l + 1) / x) * value - above;
    above = value;
    value = below;
    if (total < 1e100) continue;
    for (let higher = l; higher < sums.length; higher++) squares[higher] /= total;
    above /= Math.sqrt(total);
    value /= Math.sqrt(total);
    total = 1;
  }
  for (let l = 0; l < sums.length; l++) sums[l] += (share * squares[l]) / total;
}

export class BandLimit {
  /** The mean of j_l(kr)² over the sites, by l, with each site at the outer edge of its shell. */
  private readonly strengths: Float64Array;
  private readonly reach: number;

  constructor(size: LatticeSize | Lattice, kd: number, sides?: Vector3, threads = 1) {
    const { reach, shares } = radialProfile(size, sides, threads);
    const outermost = shares.findLastIndex((share) => share > 0);
    this.reach = (kd * reach * (outermost + 1)) / SHELLS;
    const order = this.reach > HIGHEST_ORDER ? 0 : Math.ceil(this.reach + 14 * Math.cbrt(this.reach) + 16);
    this.strengths = new Float64Array(order + 1);
    for (let shell = 0; shell <= outermost && order > 0; shell++)
      addSquares(this.strengths, shares[shell], Math.max(1e-20, (kd * reach * (shell + 1)) / SHELLS));
  }

  /** The least order at which a plane wave is right to `accuracy`, as an rms over the sites. */
  orderFor(accuracy: number): number {
    if (this.reach > HIGHEST_ORDER) return Math.ceil(this.reach);
    let order = this.strengths.length - 1;
    // Electric waves of degree l + 1 contain j_l.
    for (let tail = 0; order > 1; order--) {
      tail += (2 * order - 1) * this.strengths[order - 1];
      if (tail > accuracy ** 2) break;
    }
    return order;
  }

  /** The modes worth solving, and their cost in solves of a plane wave. */
  modalEffort(order: number, tolerance: number): { modes: number; solves: number } {
    if (order > HIGHEST_ORDER) return { modes: Infinity, solves: Infinity };
    const strength = (l: number): number => this.strengths[l] ?? 0;
    const allowed = tolerance ** 2 / (order * (order + 2));
    const overhead = COST.modeOverhead;
    const whole = overhead + Math.log(1 / tolerance);
    let [modes, solves] = [0, 0];
    for (let l = 1; l <= order; l++) {
      for (const each of [strength(l), (strength(l - 1) + strength(l + 1)) / 2]) {
        if (!(each > allowed)) continue;
        modes += 2 * l + 1;
        solves += ((2 * l + 1) * (overhead + Math.log(each / allowed) / 2)) / whole;
      }
    }
    return { modes, solves };
  }
}

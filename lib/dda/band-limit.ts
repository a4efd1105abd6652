// How many spherical waves matter within a distance of the origin, in units of 1/k.

import { abs2, complex, entry } from '../math/complex';
import { besselSequences } from '../math/special/sequences';

export const HIGHEST_ORDER = 1000;

function regularWaves(reach: number): Float64Array {
  const order = Math.ceil(reach + 14 * Math.cbrt(reach) + 16);
  return besselSequences('spherical', order, complex(reach)).regular;
}

/** The least order at which a plane wave is right to `accuracy`, relative to its amplitude. */
export function orderFor(reach: number, accuracy: number): number {
  if (reach > HIGHEST_ORDER) return Math.ceil(reach);
  const waves = regularWaves(reach);
  let order = waves.length / 2 - 1;
  // Electric waves of degree l + 1 contain j_l.
  for (let tail = 0; order > 1; order--) {
    tail += (2 * order - 1) * abs2(entry(waves, order - 1));
    if (tail > accuracy ** 2) break;
  }
  return order;
}

/** The modes worth solving in a ball of this reach, and their cost in solves of a plane wave. */
export function modalEffort(
  reach: number,
  order: number,
  tolerance: number,
): { modes: number; solves: number } {
  const waves = regularWaves(reach);
  const j = (l: number): number => (l < 0 ? Math.cos(reach) / reach : (waves[2 * l] ?? 0));
  const meanSquare = (l: number): number => Math.max(0, 1.5 * (j(l) ** 2 - j(l - 1) * j(l + 1)));
  const allowed = tolerance ** 2 / (order * (order + 2));
  // What a mode costs before its first iteration, and a solve as a whole, in e-foldings of the residual.
  const overhead = 1.5;
  const whole = overhead + Math.log(1 / tolerance);
  let [modes, solves] = [0, 0];
  for (let l = 1; l <= order; l++) {
    for (const strength of [meanSquare(l), (meanSquare(l - 1) + meanSquare(l + 1)) / 2]) {
      if (!(strength > allowed)) continue;
      modes += 2 * l + 1;
      solves += ((2 * l + 1) * (overhead + Math.log(strength / allowed) / 2)) / whole;
    }
  }
  return { modes, solves };
}

// Where an open distribution may be cut depends on what is asked of it.

import { radians } from '../math/rotation';
import type { Channels } from './channels';
import type { Sizes, Weight } from './sizes';

/** A particle at one wavelength, as far as its size matters. */
export interface Optics {
  /** In the host. */
  readonly k: number;
  /** The size parameter from which the efficiencies stop growing. */
  readonly saturation: number;
}

/** Efficiencies level off once the phase shift across the particle, 2x|m − 1|, is about 4. */
export const saturationOf = (contrast: number): number => Math.max(1, 2 / Math.max(contrast, 1e-6));

/** Scattering grows as r⁶, then r⁴, then r²; the forward peak stays at r⁴ while an angle lies inside it. */
function steepest({ k, saturation }: Optics, { angles }: Channels): Weight {
  const nearest = angles.reduce((least, angle) => Math.min(least, angle, 360 - angle), 180);
  const level = Math.max(saturation, 2 / radians(nearest));
  return (radius) => {
    const square = (k * radius) ** 2;
    return square ** 3 / ((1 + square) * (1 + square / level ** 2));
  };
}

/** Absorption grows as r³, then r². */
const flattest =
  ({ k }: Optics): Weight =>
  (radius) =>
    radius ** 3 / (0.3 + k * radius);

/** The radii outside which the continua hold about `share` of any quantity, on each side. */
export function radiusRange(
  sizes: Sizes,
  optics: Optics,
  channels: Channels,
  share: number,
): [number, number] {
  return [sizes.cut('below', flattest(optics), share), sizes.cut('above', steepest(optics, channels), share)];
}

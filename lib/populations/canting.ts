// Particles whose z axis leans from the vertical, seen by a beam that rises at some elevation.

import { gaussLegendre } from '../math/quadrature';
import { degrees, type EulerAngles, type Frame, laboratoryFrame, radians } from '../math/rotation';
import { combine } from '../math/vector';

/** In degrees. */
export interface Canting {
  /** σ of the density exp(−β²/2σ²)·sin β. */
  readonly canting: number;
  readonly elevation: number;
}

export interface WeightedOrientations {
  readonly orientations: EulerAngles[];
  /** They sum to 1. */
  readonly weights: number[];
}

/** Beyond so many σ lie 3e-7 of the particles. */
const REACH = 5.5;

/** Steps round a circle for a particle with k·(greatest radius) = `size`: its backscatter has harmonics to 4·size + 4. */
const turnsFor = (size: number): number => Math.ceil(4 * size) + 6;

const widestLean = (canting: number): number => Math.min(Math.PI, REACH * radians(canting));

const leansFor = (size: number, canting: number): number =>
  canting === 0 ? 1 : 9 + Math.ceil((turnsFor(size) * widestLean(canting)) / Math.PI / 2);

/** At least as many as `cantedOrientations` gives. */
export const cantedCount = (size: number, { canting }: Canting): number =>
  canting === 0 ? turnsFor(size) : leansFor(size, canting) * turnsFor(size) ** 2;

function eulerAngles({ x, y, z }: Frame): EulerAngles {
  const sine = Math.hypot(z[0], z[1]);
  const beta = degrees(Math.atan2(sine, z[2]));
  // Along the beam only the sum or the difference of the other two angles matters.
  if (sine < 1e-8) return [0, beta, degrees(Math.atan2(y[0], y[1]))];
  return [degrees(Math.atan2(y[2], x[2])), beta, degrees(Math.atan2(z[1], -z[0]))];
}

/** Ry(90° − elevation)·Rz(ψ)·Ry(β)·Rz(γ) */
function seenFrom(elevation: number, own: EulerAngles): EulerAngles {
  const { x, y, z } = laboratoryFrame(own);
  const [cosine, sine] = [Math.sin(radians(elevation)), Math.cos(radians(elevation))];
  return eulerAngles({ x: combine(cosine, x, sine, z), y, z: combine(-sine, x, cosine, z) });
}

/** A rule over the orientations: Gauss's in β across the peak, and even steps in ψ and in ψ + γ. */
export function cantedOrientations(size: number, { canting, elevation }: Canting): WeightedOrientations {
  const turns = turnsFor(size);
  const leans = gaussLegendre(leansFor(size, canting));
  const orientations: EulerAngles[] = [];
  const weights: number[] = [];
  leans.nodes.forEach((node, ring) => {
    const beta = (widestLean(canting) * (node + 1)) / 2;
    const density = canting === 0 ? 1 : Math.exp(-((beta / radians(canting)) ** 2) / 2) * Math.sin(beta);
    // At a fixed ψ + γ, a particle that leans little hardly moves with ψ.
    const azimuths =
      canting === 0 ? 1 : Math.min(turns, 4 + Math.ceil(turns * Math.sin(Math.min(beta, Math.PI / 2))));
    for (let i = 0; i < azimuths * turns; i++) {
      const psi = (360 * Math.floor(i / turns)) / azimuths;
      orientations.push(seenFrom(elevation, [psi, degrees(beta), (360 * (i % turns)) / turns - psi]));
      weights.push((leans.weights[ring] * density) / azimuths);
    }
  });
  const sum = weights.reduce((total, weight) => total + weight);
  return { orientations, weights: weights.map((weight) => weight / sum) };
}

import { TooLargeError } from '../errors';
import type { Spectrum } from '../kernels/dipoles';
import { abs, abs2, type Complex, complex, mul, polar, powerOfI, scale, setEntry } from '../math/complex';
import { gaussLegendre } from '../math/quadrature';
import type { Mode } from './modes';

/** An x-polarised beam along +z. The waist is in units of 1/k. */
export interface Profile {
  readonly mode: Mode;
  readonly waist: number;
  readonly amplitude: Complex;
  /** The sine of the steepest plane wave's angle to the axis. */
  readonly aperture: number;
}

interface Wave {
  /** The unit wave vector. */
  readonly q: readonly [number, number, number];
  /** Ex per unit area of (qx, qy). */
  readonly strength: Complex;
}

const PANEL = gaussLegendre(32);
/** Radians of phase, from its middle to its end, that one panel integrates to rounding. */
const PHASE_PER_PANEL = 24;
/** Bounds the seconds spent on the Fourier series of all cones. */
const MOST_FOURIER_TERMS = 2e7;

/** Nodes and weights in the polar angle, for a field `radius` from the axis and `depth` from the focal plane. */
function cones({ mode, waist, aperture }: Profile, radius: number, depth: number): [number, number][] {
  // Beyond this the spectrum is below 1e-17 of its peak.
  const sine = Math.min(aperture, (Math.SQRT2 * Math.hypot(Math.sqrt(2 * mode.order + 1) + 2, 9)) / waist);
  const widest = Math.asin(sine);
  const phase = ((radius + depth * sine) * widest) / 2 + 3 * sine * waist + 2 * mode.order;
  const panels = Math.ceil(phase / PHASE_PER_PANEL);
  if (panels * PANEL.nodes.length * (2 * mode.order + 5) ** 2 > MOST_FOURIER_TERMS) {
    const distance = Math.hypot(radius, depth) / (2 * Math.PI);
    throw new TooLargeError(
      `A point lies ${distance.toPrecision(3)} wavelengths from the beam's focus, too far for its spectrum to ` +
        `be summed. Check the unit of length, or set paraxial.`,
    );
  }
  const half = widest / (2 * panels);
  return Array.from({ length: panels }).flatMap((_, panel) =>
    Array.from(PANEL.nodes, (node, i): [number, number] => [
      half * (2 * panel + 1 + node),
      half * PANEL.weights[i],
    ]),
  );
}

/** `count` evenly spaced plane waves of one cone. */
function wavesOn({ mode, waist, amplitude }: Profile, angle: number, count: number): Wave[] {
  const sine = Math.sin(angle);
  const gaussian = (waist ** 2 / (4 * Math.PI)) * Math.exp(-((waist * sine) ** 2) / 4);
  const factor = scale(mul(amplitude, powerOfI(-mode.order)), gaussian);
  return Array.from({ length: count }, (_, step) => {
    const { re: qx, im: qy } = polar(sine, (2 * Math.PI * step) / count);
    const [profile] = mode.at((waist * qx) / Math.SQRT2, (waist * qy) / Math.SQRT2);
    return { q: [qx, qy, Math.cos(angle)], strength: mul(factor, profile) };
  });
}

/** The beam's plane waves, sampled finely enough for `points`, which are taken from the focus. */
export function spectrumFor(profile: Profile, points: Float64Array): Spectrum {
  let [radius, depth] = [0, 0];
  for (let i = 0; i < points.length; i += 3) {
    radius = Math.max(radius, Math.hypot(points[i], points[i + 1]));
    depth = Math.max(depth, Math.abs(points[i + 2]));
  }
  const rule = cones(profile, radius, depth);
  // H is the mode's polynomial times a quadratic in q, so this many samples give its series exactly.
  const order = profile.mode.order + 2;
  const count = 2 * order + 1;
  const roots = Array.from({ length: count }, (_, step) => polar(1, (-2 * Math.PI * step) / count));
  const harmonics = new Float64Array(2 * rule.length * 6 * count);
  rule.forEach(([angle, weight], cone) => {
    const waves = wavesOn(profile, angle, count);
    // E and q×E, times the cos θ of the area element.
    const shapes = waves.map(({ q: [x, y, z] }) => [z, 0, -x, -x * y, 1 - y * y, -y * z]);
    const noise = 1e-15 * waves.reduce((sum, { strength }) => sum + abs(strength), 0);
    for (let l = -order; l <= order; l++) {
      const terms = waves.map(({ strength }, step) => mul(strength, roots[((l + count) * step) % count]));
      for (let component = 0; component < 6; component++) {
        let [re, im] = [0, 0];
        terms.forEach((term, step) => {
          re += term.re * shapes[step][component];
          im += term.im * shapes[step][component];
        });
        // Most harmonics vanish, and the kernel skips exact zeros.
        if (Math.hypot(re, im) <= noise) continue;
        const value = scale(complex(re, im), (2 * Math.PI * weight * Math.sin(angle)) / count);
        setEntry(harmonics, (cone * 6 + component) * count + l + order, value);
      }
    }
  });
  return { angles: Float64Array.from(rule, ([angle]) => angle), harmonics, order };
}

/** ∬Re(E×H*)·dS over a plane across the beam, by Parseval's theorem. */
export function exactFlux(profile: Profile): number {
  const count = 2 * profile.mode.order + 3;
  let sum = 0;
  for (const [angle, weight] of cones(profile, 0, 0)) {
    for (const { q, strength } of wavesOn(profile, angle, count)) {
      sum += weight * Math.sin(angle) * abs2(strength) * (1 - q[1] ** 2);
    }
  }
  return ((2 * Math.PI) ** 3 * sum) / count;
}

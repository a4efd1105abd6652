// The incident wave, and what a bare substrate makes of it.

import { finite, show, within } from '../../checks';
import { InputError } from '../../errors';
import { type MaterialInput, resolveAxes } from '../../materials/material';
import { add, type Complex, complex, div, exp, I, mul, ONE, scale, sqrt, sub } from '../../math/complex';
import { radians } from '../../math/rotation';
import type { Vector3 } from '../../math/vector';
import type { IncidentWave } from '../../tmatrix/pose';
import { isUniform } from '../equations/composition';
import type { Problem } from '../problem';
import { acrossOf, isChain, type Pair, type Repeat } from './repeat';

export interface LightOptions {
  readonly incidence?: Pair;
  readonly substrate?: MaterialInput | 'perfect';
  readonly gap?: number;
}

export interface Substrate {
  /** Relative to the host. A perfect conductor has none. */
  readonly permittivity?: Complex;
  /** The real relative index with which waves travel in it, unless it is opaque. */
  readonly clearIndex?: number;
  readonly gap: number;
}

export interface Light {
  /** In the host. */
  readonly k: number;
  readonly incidence: Pair;
  readonly direction: Vector3;
  /** The index of the medium that it comes from, relative to the host. */
  readonly index: number;
  /** The part of its wave vector along the lattice. */
  readonly bloch: Pair;
  readonly substrate?: Substrate;
  readonly warnings: readonly string[];
}

/** Tables give even glass some absorption, so a substrate is clear up to this Im m over Re m. */
const CLEAR = 0.01;
/** The least sine of the angle between the light and the lattice. */
const LEAST_SLANT = 1e-5;

function checkedSubstrate({ substrate, gap }: LightOptions, problem: Problem, warnings: string[]) {
  if (substrate === undefined) {
    if (gap === undefined) return undefined;
    throw new InputError('gap is the distance to a substrate. Give a substrate too.');
  }
  const checkedGap = finite('gap', gap ?? 0);
  if (checkedGap < 0) throw new InputError(`gap must not be negative, got ${checkedGap}.`);
  if (substrate === 'perfect') return { gap: checkedGap };
  const axes = resolveAxes(substrate, problem.wavelength, (text) => warnings.push(text));
  if (!isUniform([axes])) throw new InputError('A substrate must be isotropic. Give it one index.');
  const m = scale(axes[0], 1 / problem.medium);
  return { permittivity: mul(m, m), clearIndex: m.im < CLEAR * m.re ? m.re : undefined, gap: checkedGap };
}

/** Exactly 0 at the multiples of 180°, so that normal incidence keeps its symmetry. */
const sine = (angle: number): number => (angle % 180 === 0 ? 0 : Math.sin(radians(angle)));

export function checkedLight(options: LightOptions, problem: Problem, repeat: Repeat): Light {
  const warnings: string[] = [];
  const substrate: Substrate | undefined = checkedSubstrate(options, problem, warnings);
  if (substrate && isChain(repeat))
    throw new InputError('A substrate needs an array with two periods; a chain cannot have one.');
  const given = options.incidence ?? [substrate ? 180 : 0, 0];
  if (!Array.isArray(given) || given.length !== 2)
    throw new InputError(`incidence must be two angles in degrees, [theta, phi]; got ${show(given)}.`);
  const [theta, phi] = [within('theta of incidence', given[0], 0, 180), finite('phi of incidence', given[1])];
  const direction = [sine(theta) * sine(phi + 90), sine(theta) * sine(phi), sine(theta + 90)] as const;
  if (Math.hypot(isChain(repeat) ? direction[1] : 0, direction[2]) < LEAST_SLANT) {
    throw new InputError(
      `The light at incidence ${theta},${phi} grazes the lattice: it runs ` +
        `${isChain(repeat) ? 'along the chain' : 'in the plane of the array'}. Tilt it.`,
    );
  }
  const index = substrate && theta < 90 ? substrate.clearIndex : 1;
  if (index === undefined)
    throw new InputError('Light cannot come from inside an opaque substrate. Give a theta above 90.');
  const k = problem.k * index;
  const bloch = [k * direction[0], isChain(repeat) ? 0 : k * direction[1]] as const;
  return { k: problem.k, incidence: [theta, phi], direction, index, bloch, substrate, warnings };
}

export type Field = readonly [Complex, Complex, Complex];

/** The azimuth of a wave in radians. One along z takes that of the incident light. */
export const azimuthOf = ({ k, incidence }: Light, q: Pair): number =>
  Math.hypot(...q) < 1e-9 * k ? radians(incidence[1]) : Math.atan2(q[1], q[0]);

/** The unit vectors p and s of the wave (q, kz) in the host. That of p is complex for an evanescent wave. */
export function basisOf(light: Light, q: Pair, kz: Complex): [Field, Field] {
  const azimuth = azimuthOf(light, q);
  const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
  return [
    [scale(kz, cos / light.k), scale(kz, sin / light.k), complex(-Math.hypot(...q) / light.k)],
    [complex(-sin), complex(cos), complex(0)],
  ];
}

/** p and s as the polarizabilities see them. */
export function nominalWaves(light: Light): IncidentWave[] {
  const { direction, k } = light;
  return basisOf(light, [k * direction[0], k * direction[1]], complex(k * direction[2])).map((field) => ({
    direction,
    field,
    coefficients: new Float64Array(),
  }));
}

interface Side {
  readonly permittivity: Complex;
  readonly kz: Complex;
}

export const phaseOver = (kz: Complex, distance: number): Complex => exp(mul(I, scale(kz, distance)));

/** For p and for s. Amplitudes are those of waves that are continued to the origin. */
export interface Fresnel {
  readonly reflected: readonly Complex[];
  readonly transmitted: readonly Complex[];
}

/** What the surface, `depth` below the origin, does to a wave that meets it from above or from below. */
export function fresnel(light: Light, q: Pair, depth: number, from: 'above' | 'below'): Fresnel {
  const { k, substrate: { permittivity, clearIndex = 1 } = {} } = light;
  const host: Side = { permittivity: ONE, kz: acrossOf(q, k) };
  const inside = (epsilon: Complex): Side => {
    const square = add(mul(host.kz, host.kz), scale(sub(epsilon, ONE), k * k));
    return { permittivity: epsilon, kz: sqrt(complex(square.re, Math.abs(square.im))) };
  };
  const ratio = (a: Complex, b: Complex): Complex => div(sub(a, b), add(a, b));
  const reflection = (near: Side, far: Side): Complex[] => [
    ratio(mul(far.permittivity, near.kz), mul(near.permittivity, far.kz)),
    ratio(near.kz, far.kz),
  ];
  const clear = inside(complex(clearIndex ** 2));
  const [near, far, path] = from === 'above' ? [host, clear, depth] : [clear, host, -depth];
  const ofClear = reflection(near, far);
  const ofWhole = permittivity ? reflection(host, inside(permittivity)) : [ONE, complex(-1)];
  const indexRatio = from === 'above' ? 1 / clearIndex : clearIndex;
  return {
    reflected: (from === 'above' ? ofWhole : ofClear).map((r) => mul(r, phaseOver(near.kz, 2 * path))),
    transmitted: ofClear.map((r, wave) =>
      mul(scale(add(ONE, r), wave === 0 ? indexRatio : 1), phaseOver(sub(near.kz, far.kz), path)),
    ),
  };
}

export interface PlaneWave {
  readonly q: Pair;
  readonly kz: Complex;
  /** At the origin. */
  readonly field: Field;
}

/** The waves in the host when the particles are away, for p (0) or s (1). */
export function backgroundWaves(light: Light, wave: number, depth: number): PlaneWave[] {
  const { k, index, direction, substrate } = light;
  const q = [k * index * direction[0], k * index * direction[1]] as const;
  const made = (kz: Complex, amplitude: Complex): PlaneWave => {
    const [x, y, z] = basisOf(light, q, kz)[wave].map((part) => mul(part, amplitude));
    return { q, kz, field: [x, y, z] };
  };
  const incident = made(complex(k * direction[2]), ONE);
  if (!substrate) return [incident];
  if (direction[2] > 0) return [made(acrossOf(q, k), fresnel(light, q, depth, 'below').transmitted[wave])];
  return [incident, made(acrossOf(q, k), fresnel(light, q, depth, 'above').reflected[wave])];
}

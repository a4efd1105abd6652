// The incident wave, and what a bare substrate makes of it.

import { finite, show, within } from '../../checks';
import { InputError } from '../../errors';
import { resolveAxes } from '../../materials/material';
import {
  add,
  type Complex,
  complex,
  div,
  exp,
  I,
  mul,
  ONE,
  scale,
  sqrt,
  sub,
  ZERO,
} from '../../math/complex';
import { radians } from '../../math/rotation';
import type { Vector3 } from '../../math/vector';
import type { IncidentWave } from '../../tmatrix/pose';
import { isUniform } from '../equations/composition';
import type { Problem } from '../problem';
import { acrossOf, isChain, type Pair, type Repeat } from './repeat';
import type { LightOptions } from './types';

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
}

/** Tables give even glass some absorption, so a substrate is clear up to this Im m over Re m. */
const CLEAR = 0.01;
/** The least sine of the angle between the light and the lattice. */
const LEAST_SLANT = 1e-5;

function checkedSubstrate(
  { substrate, gap }: LightOptions,
  problem: Problem,
  warnings: string[],
): Substrate | undefined {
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
  return { permittivity: mul(m, m), gap: checkedGap };
}

/** Exactly 0 at the multiples of 180°, so that normal incidence keeps its symmetry. */
const sine = (angle: number): number => (angle % 180 === 0 ? 0 : Math.sin(radians(angle)));

/** Of arguments that are known to be sound, but for the side from which the light comes. */
export function lightOf(
  k: number,
  incidence: Pair,
  repeat: Repeat,
  below?: Omit<Substrate, 'clearIndex'>,
): Light {
  const [theta, phi] = incidence;
  const direction = [sine(theta) * sine(phi + 90), sine(theta) * sine(phi), sine(theta + 90)] as const;
  const m = below?.permittivity && sqrt(below.permittivity);
  const substrate = below && { ...below, clearIndex: m && m.im < CLEAR * m.re ? m.re : undefined };
  const index = substrate && theta < 90 ? substrate.clearIndex : 1;
  if (index === undefined)
    throw new InputError('Light cannot come from inside an opaque substrate. Give a theta above 90.');
  const bloch = [k * index * direction[0], isChain(repeat) ? 0 : k * index * direction[1]] as const;
  return { k, incidence, direction, index, bloch, substrate };
}

export function checkedLight(
  options: LightOptions,
  problem: Problem,
  repeat: Repeat,
  warnings: string[],
): Light {
  const substrate = checkedSubstrate(options, problem, warnings);
  if (substrate && isChain(repeat))
    throw new InputError('A substrate needs an array with two periods; a chain cannot have one.');
  const given = options.incidence ?? [substrate ? 180 : 0, 0];
  if (!Array.isArray(given) || given.length !== 2)
    throw new InputError(`incidence must be two angles in degrees, [theta, phi]; got ${show(given)}.`);
  const [theta, phi] = [within('theta of incidence', given[0], 0, 180), finite('phi of incidence', given[1])];
  const light = lightOf(problem.k, [theta, phi], repeat, substrate);
  const { direction } = light;
  if (Math.hypot(isChain(repeat) ? direction[1] : 0, direction[2]) < LEAST_SLANT) {
    throw new InputError(
      `The light at incidence ${theta},${phi} grazes the lattice: it runs ` +
        `${isChain(repeat) ? 'along the chain' : 'in the plane of the array'}. Tilt it.`,
    );
  }
  return light;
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

/** The wavenumber across the lattice in a medium of this relative permittivity. */
export function acrossIn(permittivity: Complex, q: Pair, k: number): Complex {
  const inHost = acrossOf(q, k);
  const square = add(mul(inHost, inHost), scale(sub(permittivity, ONE), k * k));
  return sqrt(complex(square.re, Math.abs(square.im)));
}

/** The permittivity with which waves travel in a substrate. */
export const travelPermittivity = ({ permittivity = ONE, clearIndex }: Partial<Substrate> = {}): Complex =>
  clearIndex === undefined ? permittivity : complex(clearIndex ** 2);

export const phaseOver = (kz: Complex, distance: number): Complex => exp(mul(I, scale(kz, distance)));

/** For p and for s. Amplitudes are those of waves that are continued to the origin. */
export interface Fresnel {
  readonly reflected: readonly Complex[];
  readonly transmitted: readonly Complex[];
}

/** What the surface, `depth` below the origin, does to a wave that meets it from above or from below. */
export function fresnel(light: Light, q: Pair, depth: number, from: 'above' | 'below'): Fresnel {
  const { k, substrate: { permittivity } = {} } = light;
  const host: Side = { permittivity: ONE, kz: acrossOf(q, k) };
  const inside = (epsilon: Complex): Side => ({ permittivity: epsilon, kz: acrossIn(epsilon, q, k) });
  const ratio = (a: Complex, b: Complex): Complex => div(sub(a, b), add(a, b));
  const reflection = (near: Side, far: Side): Complex[] => [
    ratio(mul(far.permittivity, near.kz), mul(near.permittivity, far.kz)),
    ratio(near.kz, far.kz),
  ];
  const clear = inside(travelPermittivity(light.substrate));
  const [near, far, path] = from === 'above' ? [host, clear, depth] : [clear, host, -depth];
  const ofClear = reflection(near, far);
  const ofWhole = permittivity ? reflection(host, inside(permittivity)) : [ONE, complex(-1)];
  const indexRatio = div(sqrt(near.permittivity), sqrt(far.permittivity));
  return {
    reflected: (from === 'above' ? ofWhole : ofClear).map((r) => mul(r, phaseOver(near.kz, 2 * path))),
    transmitted: ofClear.map((r, wave) =>
      mul(mul(add(ONE, r), wave === 0 ? indexRatio : ONE), phaseOver(sub(near.kz, far.kz), path)),
    ),
  };
}

export interface PlaneWave {
  readonly q: Pair;
  readonly kz: Complex;
  /** At the origin. */
  readonly field: Field;
}

/** From its p and s, in a medium of this relative index. */
export function planeWaveOf(
  light: Light,
  q: Pair,
  kz: Complex,
  amplitudes: readonly Complex[],
  index = ONE,
): PlaneWave {
  const [p, s] = basisOf(light, q, kz);
  const along = (axis: number): Complex =>
    add(mul(p[axis], div(amplitudes[0], index)), mul(s[axis], amplitudes[1]));
  return { q, kz, field: [along(0), along(1), along(2)] };
}

/** The waves in the host when the particles are away, for p (0) or s (1). */
export function backgroundWaves(light: Light, wave: number, depth: number): PlaneWave[] {
  const { k, index, direction, substrate } = light;
  const q = [k * index * direction[0], k * index * direction[1]] as const;
  const made = (kz: Complex, amplitude: Complex): PlaneWave =>
    planeWaveOf(light, q, kz, wave === 0 ? [amplitude, ZERO] : [ZERO, amplitude]);
  const incident = made(complex(k * direction[2]), ONE);
  if (!substrate) return [incident];
  if (direction[2] > 0) return [made(acrossOf(q, k), fresnel(light, q, depth, 'below').transmitted[wave])];
  return [incident, made(acrossOf(q, k), fresnel(light, q, depth, 'above').reflected[wave])];
}

// Only extensive quantities add. A particle is a vector of them, and a population is the sum of such vectors.

import type { ErrorEstimate } from '../dda/types';

/** Where each quantity stands in a vector. The Mueller matrices and the expansion follow. */
export const AT = {
  // These grow as the extinction does.
  cExt: 0,
  extinctionH: 1,
  extinctionV: 2,
  /** The extinction of the particles that the theory wants to count apart. */
  flagged: 3,
  cExtError: 4,
  // These grow as the absorption does.
  cAbs: 5,
  cAbsError: 6,
  // These grow as the volume does.
  volume: 7,
  mass: 8,
  /** Re(f_hh − f_vv) and |f_hh| straight ahead. */
  phaseLag: 9,
  forward: 10,
  // These, and all that follow, grow as the scattering does.
  cSca: 11,
  /** g·cSca */
  moment: 12,
  /** k² times |f_hh|², |f_vv|², |f_vh|², |f_hv|² and f_hh*·f_vv at 180°. */
  hh: 13,
  vv: 14,
  vh: 15,
  hv: 16,
  crossRe: 17,
  crossIm: 18,
  cScaError: 19,
  momentError: 20,
  backscatterError: 21,
} as const;

export const MATRICES_AT = 22;

/** The lists that `expansion.ts` projects on. */
export const SERIES_COUNT = 10;

/** A quantity whose error is estimated. */
export interface Watched {
  readonly at: number;
  readonly name: string;
  /** What its error is relative to. */
  scale(sums: Float64Array): number;
}

/** The first so many watched quantities are the cross sections and g. */
export const ESSENTIALS = 4;

const relative = (name: string, at: number, to = at): Watched => ({ name, at, scale: (sums) => sums[to] });

/** What the vectors of one job hold. */
export class Channels {
  readonly expansionAt: number;
  readonly length: number;
  readonly watched: readonly Watched[];

  constructor(
    /** In degrees. */
    readonly angles: readonly number[],
    /** Of each Mueller matrix: all, or S11, S12, S33 and S34 where it has a sphere's form. */
    readonly elements: 4 | 16,
    /** The highest degree of the expansion, or −1. */
    readonly degree: number,
    /** Which of the quantities at 180° are reported. */
    readonly sees: { readonly lidar: boolean; readonly radar: boolean },
  ) {
    this.expansionAt = MATRICES_AT + elements * angles.length;
    this.length = this.expansionAt + SERIES_COUNT * (degree + 1);
    // Kdp is 0 for round particles, so its error is judged against a least anisotropy.
    const kdp: Watched = {
      name: 'kdp',
      at: AT.phaseLag,
      scale: (sums) => Math.abs(sums[AT.phaseLag]) + 0.01 * sums[AT.forward],
    };
    this.watched = [
      relative('extinction', AT.cExt),
      relative('absorption', AT.cAbs),
      relative('scattering', AT.cSca),
      relative('g', AT.moment, AT.cSca),
      ...(sees.lidar || sees.radar
        ? [
            relative('backscatter', AT.hh),
            relative('backscatter', AT.vv),
            relative('backscatter', AT.vh, AT.hh),
          ]
        : []),
      ...(sees.radar ? [kdp] : []),
      ...angles.map((_, i) => relative('the phase function', MATRICES_AT + elements * i)),
      ...Array.from({ length: degree + 1 }, (_, l) =>
        relative('the expansion', this.expansionAt + l, this.expansionAt),
      ),
    ];
  }

  /** One over the scale of each watched quantity, or 0 where there is none of it. */
  inverseScales(sums: Float64Array): Float64Array {
    return Float64Array.from(this.watched, ({ scale }) => (scale(sums) > 0 ? 1 / scale(sums) : 0));
  }
}

/** The sum over a population, or a part of one, per cm³. */
export interface Integral {
  readonly sums: Float64Array;
  /** The absolute error of each watched quantity. */
  readonly errors: Float64Array;
  readonly nodes: number;
  readonly min: number;
  readonly max: number;
}

export function addScaled(sums: Float64Array, values: Float64Array, weight: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += weight * values[i];
}

export const joined = (parts: readonly Integral[]): Integral =>
  parts.reduce((all, part) => ({
    sums: all.sums.map((sum, i) => sum + part.sums[i]),
    errors: all.errors.map((error, i) => error + part.errors[i]),
    nodes: all.nodes + part.nodes,
    min: Math.min(all.min, part.min),
    max: Math.max(all.max, part.max),
  }));

/** The elements of a whole Mueller matrix, row by row, from S11, S12, S33 and S34 at `at`. */
function wholeMatrix(four: Float64Array, at: number): number[] {
  const [s11, s12, s33, s34] = four.subarray(at, at + 4);
  return [s11, s12, 0, 0, s12, s11, 0, 0, 0, 0, s33, s34, 0, 0, -s34, s33];
}

/** Enters matrices of a sphere's form, one for each of the job's angles. */
export function enterSphereMatrices(values: Float64Array, channels: Channels, four: Float64Array): void {
  if (channels.elements === 4) return values.set(four, MATRICES_AT);
  channels.angles.forEach((_, i) => values.set(wholeMatrix(four, 4 * i), MATRICES_AT + 16 * i));
}

/** Enters the cross sections of a particle, which are the same for both polarisations until told otherwise. */
export function enterSections(
  values: Float64Array,
  cAbs: number,
  cSca: number,
  g: number,
  cExt = cAbs + cSca,
): void {
  values[AT.cExt] = values[AT.extinctionH] = values[AT.extinctionV] = cExt;
  values[AT.cAbs] = cAbs;
  values[AT.cSca] = cSca;
  values[AT.moment] = g * cSca;
}

/** Enters S11 at 180° of a particle that does not depolarise. */
export function enterSphereBackscatter(values: Float64Array, s11: number): void {
  values[AT.hh] = values[AT.vv] = s11;
  values[AT.crossRe] = -s11;
}

/** Enters a whole Mueller matrix at 180°; Bohren and Huffman's 3.16, inverted. */
export function enterBackscatter(values: Float64Array, s: readonly number[]): void {
  values[AT.hh] = (s[0] - s[1] - s[4] + s[5]) / 2;
  values[AT.vv] = (s[0] + s[1] + s[4] + s[5]) / 2;
  values[AT.vh] = (s[0] - s[1] + s[4] - s[5]) / 2;
  values[AT.hv] = (s[0] + s[1] - s[4] - s[5]) / 2;
  values[AT.crossRe] = (s[10] + s[15]) / 2;
  values[AT.crossIm] = (s[11] - s[14]) / 2;
}

/** S11 at 180°. */
export const backscatterOf = (sums: Float64Array): number =>
  (sums[AT.hh] + sums[AT.vv] + sums[AT.vh] + sums[AT.hv]) / 2;

/** Enters the errors of the quantities that are already in `values`. Over a population they add with one sign. */
export function enterLatticeError(values: Float64Array, error?: ErrorEstimate): void {
  const { cExt = 0, cAbs = 0, cSca = 0, g = 0, backscatter = 0 } = error ?? {};
  values[AT.cExtError] = cExt * values[AT.cExt];
  values[AT.cAbsError] = cAbs * Math.abs(values[AT.cAbs]);
  values[AT.cScaError] = cSca * values[AT.cSca];
  values[AT.momentError] = g * values[AT.cSca];
  values[AT.backscatterError] = backscatter * backscatterOf(values);
}

/** Where F11, F12, F22, F33, F34 and F44 stand in a matrix of so many elements. */
export const SIX_ELEMENTS = { 4: [0, 1, 0, 2, 3, 2], 16: [0, 1, 5, 10, 11, 15] } as const;

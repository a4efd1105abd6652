// From the sums over a population to the ratios that users want.

import { sphereVolume } from '../geometry/bounds';
import { significant } from '../math/numbers';
import { degrees } from '../math/rotation';
import { muellerLists } from '../mie/series';
import { AT, backscatterOf, type Channels, type Integral, MATRICES_AT, SIX_ELEMENTS } from './channels';
import { coefficientsOf } from './expansion';
import { type Request, wavenumber } from './request';
import type { MeanSphereMatrix, PhaseMatrix, PopulationResult, RadarQuantities } from './types';

/** µm² per cm³, in km⁻¹. */
const PER_KM = 1e-3;
const DECIBELS_PER_NEPER = 10 / Math.LN10;

const quotient = (above: number, below: number): number => (below > 0 ? above / below : 0);
const decibels = (ratio: number): number | null => (ratio > 0 ? 10 * Math.log10(ratio) : null);
export const percent = (share: number): string => `${significant(100 * share, 2)}%`;

function radarOf(sums: Float64Array, number: number, k: number, factor: number): RadarQuantities {
  const wavelength = (2 * Math.PI) / k;
  const [h, v] = [AT.hh, AT.vv].map((at) => (4 * Math.PI * sums[at]) / k ** 2);
  const [zh, zv] = [h, v].map((sigma) => (1e-12 * wavelength ** 4 * sigma) / (Math.PI ** 5 * factor));
  const cross = Math.hypot(sums[AT.crossRe], sums[AT.crossIm]);
  return {
    ...{ sigmaH: h / number, sigmaV: v / number, zh, zv },
    zdr: decibels(quotient(h, v)),
    ldr: decibels(quotient(sums[AT.vh], sums[AT.hh])),
    rhoHv: Math.min(1, quotient(cross, Math.sqrt(sums[AT.hh]) * Math.sqrt(sums[AT.vv]))),
    kdp: PER_KM * degrees(wavelength * sums[AT.phaseLag]),
    attenuationH: PER_KM * DECIBELS_PER_NEPER * sums[AT.extinctionH],
    attenuationV: PER_KM * DECIBELS_PER_NEPER * sums[AT.extinctionV],
  };
}

function phaseMatrixOf(sums: Float64Array, { angles, elements }: Channels, k: number): PhaseMatrix {
  const factor = quotient(4 * Math.PI, k * k * sums[AT.cSca]);
  const [f11, f12, f22, f33, f34, f44] = SIX_ELEMENTS[elements].map((element) =>
    angles.map((_, i) => factor * sums[MATRICES_AT + elements * i + element]),
  );
  return { f11, f12, f22, f33, f34, f44 };
}

/** The mean Mueller matrices, one after the other. */
export const meanMatrices = ({ channels, moments }: Request, sums: Float64Array): Float64Array =>
  sums.subarray(MATRICES_AT, channels.expansionAt).map((sum) => sum / moments[0]);

export const meanSphereMatrix = (request: Request, sums: Float64Array): MeanSphereMatrix =>
  request.channels.angles.length > 0 ? muellerLists(meanMatrices(request, sums)) : {};

/** The largest relative error of the size integral under each name. */
function sizeErrors({ sums, errors }: Integral, channels: Channels): Map<string, number> {
  const inverse = channels.inverseScales(sums);
  const worst = new Map<string, number>();
  channels.watched.forEach(({ name }, i) =>
    worst.set(name, Math.max(worst.get(name) ?? 0, errors[i] * inverse[i])),
  );
  return worst;
}

function shortfall(
  errors: Map<string, number>,
  tolerance: number,
  wavelength: number,
  cure: string,
): string[] {
  const start = `At ${significant(wavelength, 6)} µm the size integral misses its tolerance of ${tolerance}`;
  // Scattering and g go with the extinction, and need no warning of their own unless they alone miss.
  const hasCompany = (name: string): boolean =>
    ['scattering', 'g'].includes(name) && (errors.get('extinction') ?? 0) > tolerance;
  return [...errors]
    .filter(([name, error]) => error > tolerance && !hasCompany(name))
    .map(([name, error]) => `${start}: ${name} may be off by ${error.toExponential(1)}. ${cure}`);
}

/** One wavelength of a population. */
export interface Outcome {
  readonly wavelength: number;
  readonly integral: Integral;
  /** The mean over the particles' volume, in g/cm³. */
  readonly density?: number;
  readonly warnings: readonly string[];
  /** What to do if the integral missed its tolerance. */
  readonly cure: string;
}

export function populationResult(request: Request, outcome: Outcome): PopulationResult {
  const { medium, channels, tolerance } = request;
  const { wavelength, integral, density } = outcome;
  const { sums, nodes, min, max } = integral;
  const [number, , squares, cubes, fourths] = request.moments;
  const k = wavenumber(wavelength, medium);
  const [ext, abs, sca] = [sums[AT.cExt], sums[AT.cAbs], sums[AT.cSca]];
  const [area, volume] = [Math.PI * squares, sphereVolume(1) * cubes];
  const errors = sizeErrors(integral, channels);
  const total = (name: string, at: number, scale: number): number =>
    (errors.get(name) ?? 0) + quotient(sums[at], scale);
  const back = backscatterOf(sums);
  const coefficients = channels.degree < 0 ? undefined : coefficientsOf(sums, channels);
  const { angles, sees } = channels;
  return {
    ...{ radius: Math.sqrt(squares / number), wavelength, medium },
    ...{ cExt: ext / number, cAbs: abs / number, cSca: sca / number },
    ...{ qExt: ext / area, qAbs: abs / area, qSca: sca / area, g: quotient(sums[AT.moment], sca) },
    distribution: {
      number,
      effectiveRadius: cubes / squares,
      effectiveVariance: Math.max(0, (fourths / cubes) * (squares / cubes) - 1),
      meanVolume: volume / number,
      ...{ min, max, nodes, error: Math.max(...errors.values()) },
    },
    bulk: {
      albedo: Math.min(1, quotient(sca, ext)),
      ...{ extinction: PER_KM * ext, scattering: PER_KM * sca, absorption: PER_KM * abs },
      ...(density !== undefined && {
        massExtinction: ext / (density * volume),
        massScattering: sca / (density * volume),
        massAbsorption: abs / (density * volume),
      }),
    },
    ...(sees.lidar && {
      lidar: {
        backscatter: (PER_KM * back) / k ** 2,
        ratio: (ext * k ** 2) / back,
        linearDepolarization: Math.max(0, quotient(sums[AT.vh] + sums[AT.hv], sums[AT.hh] + sums[AT.vv])),
      },
    }),
    ...(sees.radar && { radar: radarOf(sums, number, k, request.radarFactor) }),
    ...(angles.length > 0 && { angles }),
    ...(angles.length > 0 && sees.lidar && { phaseMatrix: phaseMatrixOf(sums, channels, k) }),
    ...(coefficients && (request.legendre ? coefficients : { expansion: coefficients.expansion })),
    error: {
      cExt: total('extinction', AT.cExtError, ext),
      cAbs: total('absorption', AT.cAbsError, abs),
      cSca: total('scattering', AT.cScaError, sca),
      g: total('g', AT.momentError, sca),
      ...(errors.has('backscatter') && { backscatter: total('backscatter', AT.backscatterError, back) }),
    },
    warnings: [...new Set([...outcome.warnings, ...shortfall(errors, tolerance, wavelength, outcome.cure)])],
  };
}

import { knownOptions, oneOf, positive } from '../checks';
import { InputError, TooLargeError } from '../errors';
import { threadCount, throwIfAborted, WORK_OPTIONS } from '../kernels/work';
import { scatteringAngles } from '../math/angles';
import { abs, add, type Complex, complex, div, mul, ONE, scale, sqrt, sub } from '../math/complex';
import type { CrossSections, Efficiencies } from '../math/cross-sections';
import { mieCoefficients } from '../mie/coefficients';
import { mie, sizeParameter } from '../mie/mie';
import { muellerLists } from '../mie/series';
import { angleGrid } from './angle-grid';
import { CUTOFFS, overlapEfficiency, pairDistribution } from './correlation';
import { fractalLaw } from './fractal-law';
import { type MeanField, meanField } from './mean-field';
import { Pattern } from './pattern';
import type { MmfOptions, MmfResult } from './types';

export const AGGREGATE_OPTIONS = ['monomers', 'particle', 'fractalDimension', 'prefactor', 'cutoff'] as const;
const OPTIONS = [...AGGREGATE_OPTIONS, 'monomerRadius', 'radius', 'wavelength', 'index', 'medium', 'angles'];

/** The work grows as the cube of the monomer's size parameter. */
const LARGEST_MONOMER = 500;
const LARGEST_EXTENT = 1e20;
/** Below this order a second thread costs more to wake than it saves. */
const THREADED_ORDER = 100;
/** The mean field has a term in 1/(dimension − 1) from pairs closer than real monomers can be. */
const LOWEST_RELIABLE_DIMENSION = 1.1;

function monomerRadiusOf({ monomerRadius, radius, particle }: MmfOptions, monomers: number): number {
  const whole = radius ?? (monomerRadius === undefined ? particle?.radius : undefined);
  if ((whole === undefined) === (monomerRadius === undefined)) {
    throw new InputError('Give the size once: as the monomer radius, or as the equal-volume radius.');
  }
  return whole === undefined
    ? positive('monomerRadius', monomerRadius)
    : positive('radius', whole) / Math.cbrt(monomers);
}

/** Tazaki and Tanaka's (2018) criterion. The aggregate counts as a Maxwell Garnett sphere, `extent` monomer radii. */
function phaseShiftOf(index: Complex, size: number, monomers: number, extent: number): number {
  const filling = Math.min(1, monomers / extent ** 3);
  const permittivity = mul(index, index);
  const excess = scale(sub(permittivity, ONE), filling);
  const mixed = sqrt(add(ONE, div(scale(excess, 3), sub(add(permittivity, complex(2)), excess))));
  return 2 * size * Math.max(abs(sub(index, ONE)), extent * abs(sub(mixed, ONE)));
}

function validityWarnings(dimension: number, phaseShift: number, gyrationOverRadius: number): string[] {
  const warnings = [];
  if (phaseShift > 1) {
    warnings.push(
      `The phase shift is ${phaseShift.toPrecision(3)}; above 1 MMF is out of its range, g most of all. ` +
        `Check against dda.`,
    );
  }
  if (dimension < LOWEST_RELIABLE_DIMENSION) {
    warnings.push(
      `The mean field diverges as the fractal dimension nears 1; at ${dimension} check against dda.`,
    );
  }
  if (gyrationOverRadius < 0.75) {
    warnings.push('This fractal dimension and prefactor make the aggregate denser than a solid sphere.');
  }
  return warnings;
}

/** The result of `mmf` without angles, and the pattern that gives any of them. */
export async function solveAggregate(options: MmfOptions): Promise<[MmfResult, Pattern]> {
  const { wavelength, medium = 1, signal } = options;
  const { monomers, fractalDimension, prefactor, warnings } = fractalLaw(options);
  const cutoff = oneOf('cutoff', options.cutoff ?? 'fractal', CUTOFFS);
  const threads = threadCount(options.threads);
  const monomerRadius = monomerRadiusOf(options, monomers);
  const size = sizeParameter(monomerRadius, wavelength, medium);
  if (monomers > 1 && size > LARGEST_MONOMER) {
    throw new TooLargeError(
      `The monomers' size parameter is ${size.toPrecision(3)}, and MMF takes up to ${LARGEST_MONOMER}. ` +
        `Check that radius and wavelength are in the same unit.`,
    );
  }
  const extent = (monomers / prefactor) ** (1 / fractalDimension);
  if (extent > LARGEST_EXTENT || extent < 1 / LARGEST_EXTENT) {
    throw new InputError(`prefactor ${prefactor} is not physical; real aggregates have 0.3 to 3.`);
  }
  const sphere = mie({ radius: monomerRadius, wavelength, medium, index: options.index });
  const { index } = sphere;
  if (index === 'pec') throw new InputError("MMF needs a finite index, such as '1.5+0.01i'.");
  throwIfAborted(signal);

  const relativeIndex = scale(index, 1 / medium);
  const pairs = pairDistribution(fractalDimension, cutoff);
  const order = monomers > 1 ? Math.ceil(size + 4 * Math.cbrt(size) + 2) : undefined;
  const coefficients = mieCoefficients([{ sizeParameter: size, index: relativeIndex }], order);
  const unit = 2 * Math.PI * (monomerRadius / size) ** 2;
  let mft: CrossSections = sphere;
  let waves: Pick<MeanField, 'series' | 'intensity'> = {
    series: coefficients,
    intensity: sphere.cSca / unit,
  };
  if (order !== undefined) {
    const work = { signal, threads: order < THREADED_ORDER ? 1 : threads };
    const field = await meanField(coefficients, monomers, angleGrid(pairs, size * extent, order), work);
    mft = { cExt: field.cExt * unit, cAbs: field.cAbs * unit, cSca: field.cSca * unit, g: field.g };
    waves = field;
  }

  const shadowing = 1 + (monomers - 1) * overlapEfficiency(pairs, 2 / extent);
  const area = (monomers * Math.PI * monomerRadius ** 2) / shadowing;
  const geometricAbsorption = -area * Math.expm1((-monomers * sphere.cAbs) / area);
  // Absorption is raised at the cost of scattering, so there can be no more to add than is scattered.
  const added = Math.min(Math.max(0, geometricAbsorption - mft.cAbs), mft.cSca);
  const phaseShift = phaseShiftOf(relativeIndex, size, monomers, Math.sqrt(5 / 3) * extent);
  const radius = options.radius ?? monomerRadius * Math.cbrt(monomers);
  if (monomers > 1)
    warnings.push(...validityWarnings(fractalDimension, phaseShift, extent / Math.cbrt(monomers)));
  if (added > 0 && added === mft.cSca) {
    warnings.push(
      "MMF's absorption exceeds its extinction here and leaves no scattering; use the MFT values or dda.",
    );
  }
  const efficiencies = ({ cExt, cAbs, cSca, g }: CrossSections): Efficiencies => {
    const [qExt, qAbs, qSca] = [cExt, cAbs, cSca].map((section) => section / (Math.PI * radius ** 2));
    return { cExt, cAbs, cSca, qExt, qAbs, qSca, g };
  };
  const result = {
    radius,
    wavelength,
    medium,
    index,
    ...efficiencies({ ...mft, cAbs: mft.cAbs + added, cSca: mft.cSca - added }),
    monomers,
    monomerRadius,
    fractalDimension,
    prefactor,
    cutoff,
    gyrationRadius: extent * monomerRadius,
    geometricCrossSection: area,
    phaseShift,
    mft: efficiencies(mft),
    warnings: [...sphere.warnings, ...warnings],
  };
  // The correction to absorption takes the same share of the light from every direction.
  const factor = waves.intensity > 0 ? result.cSca / unit / waves.intensity : 0;
  return [result, new Pattern({ series: waves.series, monomers, pairs, size: size * extent, factor })];
}

/**
 * Scattering by a randomly oriented fractal aggregate of equal spheres, in the modified mean-field theory of
 * Tazaki and Tanaka (2018).
 *
 * @example
 * const soot = { monomers: 256, monomerRadius: 0.02, fractalDimension: 1.8, prefactor: 1.3 };
 * const { cAbs, g } = await mmf({ ...soot, wavelength: 0.55, index: '1.95+0.79i' });
 */
export async function mmf(options: MmfOptions): Promise<MmfResult> {
  knownOptions('mmf', options, [...OPTIONS, ...WORK_OPTIONS]);
  const angles = options.angles === undefined ? undefined : scatteringAngles(options.angles, 180);
  const [result, pattern] = await solveAggregate(options);
  options.onProgress?.(1);
  return angles ? { ...result, angles, ...muellerLists(pattern.at(angles)) } : result;
}

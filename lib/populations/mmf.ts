import { knownOptions, oneOf } from '../checks';
import { InputError } from '../errors';
import { brief, length } from '../geometry/bounds';
import { quietly } from '../kernels/work';
import { type IndexInput, resolveIndex } from '../materials/material';
import type { Complex } from '../math/complex';
import { type Cutoff, CUTOFFS } from '../mmf/correlation';
import { fractalLaw } from '../mmf/fractal-law';
import { solveAggregate } from '../mmf/mmf';
import type { MmfOptions, MmfResult } from '../mmf/types';
import { AT, type Channels, enterSections, enterSphereBackscatter, enterSphereMatrices } from './channels';
import { PANEL_CURE, panelEfforts } from './effort';
import { Projection } from './expansion';
import { integrateByPanels, type Sampler } from './panels';
import { checkedRequest, POPULATION_OPTIONS, type Request, wavenumber } from './request';
import { meanSphereMatrix, percent, populationResult } from './results';
import type { Sizes } from './sizes';
import type { MeanSphereMatrix, PopulationOptions, PopulationResult } from './types';

/** Options of `mmfPopulation`. An aggregate of equal-volume radius r has (r/monomerRadius)³ monomers. */
export interface MmfPopulationOptions extends PopulationOptions {
  readonly index: IndexInput;
  readonly monomerRadius: number;
  readonly fractalDimension: number;
  readonly prefactor: number;
  /** Default `'fractal'`. */
  readonly cutoff?: Cutoff;
}

/** Result of `mmfPopulation` at one wavelength. */
export interface MmfPopulationResult extends PopulationResult, MeanSphereMatrix {
  readonly index: Complex;
  /** The mean number in an aggregate. */
  readonly monomers: number;
  readonly monomerRadius: number;
  readonly fractalDimension: number;
  readonly prefactor: number;
  readonly cutoff: Cutoff;
  /** That of the largest aggregate solved. */
  readonly phaseShift: number;
}

const OPTIONS = ['index', 'monomerRadius', 'fractalDimension', 'prefactor', 'cutoff'];
/** Lets a radius that was rounded on its way still count as one monomer. */
const ROUNDING = 1e-12;

/** The sizes of at least one monomer. Only an open tail with next to no particles may reach below. */
function aggregatesOf({ sizes, moments, tolerance }: Request, monomerRadius: number): Sizes {
  const least = monomerRadius * (1 - ROUNDING);
  const below = sizes.between(0, least);
  const share = below.total(() => 1) / moments[0];
  if (share === 0 || (share < tolerance && below.atoms.length === 0 && below.limits[0] === 0))
    return sizes.between(least, Infinity);
  throw new InputError(
    `${percent(share)} of the particles are smaller than one monomer. Give the distribution min=${monomerRadius} ` +
      `or more, or use a smaller monomer radius.`,
  );
}

type Aggregate = MmfOptions & { readonly monomerRadius: number; readonly medium: number };

/** MMF at one wavelength. It remembers the largest aggregate, and the largest that drew a warning. */
class AggregateSampler implements Sampler {
  readonly k: number;
  /** An open aggregate scatters as r⁴ long after it has outgrown the wavelength. */
  readonly saturation = 100;
  largest?: MmfResult;
  doubted?: MmfResult;

  constructor(
    private readonly aggregate: Aggregate,
    private readonly channels: Channels,
  ) {
    this.k = wavenumber(aggregate.wavelength, aggregate.medium);
  }

  async sample(radius: number, values: Float64Array): Promise<void> {
    const { aggregate, channels } = this;
    const monomers = Math.max(1, (radius / aggregate.monomerRadius) ** 3);
    const [result, pattern] = await solveAggregate({ ...aggregate, monomers });
    enterSections(values, result.cAbs, result.cSca, result.g, result.cExt);
    const matrices = pattern.at([180, ...channels.angles]);
    enterSphereBackscatter(values, matrices[0]);
    enterSphereMatrices(values, channels, matrices.subarray(4));
    if (channels.degree >= 0) {
      const grid = pattern.grid(channels.degree);
      const [angles, weights] = [grid.map(({ angle }) => angle), grid.map(({ weight }) => weight)];
      new Projection(angles, weights, channels.degree).enter(values, channels, pattern.on(grid), 4);
    }
    if (monomers > (this.largest?.monomers ?? 0)) this.largest = result;
    if (result.warnings.length === 0) return;
    values[AT.flagged] = result.cExt;
    if (monomers > (this.doubted?.monomers ?? 0)) this.doubted = result;
  }

  cost(): number {
    return 3e5;
  }

  widest(): number {
    return 1;
  }
}

/** Fractal aggregates of equal monomers with a size distribution, by MMF, at each wavelength. */
export async function mmfPopulation(options: MmfPopulationOptions): Promise<MmfPopulationResult[]> {
  knownOptions('mmfPopulation', options, [...POPULATION_OPTIONS, ...OPTIONS]);
  const request = checkedRequest(options, { tolerance: 1e-4, materials: 1, elements: 4, isotropic: true });
  const { channels, medium, moments, tolerance } = request;
  const monomerRadius = length('monomerRadius', options.monomerRadius);
  const { fractalDimension, prefactor } = fractalLaw({ ...options, monomers: 1 });
  const law = {
    monomerRadius,
    fractalDimension,
    prefactor,
    cutoff: oneOf('cutoff', options.cutoff ?? 'fractal', CUTOFFS),
  };
  const sizes = aggregatesOf(request, monomerRadius);
  const lights = request.wavelengths.map((wavelength) => {
    const warnings: string[] = [];
    return {
      wavelength,
      warnings,
      index: resolveIndex(options.index, wavelength, (text) => warnings.push(text)),
    };
  });
  const effortAt = panelEfforts(request, options);
  const results: MmfPopulationResult[] = [];
  for (const [position, { wavelength, index, warnings }] of lights.entries()) {
    const sampler = new AggregateSampler(
      { ...law, ...quietly(options), wavelength, medium, index },
      channels,
    );
    const integral = await integrateByPanels(sizes, sampler, channels, effortAt(position));
    const { doubted, largest } = sampler;
    const share = integral.sums[AT.flagged] / integral.sums[AT.cExt];
    if (doubted && share > tolerance) {
      const where = `Aggregates with a warning give ${percent(share)} of the extinction. At ${brief(doubted.radius)} µm:`;
      warnings.push(...doubted.warnings.map((text) => (integral.nodes > 1 ? `${where} ${text}` : text)));
    }
    const density = request.densities?.[0];
    results.push({
      ...populationResult(request, { wavelength, integral, density, warnings, cure: PANEL_CURE }),
      ...{ index, monomers: moments[3] / moments[0] / monomerRadius ** 3, ...law },
      phaseShift: largest?.phaseShift ?? 0,
      ...meanSphereMatrix(request, integral.sums),
    });
  }
  options.onProgress?.(1);
  return results;
}

import { knownOptions, show } from '../checks';
import { InputError } from '../errors';
import type { IndexInput } from '../materials/material';
import { type Complex, scale } from '../math/complex';
import { layerIndex } from '../mie/mie';
import { AT } from './channels';
import { PANEL_CURE, panelEfforts } from './effort';
import { integrateByPanels } from './panels';
import { checkedRequest, POPULATION_OPTIONS, wavenumber } from './request';
import { meanSphereMatrix, populationResult } from './results';
import { sphereSamplers } from './spheres';
import type { MeanSphereMatrix, PopulationOptions, PopulationResult } from './types';

/** Options of `miePopulation`. */
export interface MiePopulationOptions extends PopulationOptions {
  /** A material or `'pec'`; for coated spheres a list of them, from the centre outward. */
  readonly index: IndexInput | readonly IndexInput[];
  /** Each inner layer's radius over the outer radius, the same at every size. */
  readonly core?: number | readonly number[];
}

/** Result of `miePopulation` at one wavelength. */
export interface MiePopulationResult extends PopulationResult, MeanSphereMatrix {
  /** Of the outer layer. */
  readonly index: Complex | 'pec';
  /** Of the inner layers, if there are any. */
  readonly coreIndices?: (Complex | 'pec')[];
  /** Of `radius`. */
  readonly sizeParameter: number;
  /** The mean radar cross section over π·radius². */
  readonly qBack: number;
}

function outerShares(core: MiePopulationOptions['core'], layers: number): number[] {
  const shares = [core ?? [], 1].flat();
  if (shares.length === layers && shares.every((share, i) => share > (shares[i - 1] ?? 0))) return shares;
  throw new InputError(
    `core must hold ${layers - 1} ascending shares of the radius between 0 and 1, one for each index but the ` +
      `last; got ${show(core)}.`,
  );
}

/**
 * Uniform or coated spheres with a size distribution, at each wavelength.
 *
 * @example
 * const distribution = { kind: 'lognormal', medianRadius: 0.39, width: 2 } as const;
 * const [{ bulk, lidar }] = await miePopulation({ distribution, wavelengths: [0.532], index: '1.53+0.003i' });
 */
export async function miePopulation(options: MiePopulationOptions): Promise<MiePopulationResult[]> {
  knownOptions('miePopulation', options, [...POPULATION_OPTIONS, 'index', 'core']);
  const materials: IndexInput[] = [options.index].flat();
  const shares = outerShares(options.core, materials.length);
  const request = checkedRequest(options, {
    tolerance: 1e-4,
    materials: shares.length,
    elements: 4,
    isotropic: true,
  });
  const { sizes, channels, medium } = request;
  const density = request.densities?.reduce(
    (sum, own, i) => sum + own * (shares[i] ** 3 - (shares[i - 1] ?? 0) ** 3),
    0,
  );
  // A wavelength outside a material's table should not wait for those before it.
  const lights = request.wavelengths.map((wavelength) => {
    const warnings = new Set<string>();
    const indices = materials.map((material) => layerIndex(material, { wavelength }, warnings));
    return { wavelength, indices, warnings: [...warnings] };
  });
  const [samplerFor, effortAt] = [sphereSamplers(channels), panelEfforts(request, options)];
  const results: MiePopulationResult[] = [];
  for (const [position, { wavelength, indices, warnings }] of lights.entries()) {
    const k = wavenumber(wavelength, medium);
    const shells = indices.map((index, i) => ({
      share: shares[i],
      index: index === 'pec' ? index : scale(index, 1 / medium),
    }));
    const integral = await integrateByPanels(sizes, samplerFor(shells, k), channels, effortAt(position));
    const result = populationResult(request, { wavelength, integral, density, warnings, cure: PANEL_CURE });
    results.push({
      ...result,
      index: indices[indices.length - 1],
      ...(indices.length > 1 && { coreIndices: indices.slice(0, -1) }),
      sizeParameter: k * result.radius,
      qBack: (4 * integral.sums[AT.hh]) / (k * k * request.moments[2]),
      ...meanSphereMatrix(request, integral.sums),
    });
  }
  options.onProgress?.(1);
  return results;
}

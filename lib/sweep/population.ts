import { knownOptions } from '../checks';
import { InputError } from '../errors';
import { brief } from '../geometry/bounds';
import { addScaled, enterLatticeError, enterSections } from '../populations/channels';
import { integrateBetweenNodes, type SizeNode } from '../populations/interpolation';
import { checkedRequest, checkedShares, type Request } from '../populations/request';
import { percent, populationResult } from '../populations/results';
import type { PopulationOptions, PopulationResult } from '../populations/types';
import { type SweepPoint, sweepPoint } from './points';
import { dimensions, product, type SweepTable } from './table';

/** Options of `sweepPopulation`. A `density` is one number, the particles' mean. */
export interface SweepPopulationOptions extends Pick<
  PopulationOptions,
  'distribution' | 'density' | 'sizeTolerance'
> {
  /** Mixes the sweep's shapes by number, with a share for each in the order of the table. */
  readonly shares?: readonly number[];
}

/** Result of `sweepPopulation` for one wavelength, index and shape. */
export interface SweepPopulationResult extends PopulationResult, Pick<SweepPoint, 'index' | 'shape'> {
  /** The most of any radius. */
  readonly dipoles: number;
  readonly converged: boolean;
}

/** A shape's points by ascending radius, with its share of the particles. */
interface Series {
  readonly points: readonly SweepPoint[];
  readonly share: number;
}

function nodesOf(mixture: readonly Series[], { channels }: Request): SizeNode[] {
  return mixture[0].points.map(({ radius }, i) => {
    const [values, own] = [0, 1].map(() => new Float64Array(channels.length));
    for (const { points, share } of mixture) {
      const { cExt, cAbs, cAbsField, cSca, g, error } = points[i];
      // block-DDA_Py's files hold only the extinction, and the absorption from the internal field.
      if (Number.isNaN(cSca)) enterSections(own, cAbsField, cExt - cAbsField, 0);
      else enterSections(own, cAbs, cSca, g, cExt);
      enterLatticeError(own, error);
      addScaled(values, own, share);
    }
    return { radius, values };
  });
}

function resultOf(mixture: readonly Series[], request: Request): SweepPopulationResult {
  const points = mixture.flatMap((series) => series.points);
  const [{ wavelength, medium, index, shape, g }] = points;
  const integral = integrateBetweenNodes(request.sizes, nodesOf(mixture, request), request.channels);
  if (integral.outside > request.tolerance) {
    const [min, max] = [integral.min, integral.max];
    throw new InputError(
      `At ${brief(wavelength)} µm about ${percent(integral.outside)} of the light is taken by particles outside the ` +
        `sweep's radii, ${brief(min)} to ${brief(max)} µm. Sweep more radii, or cut the distribution with ` +
        `min=${min},max=${max}.`,
    );
  }
  const converged = points.every(({ status }) => status === 'done');
  const warnings = points.flatMap(({ message }) => message ?? []);
  if (!converged) warnings.push('Some points of the sweep did not converge.');
  const outcome = {
    wavelength,
    integral,
    density: request.densities?.[0],
    warnings,
    cure: 'Sweep more radii.',
  };
  return {
    ...populationResult({ ...request, medium }, outcome),
    ...(Number.isNaN(g) && { g }),
    // An error that left the lattice's out would pass for the whole.
    ...(points.some(({ error }) => !error) && { error: undefined }),
    ...{ index, shape: mixture.length > 1 ? 'mixture' : shape, converged },
    dipoles: points.reduce((most, { dipoles }) => Math.max(most, dipoles), 0),
  };
}

/**
 * Integrates a finished sweep over a size distribution, with no new solve. The results are nested as wavelength,
 * index and shape.
 */
export function sweepPopulation(table: SweepTable, options: SweepPopulationOptions): SweepPopulationResult[] {
  knownOptions('sweepPopulation', options, ['distribution', 'density', 'sizeTolerance', 'shares']);
  const { wavelengths, radii } = table.axes;
  const traits = { tolerance: 1e-2, materials: 1, elements: 16, isotropic: false } as const;
  const request = checkedRequest({ ...options, wavelengths }, traits);
  const counts = dimensions(table.axes);
  const shapes = product(counts.slice(3));
  const shares = options.shares && checkedShares(options.shares);
  if (shares && shares.length !== shapes)
    throw new InputError(`Give a share for each shape of the sweep: ${shapes} in all, not ${shares.length}.`);
  const ascending = [...new Set(radii)].sort((a, b) => a - b).map((radius) => radii.indexOf(radius));

  return Array.from({ length: counts[0] * counts[1] }).flatMap((_, light) => {
    const all = Array.from({ length: shapes }, (_, shape): Series => {
      const points = ascending.map((at) => sweepPoint(table, (light * radii.length + at) * shapes + shape));
      const missing = points.find(({ status }) => status === 'pending' || status === 'failed');
      if (!missing) return { points, share: shares?.[shape] ?? 1 };
      throw new InputError(
        `The sweep is not finished: the radius ${brief(missing.radius)} µm at ${brief(missing.wavelength)} µm is ` +
          `${missing.status}. Run it again first.`,
      );
    });
    return (shares ? [all] : all.map((series) => [series])).map((mixture) => resultOf(mixture, request));
  });
}

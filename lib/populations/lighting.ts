// What to ask of the DDA for one particle of a population, and how to read its answer.

import { within } from '../checks';
import type { DdaResult, IlluminationOptions, Orientation } from '../dda/types';
import { InputError } from '../errors';
import { abs, ZERO } from '../math/complex';
import { degrees } from '../math/rotation';
import { meanCrossSections } from '../tmatrix/results';
import { type Canting, cantedCount, cantedOrientations } from './canting';
import {
  AT,
  type Channels,
  enterBackscatter,
  enterLatticeError,
  enterSections,
  MATRICES_AT,
} from './channels';
import { gaussProjections } from './expansion';

/** How the particles of a population are turned. */
export type Alignment =
  | { readonly kind: 'average' | 'sampled' | 'fixed'; readonly orientation?: Orientation }
  | ({ readonly kind: 'canted' } & Canting);

export function checkedAlignment(
  options: Partial<Canting> & { readonly orientation?: Orientation },
): Alignment {
  const { orientation, canting, elevation } = options;
  if (canting === undefined) {
    if (elevation !== undefined)
      throw new InputError('An elevation needs canting; give 0 for level particles.');
    if (orientation === 'average') return { kind: 'average', orientation };
    return { kind: 'count' in Object(orientation) ? 'sampled' : 'fixed', orientation };
  }
  if (orientation !== undefined) throw new InputError('Give canting or an orientation, not both.');
  return {
    kind: 'canted',
    canting: within('canting', canting, 0, 1e6),
    elevation: within('elevation', elevation ?? 0, -90, 90),
  };
}

/** The light for particles up to some size. */
export interface Lighting {
  readonly options: IlluminationOptions;
  /** The vector of the particle that gave this result, without its volume and mass. */
  read(result: DdaResult): Float64Array;
}

/** The order of the waves that a particle with k·(greatest radius) = `size` sends out. */
const orderFor = (size: number): number => Math.ceil(size + 4 * Math.cbrt(size) + 2);

/** The job's own angles come first, then these two, and then the nodes of an expansion. */
const axialAngles = ({ sees }: Channels): number[] => (sees.lidar || sees.radar ? [0, 180] : []);

/** Options that take as much memory as `lighting` would, and cost nothing to make however large the particle. */
export function plannedLight(alignment: Alignment, channels: Channels, size: number): IlluminationOptions {
  const projected = channels.degree < 0 ? 0 : Math.min(1e4, orderFor(size) + channels.degree);
  const count = channels.angles.length + axialAngles(channels).length + projected;
  return {
    orientation:
      alignment.kind === 'canted' ? { count: cantedCount(size, alignment) } : alignment.orientation,
    angles: count > 0 ? Math.max(2, count) : undefined,
  };
}

/** Enters the means over the orientations of a result, and returns their mean Mueller matrices. */
function enterOrientations(
  values: Float64Array,
  result: DdaResult,
  forward: number,
  given?: number[],
): number[][] {
  const { orientations = [], angles = [] } = result;
  const weights = given ?? orientations.map(() => 1 / orientations.length);
  const k = (2 * Math.PI * result.medium) / result.wavelength;
  const { cExt, cAbs, cSca, g } = meanCrossSections(orientations, weights);
  enterSections(values, cAbs, cSca, g, cExt);
  values[AT.extinctionH] = values[AT.extinctionV] = 0;
  const means = angles.map(() => new Array<number>(16).fill(0));
  orientations.forEach((own, i) => {
    const weight = weights[i];
    values[AT.extinctionH] += weight * (own.y ?? own).cExt;
    values[AT.extinctionV] += weight * (own.x ?? own).cExt;
    own.mueller?.forEach((matrix, angle) =>
      matrix.forEach((element, at) => (means[angle][at] += weight * element)),
    );
    // f = S/(−ik), so Re f = −Im S/k.
    const [s1, s2] = own.amplitude?.[forward] ?? [ZERO, ZERO];
    values[AT.phaseLag] += (weight * (s2.im - s1.im)) / k;
    values[AT.forward] += (weight * abs(s1)) / k;
  });
  return means;
}

/** For particles with k·(greatest radius) up to `size`. */
export function lighting(alignment: Alignment, channels: Channels, size: number): Lighting {
  const rule = alignment.kind === 'canted' ? cantedOrientations(size, alignment) : undefined;
  const projection = channels.degree < 0 ? undefined : gaussProjections(channels.degree)(orderFor(size));
  const own = channels.angles.length;
  const axial = axialAngles(channels);
  const angles = [...channels.angles, ...axial, ...(projection?.angles.map(degrees) ?? [])];
  return {
    options: {
      orientation: alignment.kind === 'canted' ? rule?.orientations : alignment.orientation,
      angles: angles.length > 0 ? angles : undefined,
    },
    read(result) {
      const values = new Float64Array(channels.length);
      enterSections(values, result.cAbs, result.cSca, result.g, result.cExt);
      const matrices = result.orientations
        ? enterOrientations(values, result, own, rule?.weights)
        : (result.mueller ?? []);
      values.set(matrices.slice(0, own).flat(), MATRICES_AT);
      if (axial.length > 0) enterBackscatter(values, matrices[own + 1]);
      projection?.enter(values, channels, matrices.slice(own + axial.length).flat(), 16);
      enterLatticeError(values, result.error);
      return values;
    },
  };
}

import { finite, integer, positive } from '../checks';
import { InputError } from '../errors';
import { measuredLattice, radiusInCells, spread } from './measures';
import type { AggregateOptions } from './types';

/** monomers = prefactor·(gyration radius/monomer radius)^fractalDimension */
export interface FractalLaw {
  readonly fractalDimension: number;
  readonly prefactor: number;
  readonly warnings: string[];
}

/** Tazaki's (2021) line through the prefactors of a straight chain and of ballistic clusters. */
const typicalPrefactor = (dimension: number): number => 0.716 * (1 - dimension) + Math.sqrt(3);

function checkedDimension(value: unknown): number {
  const dimension = finite('fractalDimension', value);
  if (dimension > 1 && dimension <= 3) return dimension;
  const reason = dimension === 1 ? ' At 1 the mean field is infinite; use dda for a straight chain.' : '';
  throw new InputError(`fractalDimension must be above 1 and at most 3, got ${dimension}.${reason}`);
}

/** The lowest dimension, to three decimals as CORAL has it, at which the typical prefactor fits the shape. */
function fitDimension(monomers: number, extent: number, warnings: string[]): number {
  const miss = (thousandths: number): number =>
    typicalPrefactor(thousandths / 1000) * extent ** (thousandths / 1000) - monomers;
  let best = 1001;
  for (let trial = 1002; trial <= 3000; trial++) {
    if (Math.abs(miss(trial)) < Math.abs(miss(best))) best = trial;
    if (miss(trial - 1) * miss(trial) <= 0) {
      return (Math.abs(miss(trial)) < Math.abs(miss(trial - 1)) ? trial : trial - 1) / 1000;
    }
  }
  if (monomers > 1) {
    warnings.push(
      `No fractal dimension from 1 to 3 fits this shape with ${monomers} monomers. MMF uses the closest, ` +
        `${best / 1000}, which implies ${(monomers + miss(best)).toFixed(1)}. ` +
        `Check the number of monomers, or give the fractal dimension.`,
    );
  }
  return best / 1000;
}

/** The law as given, with whatever is missing taken from the particle's gyration radius. */
export function fractalLaw(options: AggregateOptions): FractalLaw {
  const monomers = integer('monomers', options.monomers, 1);
  const warnings: string[] = [];
  const given = options.prefactor === undefined ? undefined : positive('prefactor', options.prefactor);
  const stated =
    options.fractalDimension === undefined ? undefined : checkedDimension(options.fractalDimension);
  if (stated !== undefined && given !== undefined) {
    return { fractalDimension: stated, prefactor: given, warnings };
  }
  if (options.particle === undefined) {
    throw new InputError('Give both the fractal dimension and the prefactor, or a shape to measure them on.');
  }
  const lattice = measuredLattice(options.particle);
  // A lone cell has no spread about its centre; it takes that of a solid sphere.
  const relativeSpread = lattice.count === 1 ? Math.sqrt(0.6) : spread(lattice).rms / radiusInCells(lattice);
  const extent = relativeSpread * Math.cbrt(monomers);
  if (given === undefined) {
    const fractalDimension = stated ?? fitDimension(monomers, extent, warnings);
    return { fractalDimension, prefactor: monomers / extent ** fractalDimension, warnings };
  }
  const implied = Math.log(monomers / given) / Math.log(extent);
  if (implied > 1 && implied <= 3) return { fractalDimension: implied, prefactor: given, warnings };
  throw new InputError(
    `With prefactor ${given} this shape has a fractal dimension of ${implied.toPrecision(3)}, outside 1 to 3. ` +
      `Leave the prefactor out, or give the fractal dimension too.`,
  );
}

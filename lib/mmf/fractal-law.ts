import { finite, positive } from '../checks';
import { InputError } from '../errors';
import { isCluster } from '../geometry/cluster';
import { checkParticle, type Particle } from '../geometry/particle';
import { relativeGyrationRadius } from './measures';
import type { AggregateOptions } from './types';

/** monomers = prefactor·(gyration radius/monomer radius)^fractalDimension */
interface FractalLaw {
  readonly monomers: number;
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

function monomersOf({ monomers, particle }: AggregateOptions): number {
  if (monomers !== undefined) {
    if (finite('monomers', monomers) >= 1) return monomers;
    throw new InputError(`monomers must be at least 1, got ${monomers}.`);
  }
  if (particle !== undefined && isCluster(particle)) return particle.monomers;
  throw new InputError('Give the number of monomers, or a shape that is a list of spheres.');
}

/** The dimension to which an aggregate was built. It holds for that number of monomers only. */
function builtDimension(particle: Particle, monomers: number): number | undefined {
  if (!isCluster(particle) || particle.monomers !== monomers) return undefined;
  return particle.fractalDimension === 1 ? undefined : particle.fractalDimension;
}

/** The law as given, with whatever is missing taken from the particle. */
export function fractalLaw(options: AggregateOptions): FractalLaw {
  if (options.particle !== undefined) checkParticle('particle', options.particle);
  const monomers = monomersOf(options);
  const warnings = [...(options.particle?.doubts ?? [])];
  if (options.particle !== undefined && options.particle.materialCount > 1) {
    warnings.push(
      `MMF gives one index to all ${options.particle.materialCount} materials of this shape. Use dda to keep them apart.`,
    );
  }
  const given = options.prefactor === undefined ? undefined : positive('prefactor', options.prefactor);
  const stated =
    options.fractalDimension === undefined ? undefined : checkedDimension(options.fractalDimension);
  if (stated !== undefined && given !== undefined) {
    return { monomers, fractalDimension: stated, prefactor: given, warnings };
  }
  if (options.particle === undefined) {
    throw new InputError('Give both the fractal dimension and the prefactor, or a shape to measure them on.');
  }
  const extent = relativeGyrationRadius(options.particle) * Math.cbrt(monomers);
  if (given === undefined) {
    const fractalDimension =
      stated ?? builtDimension(options.particle, monomers) ?? fitDimension(monomers, extent, warnings);
    return { monomers, fractalDimension, prefactor: monomers / extent ** fractalDimension, warnings };
  }
  const implied = Math.log(monomers / given) / Math.log(extent);
  if (implied > 1 && implied <= 3) return { monomers, fractalDimension: implied, prefactor: given, warnings };
  throw new InputError(
    `With prefactor ${given} this shape has a fractal dimension of ${implied.toPrecision(3)}, outside 1 to 3. ` +
      `Leave the prefactor out, or give the fractal dimension too.`,
  );
}

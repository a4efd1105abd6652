// The shapes of a population, and what they are made of.

import { knownOptions, show } from '../checks';
import { InputError } from '../errors';
import { materialCounts } from '../geometry/lattice';
import { checkParticle, DEFAULT_RESOLUTION, type Particle } from '../geometry/particle';
import { checkedShares } from './request';

/** One shape for all sizes, or a function from the equal-volume radius to the shape. */
export type ParticleOfSize = Particle | ((radius: number) => Particle);

/** One shape of a mixture. */
export interface MixedShape {
  readonly particle: ParticleOfSize;
  /** By number, at every radius. The shares are scaled to sum 1. */
  readonly share: number;
}

/** A shape at one radius. */
export interface Member {
  readonly particle: Particle;
  readonly share: number;
}

const volumeShares = new WeakMap<Particle, number[]>();

/** The share of a particle's volume that each of its materials has. */
function materialShares(particle: Particle): readonly number[] {
  if (particle.materialCount === 1) return [1];
  if (particle.cuboids) return materialShares(particle.cuboids.unstretched);
  if (particle.outline) return particle.outline.volumeShares;
  const shares =
    volumeShares.get(particle) ?? checkedShares(materialCounts(particle.lattice(DEFAULT_RESOLUTION)));
  volumeShares.set(particle, shares);
  return shares;
}

export class Mixture {
  private readonly shapes: readonly MixedShape[];
  private readonly known = new Map<number, Member[]>();

  constructor({
    particle,
    mix,
  }: {
    readonly particle?: ParticleOfSize;
    readonly mix?: readonly MixedShape[];
  }) {
    if ((particle === undefined) === (mix === undefined))
      throw new InputError('Give the shape once: as particle, or as a mix of several.');
    const shapes = particle === undefined ? mix : [{ particle, share: 1 }];
    if (!Array.isArray(shapes) || shapes.length === 0)
      throw new InputError(`mix must be a list of { particle, share }, got ${show(mix)}.`);
    for (const shape of shapes) knownOptions('An entry of mix', shape, ['particle', 'share']);
    const shares = checkedShares(shapes.map(({ share }) => share));
    this.shapes = shapes
      .map(({ particle }, i) => ({ particle, share: shares[i] }))
      .filter(({ share }) => share > 0);
  }

  /** A radius always gives the same objects, so that its wavelengths can share work. */
  at(radius: number): Member[] {
    const members =
      this.known.get(radius) ??
      this.shapes.map(({ particle, share }) => ({
        particle: checkParticle('particle', typeof particle === 'function' ? particle(radius) : particle),
        share,
      }));
    this.known.set(radius, members);
    return members;
  }

  /** The mean over the particles' volume of something that each material has. */
  mean(radius: number, ofMaterial: readonly number[]): number {
    return this.at(radius)
      .flatMap(({ particle, share }) => materialShares(particle).map((own, i) => share * own * ofMaterial[i]))
      .reduce((sum, part) => sum + part);
  }
}

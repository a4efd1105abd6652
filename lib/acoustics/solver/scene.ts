import { show } from '../../checks';
import { InputError } from '../../errors';
import { overlaps } from '../particles/neighbours';
import { checkParticles, type Particle } from '../particles/particle';
import { firstCongruent } from '../particles/t-matrix';
import { distance, type Dimension, type Point } from '../point';
import { assertSource, type Source } from '../sources';

/** What is lit, and by what. */
export interface SceneOptions {
  /** Its medium is the host. */
  readonly source: Source;
  /** They may touch but not overlap. Default none. */
  readonly particles?: readonly Particle[];
}

export const SCENE_OPTIONS = ['source', 'particles'];

/** `SceneOptions` once checked. */
export interface Scene extends Required<SceneOptions> {
  readonly dimension: Dimension;
  /** For each particle, the first one with the same T-matrix. */
  readonly kinds: readonly number[];
}

export function checkScene(options: SceneOptions): Scene {
  const source = assertSource(options.source);
  const { dimension } = source.medium;
  const particles = checkParticles(options.particles ?? [], dimension);
  for (const [i, j] of overlaps(particles)) {
    const [a, b] = [particles[i].shape, particles[j].shape];
    throw new InputError(
      `Particles ${i} and ${j} overlap: their origins are ${distance(a.origin, b.origin)} apart, and their ` +
        `outer radii add to ${a.outerRadius + b.outerRadius}. Move them apart; they may touch.`,
    );
  }
  for (const point of source.singularities) {
    const i = particles.findIndex(({ shape }) => distance(point, shape.origin) <= shape.outerRadius);
    if (i >= 0) throw new InputError(`The source at ${show(point)} lies in particle ${i}. Move it outside.`);
  }
  return { source, particles, dimension, kinds: firstCongruent(particles) };
}

/** For each point, the particle whose outer circle or sphere holds it, or −1. Its surface is outside. */
export function locate({ particles }: Scene, points: readonly Point[]): Int32Array {
  const balls = particles.map(({ shape }) => ({
    origin: shape.origin,
    radius: shape.outerRadius * (1 - 1e-13),
  }));
  return Int32Array.from(points, (point) =>
    balls.findIndex(({ origin, radius }) => distance(point, origin) < radius),
  );
}

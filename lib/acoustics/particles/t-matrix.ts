import { requireMemory } from '../../kernels/memory';
import { entry } from '../../math/complex';
import { type BasisOptions, checkBasis, checkRange } from '../basis';
import { ComplexMatrix } from '../matrix';
import { medium } from '../medium';
import { zeroPoint } from '../point';
import { movedTo } from '../shapes/operations';
import { degreeOf, modeCount } from '../waves';
import { customResponse } from './custom';
import { checkParticles, type Particle } from './particle';
import { resonatorResponse } from './resonator';
import type { Response, Setting } from './response';
import { roundResponse } from './round';

export function responseOf(particle: Particle, setting: Setting): Response {
  if (particle.kind === 'round') return roundResponse(particle, setting);
  if (particle.kind === 'custom') return customResponse(particle, setting);
  requireMemory(
    16 * modeCount(2, setting.order) ** 2,
    `A T-matrix of order ${setting.order}`,
    'Lower the order.',
  );
  return resonatorResponse(particle, setting);
}

/** For each particle, the index of the first that differs from it only in its origin. */
export function firstCongruent(particles: readonly Particle[]): number[] {
  const numbered = <Key>(seen: Map<Key, number>, key: Key, next: number): number =>
    seen.get(key) ?? (seen.set(key, next), next);
  const functions = new Map<unknown, number>();
  const firsts = new Map<string, number>();
  return particles.map((particle, i) => {
    const key = JSON.stringify(movedTo(particle, zeroPoint(particle.shape.dimension)), (_, value: unknown) =>
      typeof value === 'function' ? numbered(functions, value, functions.size) : value,
    );
    return numbered(firsts, key, i);
  });
}

/** The matrix that turns the coefficients of the wave exciting a particle into those of the scattered wave. */
export function tMatrix(particle: Particle, options: BasisOptions): ComplexMatrix {
  const { dimension, k, order } = checkBasis(options);
  checkParticles([particle], dimension);
  const count = modeCount(dimension, order);
  const matrix = new ComplexMatrix(count, count);
  const { t, diagonal } = responseOf(particle, {
    medium: medium(options.medium),
    omega: options.omega,
    order,
    dimension,
    k,
  });
  checkRange(t);
  if (!diagonal) matrix.values.set(t);
  else for (let n = 0; n < count; n++) matrix.set(n, n, entry(t, degreeOf(dimension, order, n)));
  return matrix;
}

/** The T-matrix of each particle. Congruent particles share one object. */
export function tMatrices(particles: readonly Particle[], options: BasisOptions): ComplexMatrix[] {
  const matrices: ComplexMatrix[] = [];
  firstCongruent(checkParticles(particles)).forEach((first, i) =>
    matrices.push(matrices[first] ?? tMatrix(particles[i], options)),
  );
  return matrices;
}

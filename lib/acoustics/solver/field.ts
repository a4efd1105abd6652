import { show } from '../../checks';
import { InputError } from '../../errors';
import { pacer } from '../../kernels/pace';
import type { WorkOptions } from '../../kernels/work';
import { add, type Complex, complex, setEntry, sub } from '../../math/complex';
import { checkRange } from '../basis';
import type { Interior } from '../particles/response';
import { minus, type Point } from '../point';
import { Waves } from '../waves';
import type { Scene } from './scene';
import type { Solution } from './system';

/** Where the field is wanted. */
export interface Receivers {
  readonly points: readonly Point[];
  /** From `locate`. */
  readonly holders: Int32Array;
  readonly scatteredOnly: boolean;
}

const POINTS_PER_PAUSE = 64;

export function hasInterior({ particles }: Scene, holder: number): boolean {
  const particle = particles[holder];
  return particle?.kind !== 'custom' || particle.interior !== undefined;
}

export function interiorOf({ blocks, exciting, scattered }: Solution, j: number): Interior {
  const interior = blocks[j].response.interior?.(exciting[j], scattered[j]);
  if (interior) return interior;
  throw new InputError(
    `Particle ${j}, at ${show(blocks[j].origin)}, has no known field within its outer radius. ` +
      `Give it an interior function, or ask for points outside.`,
  );
}

function scatteredField({ blocks, scattered, k }: Solution, waves: Waves, point: Point): Complex {
  let re = 0;
  let im = 0;
  for (let j = 0; j < blocks.length; j++) {
    const { response, origin } = blocks[j];
    const term = waves.outgoingSum(response.order, k, point, origin, scattered[j]);
    re += term.re;
    im += term.im;
  }
  return complex(re, im);
}

/** The field at each receiver, interleaved. */
export async function fieldAt(
  solution: Solution,
  { points, holders, scatteredOnly }: Receivers,
  work: WorkOptions,
): Promise<Float64Array> {
  const { scene, omega, blocks, highestOrder } = solution;
  const waves = new Waves(scene.dimension, highestOrder);
  const interiors: Interior[] = [];
  const values = new Float64Array(2 * points.length);
  const pace = pacer(work);
  for (const [i, point] of points.entries()) {
    const j = holders[i];
    if (j < 0) {
      const scattered = scatteredField(solution, waves, point);
      setEntry(values, i, scatteredOnly ? scattered : add(scattered, scene.source.field(point, omega)));
    } else {
      interiors[j] ??= interiorOf(solution, j);
      const total = interiors[j](minus(point, blocks[j].origin), 'field');
      setEntry(values, i, scatteredOnly ? sub(total, scene.source.field(point, omega)) : total);
    }
    if (i % POINTS_PER_PAUSE === 0) await pace(i / points.length);
  }
  return checkRange(values);
}

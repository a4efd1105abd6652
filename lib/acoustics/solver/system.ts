import { factoriseColumns, matrixBytes } from '../../kernels/dense';
import { requireMemory } from '../../kernels/memory';
import { pacer } from '../../kernels/pace';
import { quietly, type WorkOptions } from '../../kernels/work';
import { abs, type Complex, entry, scale } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import { besselSequences } from '../../math/special/sequences';
import { checkRange } from '../basis';
import { wavenumber } from '../medium';
import { type Response, scatter } from '../particles/response';
import { responseOf } from '../particles/t-matrix';
import type { Point } from '../point';
import { Translator } from '../translation';
import { degreeOf, familyOf, modeCount } from '../waves';
import type { Scene } from './scene';

/** One particle's place in the system of one frequency. */
interface Block {
  readonly origin: Point;
  readonly response: Response;
  /** |J_n| and |H_n| on its outer circle or sphere, for each mode. */
  readonly regularSizes: Float64Array;
  readonly outgoingSizes: Float64Array;
  /** Its first unknown, and how many it has. */
  readonly start: number;
  readonly count: number;
}

interface System {
  readonly scene: Scene;
  readonly omega: number;
  readonly k: Complex;
  readonly blocks: readonly Block[];
  readonly size: number;
  readonly highestOrder: number;
}

export interface Solution extends System {
  /** The coefficients a and f of each particle. */
  readonly exciting: readonly Float64Array[];
  readonly scattered: readonly Float64Array[];
}

export const unknownsOf = (dimension: number, orders: readonly number[]): number =>
  orders.reduce((sum, order) => sum + modeCount(dimension, order), 0);

/** The matrix, with room to spare for all else. A lone particle needs none. */
export const systemBytes = (dimension: number, orders: readonly number[]): number =>
  orders.length > 1 ? 1.5 * matrixBytes(unknownsOf(dimension, orders)) : 0;

export function requireSystemMemory(dimension: number, orders: readonly number[]): void {
  const what = `A system of ${orders.length} particles with ${unknownsOf(dimension, orders)} unknowns`;
  requireMemory(
    systemBytes(dimension, orders),
    what,
    'Use fewer particles, a lower order or a lower frequency.',
  );
}

export function buildSystem(scene: Scene, omega: number, orders: readonly number[]): System {
  const { dimension, particles, kinds } = scene;
  const { medium } = scene.source;
  const k = wavenumber(medium, omega);
  const shared = new Map<string, Omit<Block, 'origin' | 'start'>>();
  let size = 0;
  const blocks = particles.map((particle, i): Block => {
    const order = orders[i];
    const key = `${kinds[i]} ${order}`;
    let block = shared.get(key);
    if (!block) {
      const count = modeCount(dimension, order);
      const { regular, outgoing } = besselSequences(
        familyOf(dimension),
        order,
        scale(k, particle.shape.outerRadius),
      );
      const [regularSizes, outgoingSizes] = [regular, outgoing].map((values) =>
        new Float64Array(count).map((_, n) => abs(entry(values, degreeOf(dimension, order, n)))),
      );
      const response = responseOf(particle, { medium, omega, order, dimension, k });
      checkRange(response.t);
      shared.set(key, (block = { response, regularSizes, outgoingSizes, count }));
    }
    size += block.count;
    return { ...block, origin: particle.shape.origin, start: size - block.count };
  });
  return { scene, omega, k, blocks, size, highestOrder: orders.reduce((a, b) => Math.max(a, b), 0) };
}

/** The nonzero entries of −T, each times the scale of its column: row, column, re, im. */
function termsOf(dimension: number, { response, count }: Block, scales: Float64Array): Float64Array {
  const { t, diagonal, order } = response;
  const terms = new Float64Array(4 * (diagonal ? count : count * count));
  for (let i = 0; 4 * i < terms.length; i++) {
    const [row, column] = diagonal ? [i, i] : [Math.floor(i / count), i % count];
    const { re, im } = entry(t, diagonal ? degreeOf(dimension, order, i) : i);
    terms.set([row, column, -re * scales[column], -im * scales[column]], 4 * i);
  }
  return terms;
}

/** Adds Uᵀ·terms, with each row weighted, to the block of a column-major matrix that begins at `corner`. */
function addBlock(
  matrix: Float64Array,
  corner: number,
  stride: number,
  u: Float64Array,
  terms: Float64Array,
  weights: Float64Array,
): void {
  const count = weights.length;
  for (let term = 0; term < terms.length; term += 4) {
    let from = 2 * count * (terms[term] | 0);
    let to = corner + stride * (terms[term + 1] | 0);
    const re = terms[term + 2];
    const im = terms[term + 3];
    for (let row = 0; row < count; row++, from += 2, to += 2) {
      matrix[to] += weights[row] * (re * u[from] - im * u[from + 1]);
      matrix[to + 1] += weights[row] * (re * u[from + 1] + im * u[from]);
    }
  }
}

/**
 * Lends `use` the columns of S that belong to each particle in turn, for unknowns that are the exciting
 * coefficients divided by `scales`.
 */
export async function forCouplingColumns(
  system: System,
  scales: readonly Float64Array[],
  work: WorkOptions,
  use: (columns: Float64Array, block: Block) => void,
): Promise<void> {
  const { scene, k, blocks, size } = system;
  const room = new Float64Array(2 * size * blocks.reduce((most, { count }) => Math.max(most, count), 0));
  const [highest = 0, second = 0] = blocks.map(({ response }) => response.order).sort((a, b) => b - a);
  const translator = new Translator(scene.dimension, highest, second);
  const weights = scales.map((values) => values.map((value) => 1 / value));
  const pace = pacer({ signal: work.signal });
  for (const [l, from] of blocks.entries()) {
    const columns = room.subarray(0, 2 * size * from.count).fill(0);
    const terms = termsOf(scene.dimension, from, scales[l]);
    blocks.forEach((to, j) => {
      if (j === l) return;
      const u = translator.between(
        'outgoing',
        from.response.order,
        to.response.order,
        k,
        from.origin,
        to.origin,
      );
      addBlock(columns, 2 * to.start, 2 * size, u, terms, weights[j]);
    });
    use(columns, from);
    await pace(0);
  }
}

/** Solves (I + S)a = g for a_n/|H_n(ka)|, which keeps every entry near or below 1 at any order. */
async function coupledCoefficients(
  system: System,
  incident: Float64Array[],
  work: WorkOptions,
): Promise<Float64Array[]> {
  const { blocks, size } = system;
  const scales = blocks.map((block) => block.outgoingSizes);
  const fill = (append: (columns: Float64Array) => void): Promise<void> =>
    forCouplingColumns(system, scales, work, (columns, { start, count }) => {
      for (let i = 0; i < count; i++) columns[2 * (start + i * (size + 1))] = 1;
      append(columns);
    });
  const scaled = new Float64Array(2 * size);
  blocks.forEach(({ start }, j) =>
    scaled.set(
      incident[j].map((value, i) => value / scales[j][i >> 1]),
      2 * start,
    ),
  );
  const factors = await factoriseColumns({ size, balance: false }, fill, work);
  try {
    const solved = await factors.solve(scaled, quietly(work));
    return blocks.map(({ start, count }, j) =>
      solved.slice(2 * start, 2 * (start + count)).map((value, i) => value * scales[j][i >> 1]),
    );
  } finally {
    factors.release();
  }
}

export async function solveAt(
  scene: Scene,
  omega: number,
  orders: readonly number[],
  work: WorkOptions,
): Promise<Solution> {
  requireSystemMemory(scene.dimension, orders);
  const system = buildSystem(scene, omega, orders);
  const { blocks } = system;
  const incident = blocks.map(({ response, origin }) =>
    interleave(scene.source.coefficients(response.order, origin, omega)),
  );
  const exciting = blocks.length > 1 ? await coupledCoefficients(system, incident, work) : incident;
  const scattered = blocks.map(({ response }, j) =>
    checkRange(scatter(scene.dimension, response, exciting[j])),
  );
  return { ...system, exciting, scattered };
}

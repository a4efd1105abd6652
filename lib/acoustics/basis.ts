import { integer, knownOptions, oneOf, positive } from '../checks';
import { InputError, TooLargeError } from '../errors';
import { abs, type Complex, entry, scale } from '../math/complex';
import { entries } from '../math/interleaved';
import { besselSequences } from '../math/special/sequences';
import { ComplexMatrix } from './matrix';
import { type Medium, medium, wavenumber } from './medium';
import { checkDimension, checkPoint, type Dimension, norm, type Point, zeroPoint } from './point';
import { Translator } from './translation';
import { familyOf, modeCount, type WaveKind, Waves } from './waves';

/** A medium, an angular frequency and the highest order of a basis. */
export interface BasisOptions {
  readonly medium: Medium;
  readonly omega: number;
  readonly order: number;
}

export const highestOrder = (dimension: number): number => (dimension === 2 ? 100_000 : 1000);

export const checkOrder = (dimension: number, order: unknown, name = 'order'): number =>
  integer(name, order, 0, highestOrder(dimension));

/** The checked dimension, wavenumber and order. */
export function checkBasis(options: BasisOptions): { dimension: Dimension; k: Complex; order: number } {
  const host = medium(options?.medium);
  const { dimension } = host;
  return { dimension, k: wavenumber(host, options.omega), order: checkOrder(dimension, options.order) };
}

export function checkRange(values: Float64Array): Float64Array {
  if (values.every(Number.isFinite)) return values;
  throw new InputError(
    'The waves are beyond the range of a double. Keep away from the centre of an outgoing wave, ' +
      'or use a lower order, a higher frequency or less loss.',
  );
}

const checkKind = (kind: WaveKind): WaveKind => oneOf('kind', kind, ['regular', 'outgoing']);

/** The number of modes up to `order`: 2N + 1 in two dimensions and (N + 1)² in three. */
export function basisLength(dimension: Dimension, order: number): number {
  return modeCount(checkDimension(dimension), checkOrder(dimension, order));
}

/** The order of a basis with `length` modes. */
export function basisOrder(dimension: Dimension, length: number): number {
  integer('The number of modes', length, 1);
  const order = checkDimension(dimension) === 2 ? (length - 1) / 2 : Math.sqrt(length) - 1;
  if (Number.isInteger(order)) return order;
  throw new InputError(
    `A ${dimension}D basis has ${dimension === 2 ? '2N + 1' : '(N + 1)²'} modes, not ${length}.`,
  );
}

/** Every regular or outgoing wave about the origin, at `point`. */
export function basisFunctions(kind: WaveKind, options: BasisOptions, point: Point): Complex[] {
  const { dimension, k, order } = checkBasis(options);
  const at = checkPoint('point', point, dimension);
  return entries(
    checkRange(new Waves(dimension, order).at(checkKind(kind), order, k, at, zeroPoint(dimension))),
  );
}

/** The radial factors alone, for degrees 0 to `order`: J_n or H_n of kr in 2D, and j_n or h_n in 3D. */
export function radialFunctions(kind: WaveKind, options: BasisOptions, radius: number): Complex[] {
  const { dimension, k, order } = checkBasis(options);
  const z = scale(k, radius === 0 ? 0 : positive('radius', radius));
  return entries(checkRange(besselSequences(familyOf(dimension), order, z)[checkKind(kind)]));
}

/**
 * The matrix U with wave_n(r + d) = Σ U[n, n']·regular_n'(r); for outgoing waves this needs |r| < |d|.
 * Rows run to `order`, and columns to `columnOrder`, which defaults to it.
 */
export function translationMatrix(
  kind: WaveKind,
  options: BasisOptions & { readonly columnOrder?: number },
  d: Point,
): ComplexMatrix {
  knownOptions('translationMatrix', options, ['medium', 'omega', 'order', 'columnOrder']);
  const { dimension, k, order } = checkBasis(options);
  const columnOrder = checkOrder(dimension, options.columnOrder ?? order, 'columnOrder');
  if (norm(checkPoint('d', d, dimension)) === 0 && kind === 'outgoing') {
    throw new InputError('Outgoing waves are singular at their centre, so d must not be zero.');
  }
  const matrix = new ComplexMatrix(modeCount(dimension, order), modeCount(dimension, columnOrder));
  const translator = new Translator(dimension, order, columnOrder);
  matrix.values.set(
    checkRange(translator.between(checkKind(kind), order, columnOrder, k, zeroPoint(dimension), d)),
  );
  return matrix;
}

/** The lowest order beyond which every regular wave stays under `bound`, or every outgoing one over 1/bound. */
export function orderBeyond(kind: WaveKind, dimension: number, z: Complex, bound: number): number {
  const size = abs(z);
  if (size > highestOrder(dimension)) {
    throw new TooLargeError(
      `A radius of ${size.toPrecision(3)}/k needs an order above ${highestOrder(dimension)}. ` +
        `Check the units of radius, speed and omega.`,
    );
  }
  const digits = Math.max(1, -Math.log10(bound));
  const limit = Math.ceil(1.4 * size + 3 * digits + 4);
  const values = besselSequences(familyOf(dimension), limit, z)[kind];
  const matters = (n: number): boolean =>
    kind === 'regular' ? abs(entry(values, n)) >= bound : abs(entry(values, n)) <= 1 / bound;
  let order = limit;
  while (order > 0 && !matters(order)) order--;
  return order;
}

/**
 * The order beyond which regular waves stay under `tolerance` (default 1e-6) within `radius`, or beyond which
 * outgoing waves exceed 1/tolerance there.
 */
export function estimateOrder(
  kind: WaveKind,
  options: {
    readonly medium: Medium;
    readonly omega: number;
    readonly radius: number;
    readonly tolerance?: number;
  },
): number {
  knownOptions('estimateOrder', options, ['medium', 'omega', 'radius', 'tolerance']);
  const { dimension, k } = checkBasis({ ...options, order: 0 });
  const z = scale(k, positive('radius', options.radius));
  return orderBeyond(checkKind(kind), dimension, z, positive('tolerance', options.tolerance ?? 1e-6));
}

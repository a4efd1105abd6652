// A particle's images, and the substrate under them, as the solver meets them.

import { TooLargeError } from '../../errors';
import { brief } from '../../geometry/bounds';
import { type NativeArray, periodicCost, preparePeriodicTarget } from '../../kernels/periodic';
import { abs } from '../../math/complex';
import { permitsOf } from '../equations/permits';
import type { Surroundings } from '../equations/surroundings';
import type { Problem } from '../problem';
import type { Light } from './light';
import { requireCellsApart } from './overlap';
import { acrossOf, areaOf, inCells, isChain, ordersWithin, type Repeat } from './repeat';

export interface Arrangement {
  readonly repeat: Repeat;
  readonly light: Light;
  readonly distant: boolean;
}

/** Shares of k. An order with a smaller wavenumber across the lattice is warned of, or needs double precision. */
const WOOD = { warned: 1e-3, delicate: 3e-2 };
const MOST_OPEN_ORDERS = 1e5;
/** Orders of the lattice's zone times layers of cells: some ten minutes of summing. */
const MOST_TERMS = 3e8;

export function nativeArray({ repeat, light, distant }: Arrangement, spacing: number): NativeArray {
  const { bloch, substrate } = light;
  return {
    ...inCells(repeat, spacing),
    ...{ blochX: bloch[0] * spacing, blochY: bloch[1] * spacing, distant },
    substrate: substrate && { permittivity: substrate.permittivity, gap: substrate.gap / spacing },
  };
}

/** In a medium of this relative index. */
function grazingOrders({ repeat, light }: Arrangement, share: number, index = 1): number[][] {
  const [bloch, k] = [light.bloch, light.k * index];
  return [...ordersWithin(repeat, bloch, k * (1 + share))]
    .filter(({ q }) => abs(acrossOf(q, k)) < share * k)
    .map(({ order }) => order);
}

export function woodWarnings(arrangement: Arrangement): string[] {
  const indices = new Set([1, arrangement.light.substrate?.clearIndex ?? 1]);
  const orders = [...indices]
    .flatMap((index) => grazingOrders(arrangement, WOOD.warned, index))
    .map((order) => `(${order.join(', ')})`);
  if (orders.length === 0) return [];
  return [
    `Wood anomaly: the lattice is grazed by order ${orders.slice(0, 8).join(', ')}. The results have a cusp here, ` +
      `and change quickly with the wavelength and the angle.`,
  ];
}

export function requireFewOrders({ repeat, light: { k, substrate } }: Arrangement): void {
  const perLength = (k * Math.max(1, substrate?.clearIndex ?? 1)) / Math.PI;
  const count = Math.max(1, perLength * repeat.alongX) * Math.max(1, perLength * repeat.alongY);
  if (count <= MOST_OPEN_ORDERS) return;
  throw new TooLargeError(
    `The period is so many wavelengths long that about ${brief(count)} orders are open. ` +
      `Are period and wavelength in one unit? If so, solve the particle alone.`,
  );
}

function requireSummable(array: NativeArray, layers: number, isPoint: boolean): void {
  const sumsZone = array.substrate !== undefined || !(isPoint || array.distant);
  if (!sumsZone || areaOf(array) * layers * (isChain(array) ? 1e3 : 1) <= MOST_TERMS) return;
  throw new TooLargeError(
    `The period is ${brief(array.alongX)} cells long, too many for the lattice sums. Use larger cells or a ` +
      `shorter period${array.substrate ? '' : ', or point dipoles such as the polarizability rrc'}.`,
  );
}

/** The problem among its images, with cells of this side. */
export function amongImages(problem: Problem, arrangement: Arrangement, spacing: number): Problem {
  // Oblique light breaks the symmetry of the matrix. Without that permit the solver also stays in double precision.
  const isSymmetric =
    arrangement.light.bloch.every((part) => part === 0) &&
    grazingOrders(arrangement, WOOD.delicate).length === 0;
  const array = nativeArray(arrangement, spacing);
  const [width] = problem.drawing.size().box;
  const surroundings: Surroundings = {
    fastPaths: isSymmetric ? ['symmetric', 'uniformShift'] : [],
    // Another lattice of the ladder has another period in cells, so it is priced as if it were padded.
    cost: ({ box }) => periodicCost(box, box[0] === width ? array : { ...array, distant: true }),
    prepare(lattice, coupling, exactSpacing, work) {
      const exact = nativeArray(arrangement, exactSpacing);
      if (!problem.drawing.cutsCells) requireCellsApart(lattice, exact, exactSpacing);
      requireSummable(exact, lattice.box[2], coupling.green === 'point');
      return preparePeriodicTarget(lattice, coupling, exact, work);
    },
  };
  return { ...problem, surroundings, permits: permitsOf(problem.formulation, surroundings) };
}

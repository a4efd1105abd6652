// The lattice solver of the addon for a cell that is repeated. Lengths are in cells.

import type { Complex } from '../math/complex';
import type { Vector3 } from '../math/vector';
import { addon } from './addon';
import type { Coupling, NativeTarget, prepareTarget, ProductCost } from './lattice';
import { type NativeJob, runJob, type WorkOptions } from './work';

/** Images lie at multiples of (alongX, 0) and (shift, alongY), with the phase exp(i·bloch·R). */
export interface NativeArray {
  readonly alongX: number;
  /** 0 for a chain. */
  readonly alongY: number;
  readonly shift: number;
  readonly blochX: number;
  readonly blochY: number;
  /** Whether the images are far enough to act as point dipoles, whatever the tensor of the particle itself. */
  readonly distant?: boolean;
  /** `gap` is below the box. A perfect conductor has no permittivity. */
  readonly substrate?: { readonly permittivity?: Complex; readonly gap: number };
}

export interface PeriodicCost extends ProductCost {
  /** Whether a transform has just the length of the period. */
  readonly isUnpadded: boolean;
}

type Cells = Parameters<typeof prepareTarget>[0];
type Boxed = NativeArray & { box: Float64Array };

/** Point dipoles at `sites`, and the points at which their field is wanted, in the same coordinates. */
interface FieldRequest extends NativeArray {
  readonly kd: number;
  readonly sites: Int32Array;
  readonly moments: Float64Array;
  readonly points: Float64Array;
}

interface Face {
  periodicFields(request: FieldRequest & { threads: number }): NativeJob<Float64Array>;
  describePeriodicProduct(request: Boxed): PeriodicCost;
  preparePeriodicTarget(
    request: Boxed & Omit<Cells, 'box'> & Coupling & { threads: number },
  ): NativeJob<NativeTarget>;
}

export const periodicCost = (box: Vector3, array: NativeArray): PeriodicCost =>
  addon<Face>().describePeriodicProduct({
    ...array,
    box: Float64Array.from(box, (cells) => Math.min(cells, 1e9)),
  });

/** E and H at each point from the dipoles and their images, without a substrate or a dipole at the point itself. */
export const periodicFields = (request: FieldRequest, work: WorkOptions): Promise<Float64Array> =>
  runJob((threads) => addon<Face>().periodicFields({ ...request, threads }), work);

export function preparePeriodicTarget(
  lattice: Cells,
  coupling: Coupling,
  array: NativeArray,
  work: WorkOptions,
): Promise<NativeTarget> {
  const request = { ...lattice, ...coupling, ...array, box: Float64Array.from(lattice.box) };
  return runJob((threads) => addon<Face>().preparePeriodicTarget({ ...request, threads }), work);
}

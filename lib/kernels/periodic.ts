// The lattice solver of the addon for a cell that is repeated. Lengths are in cells.

import type { Lattice } from '../geometry/particle';
import type { Complex } from '../math/complex';
import type { Vector3 } from '../math/vector';
import { addon } from './addon';
import type { Coupling, NativeTarget, ProductCost } from './lattice';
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

type Boxed = NativeArray & { box: Float64Array };

interface Face {
  describePeriodicProduct(request: Boxed): PeriodicCost;
  preparePeriodicTarget(
    request: Boxed & Omit<Lattice, 'box'> & Coupling & { threads: number },
  ): NativeJob<NativeTarget>;
}

export const periodicCost = (box: Vector3, array: NativeArray): PeriodicCost =>
  addon<Face>().describePeriodicProduct({
    ...array,
    box: Float64Array.from(box, (cells) => Math.min(cells, 1e9)),
  });

export function preparePeriodicTarget(
  lattice: Lattice,
  coupling: Coupling,
  array: NativeArray,
  work: WorkOptions,
): Promise<NativeTarget> {
  const request = { ...lattice, ...coupling, ...array, box: Float64Array.from(lattice.box) };
  return runJob((threads) => addon<Face>().preparePeriodicTarget({ ...request, threads }), work);
}

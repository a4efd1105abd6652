import type { Lattice } from '../../geometry/particle';
import {
  type Coupling,
  type NativeTarget,
  prepareTarget,
  productCost,
  type ProductCost,
  type ProductSize,
} from '../../kernels/lattice';
import type { WorkOptions } from '../../kernels/work';
import { EVERY_FAST_PATH, type FastPath } from './permits';

/** What lies around the particle, and so adds to the field that its cells send to one another. */
export interface Surroundings {
  /** The fast paths that are known to hold in them. New surroundings start with none. */
  readonly fastPaths: readonly FastPath[];
  cost(size: ProductSize): ProductCost;
  /** `spacing` is the side of a cell, in the job's unit of length. */
  prepare(lattice: Lattice, coupling: Coupling, spacing: number, work: WorkOptions): Promise<NativeTarget>;
}

/** A clear, unbounded host. */
export const FREE_SPACE: Surroundings = {
  fastPaths: EVERY_FAST_PATH,
  cost: productCost,
  prepare: (lattice, coupling, _, work) => prepareTarget(lattice, coupling, work),
};

// What a kind of job supplies, so that the flags for near fields serve it.

import type { DdaResult, DdaSeriesOptions } from '../../dda/types';
import type { Bounds } from '../../geometry/bounds';
import type { Outline } from '../../geometry/outline';
import type { Field } from '../../illumination/fields';
import type { WorkOptions } from '../../kernels/work';
import type { Vector3 } from '../../math/vector';

/** On a substrate or an array, x is p and y is s. */
export const WAVES = ['x', 'y', 'circular'] as const;
export type Wave = (typeof WAVES)[number];

/** What `materialAt` gives in the host and in a substrate. The particle's materials count from 1. */
export const [HOST, SUBSTRATE] = [0, -1];

/** The field of one solved wave. Points and vectors are in the laboratory frame, from the particle's centre. */
export interface SceneField {
  /** The total E and Z·H at x, y, z of each point. */
  at(points: Float64Array, work: WorkOptions): Promise<Field>;
  /** A map is outlined where this changes. */
  materialAt(point: Vector3): number;
  /** A plane of no given size is centred on these and twice as wide. */
  readonly bounds: Bounds;
  readonly warnings?: readonly string[];
}

/** One kind of job of the `dda` command. Its jobs are solved with `fields`. */
export interface FieldScene {
  claims(job: DdaSeriesOptions): boolean;
  /** The field of each orientation. `wave` is absent under a source, and circular just if the job's light is. */
  fieldsOf(job: DdaSeriesOptions, result: DdaResult, wave?: Wave): Iterable<SceneField>;
  /** The result with `force` and `torque`. A scene without this refuses `--force`. */
  withLoads?(job: DdaSeriesOptions, result: DdaResult, work: WorkOptions): Promise<DdaResult>;
}

/** A result that comes from a checkpoint has lost the true surface of its smooth cells. */
export function withOutline(result: DdaResult, outline?: Outline): DdaResult {
  const { lattice } = result;
  if (!outline || !lattice || !('cuts' in lattice) || 'outline' in lattice) return result;
  return { ...result, lattice: Object.defineProperty({ ...lattice }, 'outline', { value: outline }) };
}

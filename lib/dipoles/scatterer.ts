import { InputError } from '../errors';
import { dipoleFields, type Sources } from '../kernels/dipoles';
import type { WorkOptions } from '../kernels/work';
import type { Vector3 } from '../math/vector';
import { imaginaryOverlap } from '../illumination/fields';
import { type Loads, loadsOn, totalOf } from './loads';

/** The power Σd†Kd that dipoles radiate, and the total force and torque with which that recoils on them. */
export interface Radiation extends Loads {
  readonly power: number;
}

/** Solved dipoles, and the sums over them that points and lattices each do in their own way. */
export interface Scatterer {
  readonly sources: Sources;
  /** The field that excites each dipole. */
  readonly localField: Float64Array;
  /**
   * The extinction cross section under one plane wave, and that wave's direction, from an iterative solve. For a
   * small, clear particle the residual swamps the sum over the dipoles that would otherwise give it.
   */
  readonly extinction?: { readonly cExt: number; readonly direction: Vector3 };
  /** The solutions from which totals are extrapolated, where there are several. */
  readonly terms?: readonly { readonly weight: number; readonly scatterer: Scatterer }[];
  /** Six components at each point. */
  fieldAt(points: Float64Array, work: WorkOptions): Promise<Float64Array>;
  /** The force on each dipole from the others and from its own radiation. */
  mutualForces(work: WorkOptions): Promise<Float64Array>;
  radiation(work: WorkOptions): Promise<Radiation>;
}

/** The regular part of the Green tensor alone: the rest cancels in every total, and would only add rounding. */
export async function radiationByPairs(sources: Sources, work: WorkOptions): Promise<Radiation> {
  const request = { points: sources.positions, fieldWidth: sources.width, gradient: true, regular: true };
  const samples = await dipoleFields(sources, request, work);
  return { power: imaginaryOverlap(sources.moments, samples.field), ...totalOf(loadsOn(sources, samples)) };
}

export function pointScatterer(sources: Sources, localField: Float64Array): Scatterer {
  return {
    sources,
    localField,
    async fieldAt(points, work) {
      const { field, contact } = await dipoleFields(sources, { points, fieldWidth: 6 }, work);
      if (!contact) return field;
      throw new InputError(
        `Point ${contact.point} lies on dipole ${contact.source} (both counted from 0), where the field is ` +
          `infinite. Move the point; the field that excites a dipole is in localField.`,
      );
    },
    async mutualForces(work) {
      const request = { points: sources.positions, fieldWidth: sources.width, gradient: true };
      return loadsOn(sources, await dipoleFields(sources, request, work)).forces;
    },
    radiation: (work) => radiationByPairs(sources, work),
  };
}

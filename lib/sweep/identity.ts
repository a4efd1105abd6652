// Digests that tell whether stored work belongs to the job at hand.

import { createHash } from 'node:crypto';
import type { Composition, LatticeOptions } from '../dda/types';
import { InputError } from '../errors';
import type { Particle } from '../geometry/particle';
import { WORK_OPTIONS } from '../kernels/work';
import { isMaterial, resolveAxes } from '../materials/material';
import { packageVersion } from '../version';

/** Fine enough to show that a shape file has changed, and quick to draw. */
const IDENTITY_RESOLUTION = 12;

export const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);

/** The last digits of a logarithm or a power may differ between the machines that share a sweep. */
export const rounded = (values: readonly number[]): string[] => values.map((value) => value.toPrecision(12));

/**
 * Its cells, whatever its file is called. A change too small to move a cell shows in the volume of a mesh, or in
 * the description of a shape that is drawn from numbers.
 */
export function shapeIdentity(particle: Particle): string {
  if (particle.cuboids)
    return digest([rounded(particle.cuboids.sides), shapeIdentity(particle.cuboids.unstretched)]);
  const hash = createHash('sha256');
  try {
    const { sites, materials } = particle.lattice(IDENTITY_RESOLUTION);
    hash.update(sites).update(materials);
  } catch (error) {
    // A shape too thin for so coarse a lattice may well be drawn on the job's own.
    if (!(error instanceof InputError)) throw error;
  }
  return hash
    .update('format' in particle ? rounded([particle.radius ?? 0]).join() : particle.description)
    .digest('hex');
}

/** The data of an option, in one order and rounded. A material counts by its indices at the wavelength. */
function canonical(value: unknown, wavelength: number): unknown {
  if (typeof value === 'number') return rounded([value])[0];
  if (typeof value === 'function')
    throw new InputError(
      'This job has an option that is a function, so a checkpoint could not tell it from another.',
    );
  if (typeof value !== 'object' || value === null) return value;
  const inner = (each: unknown): unknown => canonical(each, wavelength);
  if (isMaterial(value)) return inner(resolveAxes(value, wavelength));
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], inner);
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, each]) => [key, inner(each)]));
}

const particles = new WeakMap<Particle, string>();

function particleIdentity(particle: Particle): string {
  const { radius, centres, radii, bounds } = particle as Particle & Record<string, unknown>;
  const known =
    particles.get(particle) ??
    digest([shapeIdentity(particle), canonical([radius, centres, radii, bounds], NaN)]);
  particles.set(particle, known);
  return known;
}

/** One point of `dda` or of `tmatrix`. */
export type PointJob = LatticeOptions &
  ({ readonly indices: readonly Composition[] } | { readonly index: Composition });

/** Covers every option that decides the numbers, and the version, which decides what the defaults are. */
export function pointIdentity(job: PointJob): string {
  const deciding = {
    ...job,
    ...Object.fromEntries(WORK_OPTIONS.map((name) => [name, undefined])),
    particle: particleIdentity(job.particle),
  };
  return digest([packageVersion(), canonical(deciding, job.wavelength)]);
}

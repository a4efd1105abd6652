// Digests that tell whether stored work belongs to the job at hand.

import { createHash } from 'node:crypto';
import type { Composition, LatticeOptions } from '../dda/types';
import { InputError } from '../errors';
import type { Particle } from '../geometry/particle';
import { WORK_OPTIONS } from '../kernels/work';
import { type MaterialInput, resolveAxes } from '../materials/material';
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

/** The data of a value, in one order and rounded. Functions and keys that are undefined say nothing. */
function canonical(value: unknown): unknown {
  if (typeof value === 'number') return rounded([value])[0];
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], canonical);
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, each]) => [key, canonical(each)]));
}

const particles = new WeakMap<Particle, string>();

function particleIdentity(particle: Particle): string {
  const { radius, centres, radii, bounds } = particle as Particle & Record<string, unknown>;
  const known =
    particles.get(particle) ?? digest([shapeIdentity(particle), canonical([radius, centres, radii, bounds])]);
  particles.set(particle, known);
  return known;
}

/** One point of `dda` or of `tmatrix`. */
export type PointJob = LatticeOptions &
  ({ readonly indices: readonly Composition[] } | { readonly index: Composition });

/** Covers every option that decides the numbers, and the version, which decides what the defaults are. */
export function pointIdentity(job: PointJob): string {
  const resolved = (composition: Composition): unknown =>
    ([composition].flat() as MaterialInput[]).map((material) => resolveAxes(material, job.wavelength));
  const deciding = {
    ...job,
    ...Object.fromEntries(WORK_OPTIONS.map((name) => [name, undefined])),
    particle: particleIdentity(job.particle),
    ...('indices' in job ? { indices: job.indices.map(resolved) } : { index: resolved(job.index) }),
  };
  return digest([packageVersion(), canonical(deciding)]);
}

// The particle as it is repeated: turned, and given its size.

import { show } from '../../checks';
import { InputError } from '../../errors';
import { equalVolumeRadius, length, perAxis } from '../../geometry/bounds';
import { fixedParticle, isAnisotropic } from '../../geometry/lattice';
import { checkParticle, type Lattice, type Particle } from '../../geometry/particle';
import { place } from '../../geometry/place';
import type { AxisIndices } from '../../materials/material';
import { type EulerAngles, laboratoryFrame } from '../../math/rotation';
import type { Vector3 } from '../../math/vector';
import { checkedOrientations } from '../../tmatrix/orientations';
import { isFixedLattice } from '../drawing';
import type { JobOptions } from '../scene';

export interface TurnedParticle {
  readonly particle: Particle;
  readonly radius?: number;
  /** Takes the indices along the particle's own axes to those along the array's. */
  readonly turnIndices: (indices: AxisIndices) => AxisIndices;
}

function checkedTurn({ orientation }: JobOptions): EulerAngles {
  const list = orientation === 'average' ? undefined : checkedOrientations(orientation);
  const euler = list?.count === 1 ? list.list()[0] : undefined;
  if (euler?.every((angle) => angle % 90 === 0)) return euler;
  throw new InputError(
    `A periodic target takes one orientation, of multiples of 90°, and no average; got ${show(orientation)}. ` +
      `Tilt the light with incidence, or turn a shape freely with place.`,
  );
}

/** Axis `a` of the result is axis `sources[a]` of the lattice, reversed where its sign is negative. */
function turnedLattice(lattice: Lattice, sources: Vector3, signs: Vector3): Lattice {
  if ('axes' in lattice && lattice.axes)
    throw new InputError('A lattice with crystal axes of its own cannot be turned before it is repeated.');
  const from = (at: number): number => at - (at % 3) + sources[at % 3];
  const box = perAxis((axis) => lattice.box[sources[axis]]);
  const { sites, materials } = lattice;
  return {
    ...lattice,
    box,
    sites: sites.map((_, at) => (signs[at % 3] > 0 ? sites[from(at)] : box[at % 3] - 1 - sites[from(at)])),
    materials: isAnisotropic(lattice) ? materials.map((_, at) => materials[from(at)]) : materials,
  };
}

/** The equal-volume radius of a lattice whose cells have this side. */
export function radiusOfSpacing(particle: Particle, spacing: number): number {
  if (isFixedLattice(particle)) return length('spacing', spacing) * equalVolumeRadius(particle.size(1).count);
  throw new InputError(
    `spacing sizes the cells of a lattice file, and the ${particle.description} is none. Give its radius.`,
  );
}

export function turnedParticle(options: JobOptions): TurnedParticle {
  const given = checkParticle('particle', options.particle);
  if (options.spacing !== undefined && options.radius !== undefined)
    throw new InputError('Give spacing or radius, not both: each sets the size of the particle.');
  const radius =
    options.spacing === undefined
      ? (options.radius ?? given.radius)
      : radiusOfSpacing(given, options.spacing);
  const turn = checkedTurn(options);
  if (turn.every((angle) => angle === 0)) return { particle: given, radius, turnIndices: (same) => same };
  const { x, y, z } = laboratoryFrame(turn);
  const sources = perAxis((axis) => [x, y, z][axis].findIndex((entry) => Math.abs(entry) > 0.5));
  const signs = perAxis((axis) => [x, y, z][axis][sources[axis]]);
  return {
    particle: given.outline
      ? place(given, { turn })
      : fixedParticle(turnedLattice(given.lattice(1), sources, signs), given.description),
    radius,
    turnIndices: (indices) => [indices[sources[0]], indices[sources[1]], indices[sources[2]]],
  };
}

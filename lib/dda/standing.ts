// Lattices of a particle that stands on a substrate, alone or in an array.

import { InputError } from '../errors';
import type { CutLattice, Outline } from '../geometry/outline';
import type { Lattice } from '../geometry/particle';

/** A lattice whose box is not centred on the particle. */
interface RaisedLattice extends Lattice {
  /** Cells from the centre of the box up to that of the particle. */
  readonly lift?: number;
}

export const liftOf = (lattice: RaisedLattice): number => lattice.lift ?? 0;

/** The particle's lowest point is `raised` cells above the bottom of the box. */
export function standingCells(
  outline: Outline,
  resolution: number,
  raised: number,
  threads?: number,
): CutLattice & RaisedLattice {
  const below = (outline.extent[2] * resolution) / 2 + raised;
  const slack = outline.size(resolution).box[2] / 2 - below;
  const offset = Math.abs(Math.round(slack) - slack) < 1e-9 ? 0 : Math.round(slack) - slack;
  const lattice = outline.cells(resolution, [0, 0, offset], threads);
  const empty = Math.round(lattice.box[2] / 2 + offset - below);
  const layers = lattice.box[2] - empty;
  lower(lattice.sites, empty);
  const standing = {
    ...lattice,
    box: [lattice.box[0], lattice.box[1], layers] as const,
    lift: below - layers / 2,
  };
  return Object.defineProperty(standing, 'outline', { value: outline });
}

function lower(sites: Int32Array, layers: number): void {
  for (let at = 2; at < sites.length && layers !== 0; at += 3) {
    sites[at] -= layers;
    if (sites[at] < 0)
      throw new InputError('A cell of this particle reaches into the substrate. Give it a small gap.');
  }
}

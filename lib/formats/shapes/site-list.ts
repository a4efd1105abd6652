import { basename } from 'node:path';
import { FileError, TooLargeError } from '../../errors';
import { withDoubts } from '../../geometry/doubts';
import {
  LARGEST_COORDINATE,
  MOST_MATERIALS,
  findRepeat,
  fixedParticle,
  packLattice,
  siteOf,
} from '../../geometry/lattice';
import type { Lattice } from '../../geometry/particle';
import type { Vector3 } from '../../math/vector';
import { type Rows, doubtAt } from '../rows';
import { Growing } from './growing';
import { TURNED_AS_DDSCAT, type TurnedLattice, axesOf, isTurned } from './turned-axes';
import type { ShapeFile, ShapeFormat } from './types';

const MOST_DIPOLES = 5e7;
const SHORTEST_ROW = '0 0 0\n'.length;

/** Checks a material number as files write it, from 1, and returns it counted from 0. */
export function materialNumber(rows: Rows, value: number): number {
  if ((value | 0) === value && value >= 1 && value <= MOST_MATERIALS) return value - 1;
  throw rows.error(`material ${value} must be a whole number from 1 to ${MOST_MATERIALS}.`);
}

/** Checks the count that a header line states. */
export function requireCount(
  file: string,
  stated: { line: number; numbers: number[] },
  found: number,
  things: string,
): void {
  const [count] = stated.numbers;
  if (count === found) return;
  const cure = found < count ? 'Is the file cut short?' : 'Correct the count if all belong.';
  throw new FileError(file, `states ${count} ${things}, but ${found} follow. ${cure}`, stated.line);
}

/** Collects and checks the rows of a lattice file. */
export class SiteList {
  private readonly sites: Growing<Int32Array>;
  private readonly materials: Growing<Uint16Array>;
  private readonly lines: Growing<Int32Array>;

  constructor(private readonly rows: Rows) {
    const capacity = Math.min(Math.ceil(rows.bytes.length / SHORTEST_ROW), 2 ** 23);
    this.sites = new Growing(Int32Array, 3 * capacity);
    this.materials = new Growing(Uint16Array, 3 * capacity);
    this.lines = new Growing(Int32Array, capacity);
  }

  get count(): number {
    return this.lines.length;
  }

  /** Adds the current row, which has x, y and z in these columns. */
  addSite(columns: Vector3): void {
    const { rows } = this;
    if (this.count === MOST_DIPOLES) throw new TooLargeError(`More than ${MOST_DIPOLES} dipoles, the limit.`);
    for (let axis = 0; axis < 3; axis++) {
      const value = rows.values[columns[axis]];
      const whole = Math.round(value);
      // Coordinates divided by a spacing miss their whole numbers by a rounding error.
      if (!(Math.abs(value - whole) <= 1e-3 && Math.abs(whole) <= LARGEST_COORDINATE)) {
        throw rows.error(`a site needs three whole numbers of cells within ±1e9, got ${rows.quoted()}.`);
      }
      this.sites.push(whole);
    }
    this.lines.push(rows.line);
  }

  /** Called once per site, or three times. */
  addMaterial(value: number): void {
    this.materials.push(materialNumber(this.rows, value));
  }

  /** `angles`, if given, turn the material's axes at each site. */
  finish(format: ShapeFormat, angles: ArrayLike<number> = []): ShapeFile {
    const { file } = this.rows;
    if (this.count === 0) throw new FileError(file, 'holds no dipoles. Is it cut short?');
    const { lattice, origin } = packLattice(this.sites.toArray(), this.compactMaterials());
    const repeat = findRepeat(lattice);
    if (repeat) {
      const site = siteOf(lattice, repeat[0]).map((value, axis) => value + origin[axis]);
      const [first, second] = repeat.map((row) => this.lines.at(row));
      const cause = `the site (${site.join(', ')}) is repeated from line ${first}. Remove one of the two.`;
      throw new FileError(file, cause, second);
    }
    const turned: TurnedLattice = isTurned(this.materials.toArray(), angles)
      ? { ...lattice, axes: axesOf(angles) }
      : lattice;
    const shape = { ...fixedParticle(turned, basename(file)), format, origin };
    return withDoubts(shape, turned.axes ? [doubtAt(file, TURNED_AS_DDSCAT)] : []);
  }

  /** One material per site, unless some site is anisotropic. */
  private compactMaterials(): Uint16Array {
    const all = this.materials.toArray();
    if (all.length === this.count) return all;
    const single = new Uint16Array(this.count);
    for (let at = 0; at < all.length; at += 3) {
      if (all[at] !== all[at + 1] || all[at] !== all[at + 2]) return all;
      single[at / 3] = all[at];
    }
    return single;
  }
}

/** The text of `count` rows, in pieces of a size that suits a write. */
export function* inChunks(count: number, row: (index: number) => string): Generator<string> {
  for (let start = 0; start < count; start += 8192) {
    let chunk = '';
    for (let index = start; index < Math.min(count, start + 8192); index++) chunk += `${row(index)}\n`;
    yield chunk;
  }
}

/** The material of a cell along an axis, counted from 1. */
export const writtenMaterial = ({ materials, count }: Lattice, cell: number, axis: number): number =>
  (materials.length > count ? materials[3 * cell + axis] : materials[cell]) + 1;

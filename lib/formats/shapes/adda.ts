import { FileError, InputError } from '../../errors';
import { perAxis } from '../../geometry/bounds';
import { isAnisotropic } from '../../geometry/lattice';
import { Rows } from '../rows';
import { withSpacings } from './ddscat';
import { SiteList, inChunks, writtenMaterial } from './site-list';
import type { TurnedLattice } from './turned-axes';
import type { ShapeFile } from './types';

export const NMAT_LINE = /^[\s"',;]*nmat[\s"',;]*=[\s"',;]*(\d*)/i;

// The format has no count of its own, so a file cut at a line end would pass for a smaller particle.
const countComment = (count: number): string => `#written by wavescatter, layout 1: ${count} dipoles`;
const COUNT_COMMENT = /#written by wavescatter, layout 1: (\d+) dipoles/i;

const SPACINGS_COMMENT = /lattice[\s,;"]+spacings\W*?([\d.].*)/i;

function spacingsIn(line: string): number[] | undefined {
  const stated = SPACINGS_COMMENT.exec(line)?.[1];
  const numbers = new Rows(Buffer.from(stated ?? ''), '');
  return numbers.next() && numbers.count === 3 ? numbers.numbers() : undefined;
}

/**
 * Reads sites from the current row on. `heading` is what came before; `columns` are those of x, y, z and, if there
 * is one, the material.
 */
export function readAdda(rows: Rows, heading: readonly string[], columns: readonly number[]): ShapeFile {
  const list = new SiteList(rows);
  const site = perAxis((axis) => columns[axis]);
  const hasMaterial = columns.length > 3;
  do {
    if (rows.count !== columns.length) {
      const layout = hasMaterial ? 'x y z material' : 'x y z';
      const cure =
        !hasMaterial && rows.count === 4
          ? 'Materials need a line Nmat=K above the rows.'
          : 'Is the file damaged or cut short?';
      throw rows.error(`expected the ${columns.length} numbers "${layout}", got ${rows.quoted()}. ${cure}`);
    }
    list.addSite(site);
    list.addMaterial(hasMaterial ? rows.values[columns[3]] : 1);
  } while (rows.next());
  const stated = COUNT_COMMENT.exec(heading.join('\n'))?.[1];
  if (stated && Number(stated) !== list.count) {
    throw new FileError(
      rows.file,
      `the opening comment states ${stated} dipoles, but ${list.count} follow. If you edited the file, delete that comment.`,
    );
  }
  return withSpacings(list.finish('adda'), rows.file, heading.map(spacingsIn).find(Boolean) ?? [1, 1, 1]);
}

export function* formatAdda(lattice: TurnedLattice, title: string): Generator<string> {
  if (isAnisotropic(lattice) || lattice.axes) {
    throw new InputError(
      "ADDA's format has one material per dipole, and this shape has three, or turned axes. Write DDSCAT's (.dat).",
    );
  }
  const { count, sites, box, materialCount } = lattice;
  yield `${countComment(count)}\n#shape: ${title}\n#box size: ${box.join('x')}\n`;
  if (materialCount > 1) yield `Nmat=${materialCount}\n`;
  yield* inChunks(count, (cell) => {
    const site = `${sites[3 * cell]} ${sites[3 * cell + 1]} ${sites[3 * cell + 2]}`;
    return materialCount > 1 ? `${site} ${writtenMaterial(lattice, cell, 0)}` : site;
  });
}

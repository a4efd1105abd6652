import { FileError, InputError } from '../../errors';
import { isAnisotropic } from '../../geometry/lattice';
import type { Lattice } from '../../geometry/particle';
import type { Rows } from '../rows';
import { SiteList, inChunks, writtenMaterial } from './site-list';
import type { ShapeFile } from './types';

export const NMAT_LINE = /^[\s"',;]*nmat[\s"',;]*=/i;

// The format has no count of its own, so a file cut at a line end would pass for a smaller particle.
const countComment = (count: number): string => `#written by wavescatter, layout 1: ${count} dipoles`;
const COUNT_COMMENT = /#written by wavescatter, layout 1: (\d+) dipoles/i;

/** Reads rows of `x y z`, or `x y z material`, from the current row on. `heading` is what came before. */
export function readAdda(rows: Rows, heading: readonly string[], columns: 3 | 4): ShapeFile {
  const list = new SiteList(rows);
  do {
    if (rows.count !== columns) {
      const layout = columns === 3 ? 'x y z' : 'x y z material';
      const cure =
        columns === 3 && rows.count === 4
          ? 'Materials need a line Nmat=K above the rows.'
          : 'Is the file damaged or cut short?';
      throw rows.error(`expected the ${columns} numbers "${layout}", got ${rows.quoted()}. ${cure}`);
    }
    list.addSite(0);
    list.addMaterial(columns === 4 ? rows.values[3] : 1);
  } while (rows.next());
  const stated = COUNT_COMMENT.exec(heading.join('\n'))?.[1];
  if (stated && Number(stated) !== list.count) {
    throw new FileError(
      rows.file,
      `the opening comment states ${stated} dipoles, but ${list.count} follow. If you edited the file, delete that comment.`,
    );
  }
  return list.finish('adda');
}

export function* formatAdda(lattice: Lattice, title: string): Generator<string> {
  if (isAnisotropic(lattice)) {
    throw new InputError(
      "ADDA's format has one material per dipole, and this shape has three. Write DDSCAT's (.dat).",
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

import { InputError } from '../../errors';
import type { TargetAxes } from '../../tmatrix/orientations';
import { locate } from '../locate';
import { Rows, textBytes } from '../rows';
import { blaming, readBytes, readStart } from '../text';
import { isBinaryStl, readBinaryStl, readObj, readTextStl } from './meshes';
import { OFF_LINE, readOff } from './off';
import { isBinaryPly, readBinaryPly, readTextPly } from './ply';
import { readShapeTable, targetAxesOf } from './table';
import type { ShapeFile } from './types';

export const MOST_SHAPE_BYTES = 500e6;

/** The first record that only a mesh has, or the first row of bare numbers, decides. */
function readerFor(rows: Rows): (rows: Rows) => ShapeFile {
  while (rows.next() && rows.count < 3) {
    if (OFF_LINE.test(rows.text())) return readOff;
    const record = rows.takeWord();
    if (record === 'ply' && !rows.hasText) return readTextPly;
    if (record === 'v' && rows.count >= 3) return readObj;
    if ((record === 'facet' && rows.takeWord() === 'normal') || record === 'endsolid') return readTextStl;
  }
  return readShapeTable;
}

/** @internal Reads the content of a shape file. `file` names it in messages. */
export function parseShape(content: Buffer, file: string): ShapeFile {
  return blaming(file, () => {
    if (isBinaryPly(content)) return readBinaryPly(content, file);
    if (isBinaryStl(content)) return readBinaryStl(content, file);
    const rows = new Rows(textBytes(content, file), file);
    return readerFor(rows.restarted())(rows);
  });
}

/** DDSCAT's a1 and a2, if `text` names a file that has them. Only the header is read, and its faults are left to `readShape`. */
export function readTargetAxes(text: string): TargetAxes | undefined {
  const path = locate(text, {});
  try {
    return targetAxesOf(new Rows(textBytes(readStart(path, 2 ** 14), path), path));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * Reads a particle from a DDSCAT 6 or 7 or an ADDA lattice, a sphere list (MSTM, CELES, DDSCAT, PTSA), or an OBJ,
 * STL, PLY or OFF mesh. The content decides the format, not the name.
 */
export function readShape(path: string): ShapeFile {
  return parseShape(readBytes(path, MOST_SHAPE_BYTES), path);
}

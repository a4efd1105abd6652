import { Rows, textBytes } from '../rows';
import { blaming, readBytes } from '../text';
import { isBinaryStl, readBinaryStl, readObj, readTextStl } from './meshes';
import { readShapeTable } from './table';
import type { ShapeFile } from './types';

export const MOST_SHAPE_BYTES = 500e6;

/** The first record that only a mesh has, or the first row of bare numbers, decides. */
function readerFor(rows: Rows): (rows: Rows) => ShapeFile {
  while (rows.next() && rows.count < 3) {
    const record = rows.takeWord();
    if (record === 'v' && rows.count >= 3) return readObj;
    if ((record === 'facet' && rows.takeWord() === 'normal') || record === 'endsolid') return readTextStl;
  }
  return readShapeTable;
}

/** @internal Reads the content of a shape file. `file` names it in messages. */
export function parseShape(content: Buffer, file: string): ShapeFile {
  return blaming(file, () => {
    if (isBinaryStl(content)) return readBinaryStl(content, file);
    const rows = new Rows(textBytes(content, file), file);
    return readerFor(rows.restarted())(rows);
  });
}

/**
 * Reads a particle from a DDSCAT 6 or 7 or an ADDA lattice, a sphere list (MSTM, DDSCAT, PTSA), OBJ, or text or
 * binary STL. The content decides the format, not the name.
 */
export function readShape(path: string): ShapeFile {
  return parseShape(readBytes(path, MOST_SHAPE_BYTES), path);
}

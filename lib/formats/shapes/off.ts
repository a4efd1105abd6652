import { FileError } from '../../errors';
import type { Rows } from '../rows';
import { MeshParts } from './meshes';
import type { ShapeFile } from './types';

/** Letters before OFF announce textures, colours and normals. The counts may touch it, as they do in ModelNet. */
export const OFF_LINE = /^[\s"]*(?:st)?c?n?off([\s\d,;"]*)(?:#.*)?$/i;

function readCounts(rows: Rows): number[] {
  while (rows.next() && !OFF_LINE.test(rows.text()));
  const inline = OFF_LINE.exec(rows.text())?.[1].match(/\d+/g)?.map(Number);
  const counts = inline ?? (rows.next() ? rows.numbers() : []);
  if ([2, 3].includes(counts.length) && counts.every((count) => Number.isInteger(count) && count >= 0))
    return counts;
  throw rows.error(`expected the counts of vertices, faces and edges; got ${rows.quoted()}.`);
}

export function readOff(rows: Rows): ShapeFile {
  const [vertices, faces] = readCounts(rows);
  const parts = new MeshParts(rows.file);
  const stated = `states ${vertices} vertices and ${faces} faces`;
  for (let record = 0; record < vertices + faces; record++) {
    if (!rows.next())
      throw new FileError(rows.file, `${stated}, but only ${record} rows follow. Is it cut short?`);
    const numbers = rows.numbers();
    if (record < vertices) parts.addVertex(numbers, rows.line);
    // A colour may follow the corners.
    else if (Number.isInteger(numbers[0]) && numbers[0] >= 0 && numbers[0] < numbers.length)
      parts.addPolygon(numbers.slice(1, numbers[0] + 1), rows.line);
    else throw rows.error(`a face is a count and so many vertex numbers; got ${rows.quoted()}.`);
  }
  if (rows.next()) throw rows.error(`the file ${stated}, but more rows follow. Correct the counts.`);
  return { ...parts.finish(), format: 'off' };
}

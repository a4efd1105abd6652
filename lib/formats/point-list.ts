import { FileError } from '../errors';
import { readRows } from './rows';

/** Whether a line that opens with text is a point whose x cannot be read, rather than a title or a row of units. */
function isSpoiltPoint(text: string, isBelowNames: boolean): boolean {
  const fields = text
    .normalize('NFKC')
    .split(/[,;\s"]+/)
    .filter(Boolean);
  const numbers = fields.filter((field) => Number.isFinite(Number(field))).length;
  return numbers >= 2 && (isBelowNames || fields.length - numbers <= 1);
}

/** x, y, z of each row of a text file. Lines of text may precede the rows; a CSV of a field is such a file. */
export function readPointList(path: string): Float64Array {
  const rows = readRows(path);
  const points: number[] = [];
  let hasNamedColumns = false;
  while (rows.next()) {
    if (rows.count === 0 && points.length === 0 && !isSpoiltPoint(rows.text(), hasNamedColumns)) {
      hasNamedColumns ||= /^\W*x\b[^,;\t]*[,;\s]\W*y\b[^,;\t]*[,;\s]\W*z\b/i.test(rows.text());
      const names = rows
        .text()
        .toLowerCase()
        .match(/\b[xyz]\b/g)
        ?.join('');
      if (names?.length === 3 && names !== 'xyz')
        throw rows.error('the columns must be in the order x, y, z.');
      const unit = /\b(nm|mm|cm)\b/.exec(rows.text());
      if (unit) throw rows.error(`the points seem to be in ${unit[0]}. Give them in µm.`);
      continue;
    }
    const point = rows.numbers().slice(0, 3);
    const hasMore = rows.count > 3 || rows.hasText;
    if (point.length < 3 || !point.every(Number.isFinite) || (hasMore && !hasNamedColumns)) {
      const cure = hasMore ? ' Further columns need a heading that begins x, y, z.' : '';
      throw rows.error(`expected the three numbers "x y z", got ${rows.quoted()}.${cure}`);
    }
    points.push(...point);
  }
  if (points.length === 0) throw new FileError(path, 'holds no points. Write x, y and z in µm on each line.');
  return Float64Array.from(points);
}

import type { Vector3 } from '../../math/vector';
import type { Rows } from '../rows';
import { micronsPer, splitTitles } from '../units';

/** The columns of a table of spheres or sites, as its header names them. */
export interface NamedColumns {
  readonly axes: Vector3;
  readonly size?: number;
  readonly isDiameter: boolean;
  readonly material?: number;
  readonly index?: readonly [n: number, k: number];
  /** µm per unit of length. */
  readonly microns: number;
}

const TITLES = [
  /^[ij]?x$/,
  /^[ij]?y$/,
  /^[ij]?z$/,
  /^(?:r|a|rad|radius|radii)$/,
  /^(?:d|diam|diameter)$/,
  /^(?:mat|material|domain|comp|icomp)$/,
  /^(?:n|re|mr)$/,
  /^(?:k|im|mi)$/,
];

const isNumbered = (header: string, rows: Rows): boolean =>
  [0, 1].includes(rows.values[0]) && header.split(/[,;\t]/).length === rows.count;

/** Understands a header such as `x y z r` or `radius (nm), x (nm), y (nm), z (nm)` above the current row. */
export function nameColumns(rows: Rows, heading: readonly string[]): NamedColumns | undefined {
  // pandas and R leave their column of row numbers without a title.
  const lines = heading
    .toReversed()
    .map((line) => line.replace(/^(?:"")?(?=[,;\t])/, (blank) => (isNumbered(line, rows) ? 'row' : blank)));
  for (const titles of lines.flatMap(splitTitles)) {
    const words = titles.map((title) => title.toLowerCase().match(/\p{L}+/gu) ?? ['']);
    const found = TITLES.map((title) => words.findIndex(([word]) => title.test(word)));
    const [x, y, z, radius, diameter, material, n, k] = found.map((column) =>
      column < 0 ? undefined : column,
    );
    if (x === undefined || y === undefined || z === undefined) continue;
    const needed = Math.max(...found) + 1;
    const isHeader = needed === found.filter((column) => column >= 0).length;
    if (titles.length !== rows.count) {
      // In the usual order, a fourth column or an index may go untitled; and columns of text may follow the numbers.
      const isUsualStart = x === 0 && y === 1 && z === 2 && rows.count > needed;
      if (!isHeader || (isUsualStart && (needed === 3 ? rows.count === 4 : radius === 3 && rows.count > 5)))
        continue;
      if (needed !== rows.count) {
        throw rows.error(`the header names ${needed} columns, but this row has ${rows.count} numbers.`);
      }
    }
    const size = radius ?? diameter;
    const units = new Set(
      [x, y, z, size ?? x].flatMap((column) =>
        words[column].slice(1).flatMap((word) => micronsPer(word) ?? []),
      ),
    );
    if (units.size > 1) throw rows.error('the columns have different units. Give them all in one.');
    const index = n === undefined || k === undefined ? undefined : ([n, k] as const);
    return {
      axes: [x, y, z],
      size,
      isDiameter: size !== radius,
      material,
      index,
      microns: [...units][0] ?? 1,
    };
  }
  return undefined;
}

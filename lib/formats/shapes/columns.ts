import type { Vector3 } from '../../math/vector';
import type { Rows } from '../rows';
import { micronsPer, splitTitles } from '../units';

/** The columns of a table of spheres or sites, as its header names them. */
export interface NamedColumns {
  readonly axes: Vector3;
  readonly size?: number;
  readonly isDiameter: boolean;
  readonly material?: number;
  /** DDSCAT's materials along x, y and z, and the angles θ, φ and β that turn those axes. */
  readonly composition?: readonly number[];
  readonly angles?: readonly number[];
  /** Titles of the columns of numbers that have no known meaning. */
  readonly unused: readonly string[];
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
  /^(?:mat|matid|material|domain|comp|icomp|ic|composition|type|kind|species|phase)$/,
  /^(?:n|re|mr)$/,
  /^(?:k|im|mi)$/,
];

const COMPOSITION = [1, 2, 3].map(
  (axis) => new RegExp(`^(?:i?c|i?comp|mat|material)\\W?_?[${axis}${' xyz'[axis]}]\\b`, 'i'),
);
const ANGLES = [/^(?:th(?:eta)?|θ)(?:_?df)?\b/i, /^(?:phi?|φ)(?:_?df)?\b/i, /^(?:be(?:ta)?|β)(?:_?df)?\b/i];
const ROW_NUMBER = /^(?:row|id|i|j|ja|idx|index|no|number|)$/;

/** The column of each of three titles, if all are there. */
function findTriple(titles: string[], patterns: RegExp[]): number[] | undefined {
  const columns = patterns.map((pattern) => titles.findIndex((title) => pattern.test(title)));
  return columns.includes(-1) ? undefined : columns;
}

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
    const composition = findTriple(titles, COMPOSITION);
    const angles = composition && findTriple(titles, ANGLES);
    // A material may be given by its name, after the numbers.
    const known = [...new Set([...found, ...(composition ?? []), ...(angles ?? [])])].filter(
      (column) => column >= 0 && !(column === material && column === rows.count && rows.hasText),
    );
    const needed = Math.max(...known) + 1;
    const isHeader = needed === known.length;
    if (titles.length !== rows.count) {
      // In the usual order, a fourth column or an index may go untitled; and columns of text may follow the numbers.
      const isUsualStart = x === 0 && y === 1 && z === 2 && rows.count > needed;
      if (!isHeader || (isUsualStart && (needed === 3 ? rows.count === 4 : radius === 3 && rows.count > 5)))
        continue;
      // DDSCAT's writers title the angles even where they leave them out.
      if (needed !== rows.count && !(angles && needed === rows.count + 3)) {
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
      composition,
      angles: needed > rows.count ? undefined : angles,
      index,
      unused: titles
        .slice(0, rows.count)
        .filter((_, at) => !known.includes(at) && !(at === 0 && ROW_NUMBER.test(words[at][0]))),
      microns: [...units][0] ?? 1,
    };
  }
  return undefined;
}

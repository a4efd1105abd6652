// CELES and MSTM 3 write a sphere's radius before its centre, and no header says so.
import type { NamedColumns } from './columns';

/** The share of the spheres whose centre lies inside another; undefined if this reading gives a radius of 0 or less. */
function buriedShare(rows: number[][], size: number, x: number): number | undefined {
  if (!rows.every((row) => row[size] > 0)) return undefined;
  const distance = (a: number[], b: number[]): number =>
    Math.hypot(a[x] - b[x], a[x + 1] - b[x + 1], a[x + 2] - b[x + 2]);
  return rows.filter((a) => rows.some((b) => a !== b && distance(a, b) < b[size])).length / rows.length;
}

const isConstant = (rows: number[][], column: number): boolean =>
  rows.every((row) => row[column] === rows[0][column]);

/** Tells from a sample of untitled rows whether the radius comes first, and says why if there is doubt. */
export function radiusFirst(rows: number[][]): { columns?: NamedColumns; doubt?: string } {
  const width = rows[0].length;
  const isConcentric = [0, 1, 2].every((column) => isConstant(rows, column));
  if (![4, 6].includes(width) || rows.length < 2 || rows.some((row) => row.length !== width)) return {};
  const [usual, first] = [buriedShare(rows, 3, 0), buriedShare(rows, 0, 1)];
  if (first === undefined || (usual !== undefined && (usual <= first || usual < 0.5))) return {};
  const cure = 'A header such as "x y z r" or "r x y z" settles it.';
  const isSure =
    first === 0 &&
    (usual === undefined || (rows.length > 2 && !isConcentric && (width === 6 || isConstant(rows, 0))));
  if (!isSure)
    return {
      doubt: `most spheres lie inside others, which would not be so if the radius came first. ${cure}`,
    };
  return {
    columns: {
      axes: [1, 2, 3],
      size: 0,
      isDiameter: false,
      index: width === 6 ? [4, 5] : undefined,
      microns: 1,
      unused: [],
    },
    doubt: `the rows are read with the radius first, as CELES writes them, since "x y z r" makes no sense of them. ${cure}`,
  };
}

import { FileError } from '../../errors';
import type { Lattice } from '../../geometry/particle';
import type { Rows } from '../rows';
import { SiteList, inChunks, requireCount, writtenMaterial } from './site-list';
import type { ShapeFile } from './types';

export const SITE_COLUMNS = [1, 2, 3] as const;
export const COUNT_LABEL = /\bNAT0?\b/i;

/** Fortran's I7,3I4,3I2, in which neighbouring fields can touch. */
const FIXED_WIDTHS = /^([ \d*]{7})([ \d-]{4})([ \d-]{4})([ \d-]{4})([ \d]{2})([ \d]{2})([ \d]{2})\s*$/;

/** Whether the current line is `J IX IY IZ CX CY CZ`. Fields that touch are split into `rows.values`. */
export function isDipoleRow(rows: Rows): boolean {
  if (rows.count >= 7) return true;
  const fields = FIXED_WIDTHS.exec(rows.text())?.slice(2);
  if (!fields?.every((field) => /^ *-?\d+$/.test(field))) return false;
  rows.values.set(fields.map(Number), 1);
  return true;
}

export function requireDipoleRow(rows: Rows): void {
  if (isDipoleRow(rows)) return;
  throw rows.error(
    `expected the 7 numbers "J IX IY IZ CX CY CZ", got ${rows.quoted()}. Is the file damaged or cut short?`,
  );
}

export const areEqualSpacings = ([dx, dy, dz]: number[]): boolean =>
  dx > 0 && Math.abs(dy - dx) <= 1e-5 * dx && Math.abs(dz - dx) <= 1e-5 * dx;

interface HeaderLine {
  readonly line: number;
  readonly numbers: number[];
  readonly text: string;
}

/** Reads up to the first dipole, and checks that the lattice is cubic. */
function readHeader(rows: Rows): { count: HeaderLine; hasOffset: boolean } {
  const lines: HeaderLine[] = [];
  // The count may be followed by the bounds of the box, and then looks like a dipole.
  while (rows.next() && (lines.length < 2 || !isDipoleRow(rows))) {
    const text = rows.text();
    const labelFirst = /^\s*NAT\s*[=:]\s*(\d+)/i.exec(text);
    const numbers = labelFirst ? [Number(labelFirst[1])] : rows.numbers();
    if (numbers.length > 0 && lines.push({ line: rows.line, numbers, text }) > 20) break;
  }
  // A title may open with a number too, so the count is known by its label, or else by the axes after it.
  const vectorsFollow = (_: HeaderLine, at: number): boolean =>
    [1, 2, 3].every((step) => lines[at + step]?.numbers.length === 3);
  const labelled = lines.findLastIndex(({ text }) => COUNT_LABEL.test(text));
  const countAt = labelled >= 0 ? labelled : lines.findIndex(vectorsFollow);
  const [count, , , spacings, offset, surplus] = lines.slice(countAt);
  if (countAt < 0 || !vectorsFollow(count, countAt)) {
    throw rows.error(
      'the DDSCAT header is incomplete. It needs a title, the dipole count, two axes and the lattice spacings.',
    );
  }
  const stray = offset && offset.numbers.length !== 3 ? offset : surplus;
  if (stray) throw new FileError(rows.file, 'expected the 7 numbers "J IX IY IZ CX CY CZ".', stray.line);
  if (!areEqualSpacings(spacings.numbers)) {
    throw new FileError(
      rows.file,
      `the lattice spacings ${spacings.numbers.join(', ')} must be equal and above 0. Draw the shape again on a cubic lattice.`,
      spacings.line,
    );
  }
  return { count, hasOffset: offset !== undefined };
}

/** Refuses an anisotropic material whose frame is turned by the three angles that start at `column`. */
export function requireUnturned(rows: Rows, column: number): void {
  const { values } = rows;
  const isIsotropic = values[column - 3] === values[column - 2] && values[column - 3] === values[column - 1];
  if (
    isIsotropic ||
    rows
      .numbers()
      .slice(column, column + 3)
      .every((angle) => angle === 0)
  )
    return;
  throw rows.error('the axes of an anisotropic material must lie along x, y and z; here they are turned.');
}

export function readDdscat(rows: Rows): ShapeFile {
  const { count, hasOffset } = readHeader(rows);
  const list = new SiteList(rows);
  for (let more = rows.count > 0 || isDipoleRow(rows); more; more = rows.next()) {
    requireDipoleRow(rows);
    if (rows.count > 7) requireUnturned(rows, 7);
    list.addSite(SITE_COLUMNS);
    for (let column = 4; column < 7; column++) list.addMaterial(rows.values[column]);
  }
  requireCount(rows.file, count, list.count, 'dipoles');
  return list.finish(hasOffset ? 'ddscat7' : 'ddscat6');
}

/** Version 7, with the origin at the centre of the box. */
export function* formatDdscat(lattice: Lattice, title: string): Generator<string> {
  const { count, sites, box } = lattice;
  // CORAL finds the count and the rows by these words, in any line.
  const safeTitle = title.replace(/NAT|JA/g, (word) => word.toLowerCase());
  yield ` >wavescatter: ${safeTitle}\n ${count} = NAT\n 1 0 0 = A_1 vector\n 0 1 0 = A_2 vector\n`;
  yield ' 1 1 1 = lattice spacings (d_x,d_y,d_z)/d\n';
  yield ` ${box.map((cells) => (1 - cells) / 2).join(' ')} = lattice offset x0(1-3)\n JA IX IY IZ ICOMP(x,y,z)\n`;
  yield* inChunks(count, (cell) => {
    const site = `${sites[3 * cell]} ${sites[3 * cell + 1]} ${sites[3 * cell + 2]}`;
    return ` ${cell + 1} ${site} ${[0, 1, 2].map((axis) => writtenMaterial(lattice, cell, axis)).join(' ')}`;
  });
}

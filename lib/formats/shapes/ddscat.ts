import { FileError } from '../../errors';
import { perAxis } from '../../geometry/bounds';
import type { TargetAxes } from '../../tmatrix/orientations';
import { withDoubts } from '../../geometry/doubts';
import { type Rows, doubtAt } from '../rows';
import { Growing } from './growing';
import { SiteList, inChunks, requireCount, writtenMaterial } from './site-list';
import { type TurnedLattice, anglesOf } from './turned-axes';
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

/** The shape with the cells that a file states. Only the solver knows of cuboids, so all else must refuse them. */
export function withSpacings(shape: ShapeFile, file: string, spacings: number[], line?: number): ShapeFile {
  if (areEqualSpacings(spacings)) return shape;
  const stated = `the lattice spacings ${spacings.join(', ')}`;
  if (!spacings.every((spacing) => spacing > 0))
    throw new FileError(file, `${stated} must be above 0.`, line);
  const lattice = (): never => {
    throw new FileError(
      file,
      `${stated} differ. Such cells can be solved, but not drawn, coated or rewritten.`,
      line,
    );
  };
  return { ...shape, lattice, cuboids: { sides: perAxis((axis) => spacings[axis]), unstretched: shape } };
}

export const toTargetAxes = (a1: number[], a2: number[]): TargetAxes => [
  perAxis((axis) => a1[axis]),
  perAxis((axis) => a2[axis]),
];

interface HeaderLine {
  readonly line: number;
  readonly numbers: number[];
  readonly text: string;
}

/** Reads up to the first dipole. */
export function readHeader(rows: Rows): {
  count: HeaderLine;
  spacings: HeaderLine;
  hasOffset: boolean;
  targetAxes: TargetAxes;
} {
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
  const [count, a1, a2, spacings, offset, surplus] = lines.slice(countAt);
  if (countAt < 0 || !vectorsFollow(count, countAt)) {
    throw rows.error(
      'the DDSCAT header is incomplete. It needs a title, the dipole count, two axes and the lattice spacings.',
    );
  }
  const stray = offset && offset.numbers.length !== 3 ? offset : surplus;
  if (stray) throw new FileError(rows.file, 'expected the 7 numbers "J IX IY IZ CX CY CZ".', stray.line);
  return {
    count,
    spacings,
    hasOffset: offset !== undefined,
    targetAxes: toTargetAxes(a1.numbers, a2.numbers),
  };
}

/** Before 2014, DDSCAT wrote β, φ, θ into the target.out of a cluster. That shows, because θ does not exceed π. */
function hasOldOrder(rows: Rows, angles: Float64Array): boolean {
  const exceeds = (column: number): boolean =>
    angles.some((angle, at) => at % 3 === column && angle > Math.PI + 1e-4);
  return rows.bytes.subarray(0, 1000).includes('TARNAS') && exceeds(0) && !exceeds(2);
}

export function readDdscat(rows: Rows): ShapeFile {
  const { count, spacings, hasOffset, targetAxes } = readHeader(rows);
  const list = new SiteList(rows);
  const listed = new Growing(Float64Array);
  const warnings: string[] = [];
  for (let more = rows.count > 0 || isDipoleRow(rows); more; more = rows.next()) {
    requireDipoleRow(rows);
    if (rows.count >= 10) {
      while (listed.length < 3 * list.count) listed.push(0);
      for (let column = 7; column < 10; column++) listed.push(rows.values[column]);
      if (Number.isNaN(rows.values[7] + rows.values[8] + rows.values[9]))
        throw rows.error('an angle is missing.');
    } else if (
      listed.length > 0 &&
      (rows.values[4] !== rows.values[5] || rows.values[4] !== rows.values[6])
    ) {
      throw rows.error(
        'the three angles that the rows above have are missing. Is the file damaged or cut short?',
      );
    }
    if (rows.count > 7 && rows.count !== 10 && warnings.length === 0) {
      const used = rows.count > 10 ? 'the three angles' : 'the materials';
      warnings.push(doubtAt(rows.file, `the numbers after ${used} are not used.`, rows.line));
    }
    list.addSite(SITE_COLUMNS);
    for (let column = 4; column < 7; column++) list.addMaterial(rows.values[column]);
  }
  requireCount(rows.file, count, list.count, 'dipoles');
  while (listed.length > 0 && listed.length < 3 * list.count) listed.push(0);
  let angles = listed.toArray();
  if (hasOldOrder(rows, angles)) {
    angles = angles.map((_, at, all) => all[at + 2 - 2 * (at % 3)]);
    warnings.push(
      doubtAt(
        rows.file,
        'the angles are read as β, φ, θ, the order in which DDSCAT wrote this kind of file before 2014.',
      ),
    );
  }
  const shape = withDoubts(
    { ...list.finish(hasOffset ? 'ddscat7' : 'ddscat6', angles), targetAxes },
    warnings,
  );
  return withSpacings(shape, rows.file, spacings.numbers, spacings.line);
}

/** Version 7, with the origin at the centre of the box. */
export function* formatDdscat(
  lattice: TurnedLattice,
  title: string,
  targetAxes?: TargetAxes,
): Generator<string> {
  const { count, sites, box, axes } = lattice;
  const [a1, a2] = targetAxes?.map((axis) => axis.join(' ')) ?? ['1 0 0', '0 1 0'];
  // CORAL finds the count and the rows by these words, in any line.
  const safeTitle = title.replace(/NAT|JA/g, (word) => word.toLowerCase());
  yield ` >wavescatter: ${safeTitle}\n ${count} = NAT\n ${a1} = A_1 vector\n ${a2} = A_2 vector\n`;
  yield ' 1 1 1 = lattice spacings (d_x,d_y,d_z)/d\n';
  yield ` ${box.map((cells) => (1 - cells) / 2).join(' ')} = lattice offset x0(1-3)\n JA IX IY IZ ICOMP(x,y,z)${axes ? ' THETADF PHIDF BETADF' : ''}\n`;
  yield* inChunks(count, (cell) => {
    const site = `${sites[3 * cell]} ${sites[3 * cell + 1]} ${sites[3 * cell + 2]}`;
    const materials = [0, 1, 2].map((axis) => writtenMaterial(lattice, cell, axis));
    return ` ${cell + 1} ${site} ${[...materials, ...(axes ? anglesOf(axes, cell) : [])].join(' ')}`;
  });
}

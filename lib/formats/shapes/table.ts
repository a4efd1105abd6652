import { FileError } from '../../errors';
import { distinctShare, isCluster } from '../../geometry/cluster';
import type { TargetAxes } from '../../tmatrix/orientations';
import { withDoubts } from '../../geometry/doubts';
import { type Rows, doubtAt, looksLikeRow } from '../rows';
import { NMAT_LINE, readAdda } from './adda';
import { nameColumns } from './columns';
import { COUNT_LABEL, isDipoleRow, readDdscat, readHeader, toTargetAxes } from './ddscat';
import { radiusFirst } from './radius-first';
import { requireCount } from './site-list';
import { readSpheres } from './spheres';
import type { ShapeFile } from './types';

/** What detection needs of a line near the top of a file. */
interface Line {
  readonly line: number;
  readonly numbers: number[];
  readonly text: string;
  readonly hasText: boolean;
  readonly integers: boolean;
  readonly isDipole: boolean;
}

const SAMPLE_LINES = 200;

function sampleLines(rows: Rows): Line[] {
  const lines: Line[] = [];
  while (lines.length < SAMPLE_LINES && rows.next()) {
    const { line, hasText, integers } = rows;
    lines.push({
      line,
      hasText,
      integers,
      numbers: rows.numbers(),
      text: rows.text(),
      isDipole: isDipoleRow(rows),
    });
  }
  return lines;
}

/** Goes to `line`, and returns the last titles and comments before it. */
function skipTo(rows: Rows, line: number): string[] {
  const heading: string[] = [];
  while (rows.nextLine() && rows.line < line) if (heading.push(rows.text()) > SAMPLE_LINES) heading.shift();
  return heading;
}

interface SphereHeader {
  readonly count: Line;
  readonly first: Line;
  readonly targetAxes?: TargetAxes;
}

/** DDSCAT's sphere list: the count, four more lines of which two may be axes, then the spheres. */
function findSphereCount(lines: Line[]): SphereHeader | undefined {
  const at = lines.findIndex(({ numbers }) => numbers.length > 0);
  const count = lines[at];
  if (!count || !Number.isInteger(count.numbers[0]) || count.numbers[0] < 1) return undefined;
  const isSphere = ({ numbers, hasText }: Line): boolean => !hasText && [4, 7, 10].includes(numbers.length);
  const firstAt = lines.findIndex((line, index) => index > at && isSphere(line));
  if (firstAt < 0 || firstAt > at + 5) return undefined;
  const between = lines.slice(at + 1, firstAt);

  const vectors = between.map(({ numbers }) => numbers).filter(({ length }) => length === 3);
  const hasAxes = vectors.length === 2 && between.length > 2;
  const hasProse =
    count.numbers.length === 1 &&
    between.length >= (count.hasText ? 4 : 1) &&
    between.every(({ numbers }) => numbers.length < 3) &&
    !between.some(({ text }) => NMAT_LINE.test(text));
  const isLabelled = /=\s*(?:NS|N|NSPH\w*)\b/i.test(count.text);
  return hasAxes || hasProse || isLabelled
    ? { count, first: lines[firstAt], targetAxes: hasAxes ? toTargetAxes(vectors[0], vectors[1]) : undefined }
    : undefined;
}

/** Whether spheres of radius 1 at these places would overlap. */
const areCrowded = (lines: Line[]): boolean =>
  lines.some((a, at) =>
    lines
      .slice(0, at)
      .some((b) => Math.hypot(...[0, 1, 2].map((axis) => a.numbers[axis] - b.numbers[axis])) < 1.9),
  );

const isWhole = ({ numbers }: Line): boolean =>
  numbers.every((value) => Math.abs(value - Math.round(value)) < 1e-6);

/** Reads ADDA's sites, or spheres, from the rows of which `data` is a sample. */
function readSitesOrSpheres(rows: Rows, titles: Line[], data: Line[]): ShapeFile {
  const [first] = data;
  const width = first.numbers.length;
  const heading = skipTo(rows, first.line);
  const named = nameColumns(rows, heading);
  const axes = named?.axes ?? [0, 1, 2];
  const materials = titles
    .map(({ text }) => NMAT_LINE.exec(text)?.[1])
    .find((stated) => stated !== undefined);
  if (materials !== undefined) {
    return readAdda(rows, heading, width === 3 && materials === '1' ? axes : [...axes, named?.material ?? 3]);
  }
  if (named?.size !== undefined) return readSpheres(rows, named).shape;
  // A few broken numbers among whole ones are damage to a lattice, which its reader reports.
  const whole = data.filter(isWhole);
  if (whole.length >= 0.9 * data.length) {
    if (width === 4 && named?.material !== undefined)
      return readAdda(rows, heading, [...axes, named.material]);
    if (width === 3 && (first.integers || areCrowded(whole))) return readAdda(rows, heading, axes);
    if (width === 4 && areCrowded(whole) && (first.integers || data.length > 20)) {
      throw rows.error(
        'four whole numbers could be a site and its material, or a sphere. For a lattice add a line Nmat=K ' +
          'above the rows, with K the number of materials; for spheres add the header "x y z r".',
      );
    }
  }
  // Brackets are MSTM 4's, which has the radius last.
  const { columns = named, doubt } =
    named || first.text.includes('(') ? {} : radiusFirst(data.map(({ numbers }) => numbers));
  const { shape } = readSpheres(rows, columns);
  if (width > 3 || (isCluster(shape) && distinctShare(shape) > 0.8))
    return withDoubts(shape, doubt ? [doubtAt(rows.file, doubt)] : []);
  throw new FileError(
    rows.file,
    'these are not the whole numbers of a lattice, and spheres of the implied radius 1 would overlap widely. ' +
      'Add a column of radii, or give the sites in cells.',
    (data.find((line) => !isWhole(line)) ?? first).line,
  );
}

function countRows(rows: Rows, firstLine: number): number {
  let count = 0;
  while (rows.next()) if (rows.line >= firstLine) count++;
  return count;
}

/** Rows under nothing but titles, and perhaps a count. */
function readBareRows(rows: Rows, lines: Line[]): ShapeFile {
  const data = lines.filter(({ numbers }) => numbers.length >= 3);
  if (data.length === 0) {
    const expected = 'Expected a DDSCAT or ADDA lattice, rows of "x y z r", OBJ, STL, PLY or OFF.';
    throw new FileError(
      rows.file,
      lines.length ? `no shape was recognised. ${expected}` : 'the file is empty, or holds only comments.',
    );
  }
  const titles = lines.slice(0, lines.indexOf(data[0]));
  const above = titles.at(-1);
  const width = data[0].numbers.length;
  if (above && looksLikeRow(above.text, width)) {
    throw new FileError(rows.file, `expected ${width} numbers, as in the rows below.`, above.line);
  }
  const shape = readSitesOrSpheres(rows, titles, data);
  const count = titles.find(({ numbers, hasText }) => numbers.length === 1 && !hasText);
  if (count) requireCount(rows.file, count, countRows(rows.restarted(), data[0].line), 'rows');
  return shape;
}

/** Which of DDSCAT's headers the file has, if any. */
function findHeader(lines: Line[]): SphereHeader | 'lattice' | undefined {
  const top = lines.slice(0, 20);
  const header = findSphereCount(top);
  const isLabelled = top.some(({ numbers, text }) => numbers.length > 0 && COUNT_LABEL.test(text));
  const third = top.filter(({ numbers }) => numbers.length === 3).at(2);
  const hasDipoles = third && top.some(({ line, isDipole }) => isDipole && line > third.line);
  // Dipoles under a header that has lost a line must not pass for spheres.
  const isLattice = isLabelled && (!header || header.first.numbers.length > 4);
  return hasDipoles || isLattice ? 'lattice' : header;
}

export function targetAxesOf(rows: Rows): TargetAxes | undefined {
  const header = findHeader(sampleLines(rows.restarted()));
  return (header === 'lattice' ? readHeader(rows) : header)?.targetAxes;
}

/** Reads any shape that is a table of numbers. */
export function readShapeTable(rows: Rows): ShapeFile {
  const lines = sampleLines(rows.restarted());
  const header = findHeader(lines);
  if (header === 'lattice') return readDdscat(rows);
  if (!header) return readBareRows(rows, lines);
  const named = nameColumns(rows, skipTo(rows, header.first.line));
  // DDSCAT goes by the order of the columns, whatever their titles.
  const isUsualOrder = named?.size === 3 && rows.count >= 7 && named.unused.length > 0 && !named.index;
  const { shape, count } = readSpheres(
    rows,
    named?.size === undefined || isUsualOrder ? undefined : named,
    true,
  );
  requireCount(rows.file, header.count, count, 'spheres');
  return { ...shape, targetAxes: header.targetAxes };
}

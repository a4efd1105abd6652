import { FileError } from '../../errors';
import { sphereVolume } from '../../geometry/bounds';
import type { Cluster } from '../../geometry/cluster';
import { type Rows, looksLikeRow } from '../rows';
import { NMAT_LINE, readAdda } from './adda';
import { isDipoleRow, readDdscat } from './ddscat';
import { nameColumns, readSpheres } from './spheres';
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

/** DDSCAT's sphere list: the count, four more lines of which two may be axes, then the spheres. */
function findSphereCount(lines: Line[]): { count: Line; first: Line } | undefined {
  const at = lines.findIndex(({ numbers }) => numbers.length > 0);
  const count = lines[at];
  if (!count || !Number.isInteger(count.numbers[0]) || count.numbers[0] < 1) return undefined;
  const isSphere = ({ numbers, hasText }: Line): boolean => !hasText && [4, 10].includes(numbers.length);
  const firstAt = lines.findIndex((line, index) => index > at && isSphere(line));
  if (firstAt < 0 || firstAt > at + 5) return undefined;
  const between = lines.slice(at + 1, firstAt);
  const isAlone = count.numbers.length === 1 && !count.hasText;
  const hasAxes = between.filter(({ numbers }) => numbers.length === 3).length === 2 && between.length > 2;
  const hasProse = between.length === 4 && between.every(({ numbers }) => numbers.length < 3);
  const isLabelled = /=\s*(?:NS|N|NSPH\w*)\b/i.test(count.text);
  return isAlone || hasAxes || hasProse || isLabelled ? { count, first: lines[firstAt] } : undefined;
}

/** The share of the spheres' summed volume that their union has. */
const distinctVolume = ({ radius, radii }: Cluster): number =>
  sphereVolume(radius) / radii.reduce((sum, own) => sum + sphereVolume(own), 0);

/** Whether spheres of radius 1 at these places would overlap. */
const areCrowded = (lines: Line[]): boolean =>
  lines.some((a, at) =>
    lines
      .slice(0, at)
      .some((b) => Math.hypot(...[0, 1, 2].map((axis) => a.numbers[axis] - b.numbers[axis])) < 1.9),
  );

const isWhole = ({ numbers }: Line): boolean => numbers.every(Number.isInteger);

/** Rows under no header of a known format: ADDA's sites, or spheres. */
function readBareRows(rows: Rows, lines: Line[]): ShapeFile {
  const firstAt = lines.findIndex(({ numbers }) => numbers.length >= 3);
  if (firstAt < 0) {
    throw new FileError(
      rows.file,
      lines.length === 0
        ? 'the file is empty, or holds only comments.'
        : 'no shape was recognised. Expected a DDSCAT or ADDA lattice, rows of "x y z r", OBJ or STL.',
    );
  }
  const data = lines.slice(firstAt).filter(({ numbers }) => numbers.length >= 3);
  const [first] = data;
  const width = first.numbers.length;
  const titles = lines.slice(0, firstAt);
  const damaged = titles.find(
    ({ text, numbers, hasText }) => looksLikeRow(text, width) || (numbers.length === 2 && !hasText),
  );
  if (damaged)
    throw new FileError(rows.file, `expected ${width} numbers, as in the rows below.`, damaged.line);

  const heading = skipTo(rows, first.line);
  if (titles.some(({ text }) => NMAT_LINE.test(text))) return readAdda(rows, heading, width === 3 ? 3 : 4);
  const named = nameColumns(heading, width);
  if (named?.size !== undefined) return readSpheres(rows, named);
  // A few broken numbers among whole ones are damage to a lattice, which its reader reports.
  const whole = data.filter(isWhole);
  const mostlyWhole = whole.length >= 0.9 * data.length;
  if (mostlyWhole && named?.x === 0 && named.material === 3 && width === 4) return readAdda(rows, heading, 4);
  if (mostlyWhole && width === 3 && (first.integers || areCrowded(whole))) return readAdda(rows, heading, 3);
  if (mostlyWhole && width === 4 && areCrowded(whole) && (first.integers || data.length > 20)) {
    throw rows.error(
      'four whole numbers could be a site and its material, or a sphere. For a lattice add a line Nmat=K ' +
        'above the rows, with K the number of materials; for spheres add the header "x y z r".',
    );
  }
  const spheres = readSpheres(rows, named);
  if (width > 3 || distinctVolume(spheres) > 0.8) return spheres;
  throw new FileError(
    rows.file,
    'these are not the whole numbers of a lattice, and spheres of the implied radius 1 would overlap widely. ' +
      'Add a column of radii, or give the sites in cells.',
    (data.find((line) => !isWhole(line)) ?? first).line,
  );
}

/** Reads any shape that is a table of numbers. */
export function readShapeTable(rows: Rows): ShapeFile {
  const lines = sampleLines(rows.restarted());
  const top = lines.slice(0, 20);
  const spheres = findSphereCount(top);
  const isLabelled = top.some(({ numbers, text }) => numbers.length > 0 && /\bNAT0?\b/i.test(text));
  const firstDipole = top.findIndex(({ isDipole }) => isDipole);
  const vectors = top.slice(0, Math.max(0, firstDipole)).filter(({ numbers }) => numbers.length === 3).length;
  if (vectors >= 3 || (isLabelled && !spheres)) return readDdscat(rows);
  if (!spheres) return readBareRows(rows, lines);
  const { count, first } = spheres;
  const named = nameColumns(skipTo(rows, first.line), first.numbers.length);
  return readSpheres(rows, named?.size === undefined ? undefined : named, {
    count: count.numbers[0],
    line: count.line,
  });
}

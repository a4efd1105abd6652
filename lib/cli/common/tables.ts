import { type Complex, formatComplex } from '../../math/complex';
import { significant } from '../../math/numbers';

export type Cell = string | number | boolean | Complex | undefined;

/** One line of a table, by column name. */
export type Row = Readonly<Record<string, Cell>>;

const DIGITS = 6;

/** A column such as `cExtError` for each figure whose error is stated. */
export const errorColumns = (error: object = {}): Row =>
  Object.fromEntries(Object.entries(error).map(([name, value]) => [`${name}Error`, value]));

const columnsOf = (rows: readonly Row[]): string[] => [
  ...new Set(rows.flatMap((row) => Object.keys(row).filter((name) => row[name] !== undefined))),
];

/** Users' text must not steer the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '?');

function readable(cell: Cell): string {
  if (cell === undefined) return '-';
  if (typeof cell === 'object') return formatComplex(cell, DIGITS);
  if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
  if (typeof cell === 'string') return printable(cell);
  if (Number.isSafeInteger(cell)) return String(cell);
  const rounded = significant(cell, DIGITS);
  return Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
}

const alignedLine = (texts: readonly string[], widths: readonly number[]): string =>
  `${texts.map((text, i) => text.padStart(widths[i])).join('  ')}\n`;

/** Columns of a table for people, each as wide as its longest text so far. */
export class TableColumns {
  private readonly widths = new Map<string, number>();

  /** Makes room for a row, and says whether it has brought a new column. `spare` is the least width of a fraction. */
  fit(row: Row, spare = 0): boolean {
    const before = this.widths.size;
    for (const [name, cell] of Object.entries(row)) {
      if (cell === undefined) continue;
      const least = typeof cell === 'number' && !Number.isInteger(cell) ? spare : 0;
      this.widths.set(name, Math.max(this.widths.get(name) ?? name.length, readable(cell).length, least));
    }
    return this.widths.size > before;
  }

  header(): string {
    return alignedLine([...this.widths.keys()], [...this.widths.values()]);
  }

  line(row: Row): string {
    return alignedLine(
      [...this.widths.keys()].map((name) => readable(row[name])),
      [...this.widths.values()],
    );
  }
}

/** Aligned lines under a header. The rows are gone through twice, so that they need never be held. */
export function* tableLines(rows: () => Iterable<Row>): Generator<string> {
  const columns = new TableColumns();
  for (const row of rows()) columns.fit(row);
  yield columns.header();
  for (const row of rows()) yield columns.line(row);
}

/** Aligned columns under a header. */
export const formatTable = (rows: readonly Row[]): string => [...tableLines(() => rows)].join('');

/** A single row, one name and value to a line. */
export function formatRecord(row: Row): string {
  const names = columnsOf([row]);
  const width = Math.max(...names.map((name) => name.length));
  return names.map((name) => `${name.padEnd(width)}  ${readable(row[name])}\n`).join('');
}

function csvCell(cell: Exclude<Cell, Complex>): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet runs text that starts like a formula, quoted or not.
  const inert = /^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A complex cell becomes two, `nameRe` and `nameIm`. */
function csvCells(row: Row): Map<string, string> {
  const cells = new Map<string, string>();
  for (const [name, cell] of Object.entries(row)) {
    if (typeof cell === 'object') cells.set(`${name}Re`, csvCell(cell.re)).set(`${name}Im`, csvCell(cell.im));
    else if (cell !== undefined) cells.set(name, csvCell(cell));
  }
  return cells;
}

/** The columns of a CSV file in full precision: all that any of the sample rows has. */
export class CsvColumns {
  private readonly names: readonly string[];

  constructor(samples: Iterable<Row>) {
    const names = new Set<string>();
    for (const row of samples) for (const name of csvCells(row).keys()) names.add(name);
    this.names = [...names];
  }

  header(): string {
    return `${this.names.map(csvCell).join(',')}\n`;
  }

  /** The columns that a row has and the header lacks. */
  lacking(row: Row): string[] {
    return [...csvCells(row).keys()].filter((name) => !this.names.includes(name));
  }

  /** A line for each row, with the cells of `shared` where it has none of its own. */
  *lines(rows: Iterable<Row>, shared: Row = {}): Generator<string> {
    const common = csvCells(shared);
    for (const row of rows) {
      const own = csvCells(row);
      yield `${this.names.map((name) => own.get(name) ?? common.get(name) ?? '').join(',')}\n`;
    }
  }
}

export function formatCsv(rows: readonly Row[]): string {
  const columns = new CsvColumns(rows);
  return columns.header() + [...columns.lines(rows)].join('');
}

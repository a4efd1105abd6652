import { type Complex, formatComplex } from '../../math/complex';
import { significant } from '../../math/numbers';

export type Cell = string | number | boolean | Complex | undefined;

/** One line of a table, by column name. */
export type Row = Readonly<Record<string, Cell>>;

const DIGITS = 6;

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

/** Aligned columns under a header. */
export function formatTable(rows: readonly Row[]): string {
  const columns = columnsOf(rows);
  const lines = [columns, ...rows.map((row) => columns.map((name) => readable(row[name])))];
  const widths = columns.map((_, i) => lines.reduce((most, line) => Math.max(most, line[i].length), 0));
  return lines.map((line) => `${line.map((text, i) => text.padStart(widths[i])).join('  ')}\n`).join('');
}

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

/** CSV in full precision. A complex column becomes two, `nameRe` and `nameIm`. */
export function formatCsv(rows: readonly Row[]): string {
  const flat = rows.map((row): Record<string, Exclude<Cell, Complex>> =>
    Object.fromEntries(
      Object.entries(row).flatMap(([name, cell]): [string, Exclude<Cell, Complex>][] =>
        typeof cell === 'object'
          ? [
              [`${name}Re`, cell.re],
              [`${name}Im`, cell.im],
            ]
          : [[name, cell]],
      ),
    ),
  );
  const columns = columnsOf(flat);
  const lines = [columns, ...flat.map((row) => columns.map((name) => row[name]))];
  return lines.map((line) => `${line.map(csvCell).join(',')}\n`).join('');
}

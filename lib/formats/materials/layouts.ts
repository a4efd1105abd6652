import { FileError } from '../../errors';
import { doubtAt } from '../rows';
import { ELECTRONVOLTS, MICRONS, WAVENUMBERS } from '../units';
import type { Block, Row } from './blocks';
import {
  type Column,
  type Quantity,
  impliedPair,
  isLessOne,
  isQuantity,
  isSpectral,
  namedColumns,
  statedAxes,
} from './columns';
import type { MaterialFormat } from './samples';

/** How to read the rows of a block. */
export interface Layout {
  readonly format: MaterialFormat;
  readonly columns: readonly Column[];
  /** Quantities stored as their excess over 1. */
  readonly lessOne?: readonly Quantity[];
  /** Whether more numbers may follow the columns. */
  readonly isOpenEnded?: boolean;
  readonly warnings?: readonly string[];
}

export const NAME_THEM =
  'Name the columns in a header, such as "wavelength(um) n k", or after the name, as in FILE:wavelength=1:n=2:k=3:unit=um.';

/** The width that most rows have, so that a damaged first row is the one reported. */
function usualWidth(rows: Row[]): number {
  const widths = rows.slice(0, 9).map(({ numbers }) => numbers.length);
  return widths.toSorted((a, b) => a - b)[widths.length >> 1];
}

/** Whether an untitled first column is a row number or another measure of the second. */
function hasDummyColumn(rows: Row[]): boolean {
  const all = (test: (first: number, second: number, at: number) => boolean): boolean =>
    rows.every(({ numbers }, at) => test(numbers[0], numbers[1], at));
  const isMonotonic = (column: number): boolean =>
    [1, -1].some((sign) =>
      rows.every(
        ({ numbers }, at) => at === 0 || sign * (numbers[column] - rows[at - 1].numbers[column]) > 0,
      ),
    );
  const [start] = rows[0].numbers;
  if ([1, -1].some((step) => all((first, _, at) => first === start + step * at))) return true;
  if (
    [WAVENUMBERS, ELECTRONVOLTS].some((axis) =>
      all((first, second) => Math.abs(axis.convert(first) / second - 1) < 0.05),
    )
  )
    return true;
  return (
    isMonotonic(1) && (!isMonotonic(0) || all((first) => Number.isInteger(first) && first <= 2 * rows.length))
  );
}

/** pandas and R leave their column of row numbers without a title. */
function withRowNumbers(heading: string[], rows: Row[], width: number): ReturnType<typeof namedColumns> {
  const named = width > 2 && hasDummyColumn(rows) ? namedColumns(heading, width - 1) : undefined;
  return named?.columns.some(isSpectral)
    ? { columns: ['ignored', ...named.columns], titles: ['', ...named.titles] }
    : undefined;
}

const lessOneOf = (columns: readonly Column[], titles: string[] = []): Quantity[] =>
  columns.filter((_, at) => isLessOne(titles[at] ?? '')).filter(isQuantity);

/** The user's columns. A header may still give the unit, or say that a column is n − 1. */
export function chosenLayout(file: string, { heading, rows }: Block, chosen: readonly Column[]): Layout {
  const named = namedColumns(heading, usualWidth(rows));
  const columns = chosen.map((column, at) => {
    const titled = named?.columns[at];
    return column === 'wavelength' && typeof titled === 'object' ? titled : column;
  });
  const isClear = !columns.includes('k') && !columns.includes('eps2') && usualWidth(rows) > 2;
  const warnings = isClear ? [doubtAt(file, 'no column is chosen for k, so it is taken as 0.')] : [];
  return {
    format: 'table',
    columns,
    lessOne: lessOneOf(columns, named?.titles),
    isOpenEnded: true,
    warnings,
  };
}

/** With `hasUnit`, the user has given the unit of the axis. */
export function generalLayout(file: string, { heading, rows }: Block, hasUnit: boolean): Layout {
  const width = usualWidth(rows);
  const fail = (cause: string): FileError => new FileError(file, `${cause} ${NAME_THEM}`, rows[0].line);
  // The rows may have lost a column, or a merged table may open with n alone.
  const wider = namedColumns(heading, width + 1);
  const named =
    namedColumns(heading, width) ??
    withRowNumbers(heading, rows, width) ??
    (wider?.columns.includes('unknown') ? undefined : wider);
  if (!named) {
    if (width === 4 && hasDummyColumn(rows))
      return { format: 'virga', columns: ['ignored', 'wavelength', 'n', 'k'] };
    if (width > 3) throw fail(`it is not clear which of the ${width} columns are the wavelength, n and k.`);
    if (
      !hasUnit &&
      /^[\s#!%"]*(?:photon )?(?:energy|frequency)\b/i.test(heading.at(-1) ?? '') &&
      statedAxes(heading).length === 0
    ) {
      throw fail('the first column has no unit. Give one, such as (eV) or (THz).');
    }
    if (width < 3) return { format: 'table', columns: ['wavelength', 'n'] };
    const pair = impliedPair(heading);
    if ('columns' in pair) return { format: 'table', columns: ['wavelength', ...pair.columns] };
    throw fail(`the columns "${pair.symbols.join('" and "')}" are not known to be n and k.`);
  }
  const { columns, titles } = named;
  if (!columns.some(isSpectral)) {
    const first = columns.findIndex(isQuantity) - 1;
    if (first < 0) throw fail('no column is the wavelength.');
    if (
      !hasUnit &&
      /^(?:e|energy|photon|f|freq)/i.test(titles[first]) &&
      statedAxes(heading).every((axis) => axis.isWavelength)
    ) {
      throw fail(`the column "${titles[first]}" has no known unit. Give one, such as (eV) or (THz).`);
    }
    columns[first] = 'wavelength';
  }
  const unknown = columns.indexOf('unknown');
  if (unknown >= 0 && !columns.includes('k') && !columns.includes('eps2')) {
    throw fail(
      `the column ${JSON.stringify(titles[unknown].slice(0, 40))} is not understood, and none is k.`,
    );
  }
  const repeated = columns.find((column, at) => isQuantity(column) && columns.indexOf(column) < at);
  if (repeated) throw fail(`two columns hold ${String(repeated)}.`);
  const unused = titles
    .filter((_, at) => columns[at] === 'unknown')
    .map((title) => JSON.stringify(title.slice(0, 40)));
  const warnings =
    unused.length > 0 ? [doubtAt(file, `the numbers under ${unused.join(', ')} are not used.`)] : [];
  const lessOne = lessOneOf(columns, titles);
  if (
    columns.length === 3 &&
    columns[2] === 'k' &&
    rows.every(({ numbers, text }) => numbers.length === 2 && text === '')
  ) {
    warnings.push(doubtAt(file, 'the header names k, but no row has one, so it is taken as 0.'));
    return { format: 'table', columns: columns.slice(0, 2), lessOne, warnings };
  }
  const format = columns.length === 4 && titles[0].toLowerCase() === 'index' ? 'coral' : 'table';
  return { format, columns, lessOne, warnings };
}

/** DDSCAT's second line gives the columns of λ, n, k, Re ε and Im ε; a minus sign marks eV, n − 1 or Re ε − 1. */
export function ddscatLayout(file: string, { line, numbers }: Row, heading: string[]): Layout {
  const [axis, n, k, eps1, eps2] = numbers;
  const usesPermittivity = eps1 !== 0 && eps2 !== 0;
  const stated = namedColumns(heading, Math.max(...numbers.map(Math.abs)))?.columns[Math.abs(axis) - 1];
  const chosen: [number, Column][] = [
    [axis, axis < 0 ? ELECTRONVOLTS : typeof stated === 'object' ? stated : MICRONS],
    usesPermittivity ? [eps1, 'eps1'] : [n, 'n'],
    usesPermittivity ? [eps2, 'eps2'] : [k, 'k'],
  ];
  const positions = chosen.map(([position]) => Math.abs(position));
  if (positions.includes(0) || new Set(positions).size < 3) {
    throw new FileError(
      file,
      'DDSCAT needs distinct columns for the wavelength and either n and k, or Re ε and Im ε.',
      line,
    );
  }
  const columns = Array.from(
    { length: Math.max(...positions) },
    (_, at) => chosen[positions.indexOf(at + 1)]?.[1] ?? 'ignored',
  );
  return {
    format: 'ddscat',
    isOpenEnded: true,
    columns,
    lessOne: [...(n < 0 || k < 0 ? (['n'] as const) : []), ...(eps1 < 0 ? (['eps1'] as const) : [])],
  };
}

/** Whether the first row is DDSCAT's choice of columns: five small whole numbers, with text after or below. */
export function opensLikeDdscat([{ rows }, below]: Block[]): boolean {
  const { numbers, text } = rows[0];
  if (numbers.length !== 5 || !numbers.every((value) => Number.isInteger(value) && Math.abs(value) < 50))
    return false;
  return text !== '' || (rows.length === 1 ? below !== undefined : rows[1].numbers.length !== 5);
}

/** Whether the first row is optool's count and density. */
export function opensLikeOptool([opening, ...rest]: Row[]): boolean {
  const isCount = opening.numbers.length === 2 && Number.isInteger(opening.numbers[0]);
  return isCount && rest.length > 0 && usualWidth(rest) === 3;
}

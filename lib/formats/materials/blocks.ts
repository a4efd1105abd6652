import { FileError, TooLargeError } from '../../errors';
import { type Rows, looksLikeRow } from '../rows';
import { isQuantity, isSpectral, namedColumns } from './columns';
import { complexRow, looksLikeComplexRow, withPartTitles } from './complex-column';

const MOST_ROWS = 1e6;
const MOST_BLOCKS = 100;
/** Only this many lines above a block are searched for titles and units. */
const HEADING_LINES = 50;

/** Such as "0,1 = radius", whose decimal comma would make it a row of two numbers. */
const STATEMENT = /^[\s"]*\d+,\d+[\s",;]*=/;

export interface Row {
  readonly line: number;
  readonly numbers: number[];
  /** What follows the numbers, unless it is a comment. */
  readonly text: string;
}

/** Rows of numbers, and the titles and comments above them. */
export interface Block {
  readonly heading: string[];
  readonly rows: Row[];
}

interface Title {
  readonly line: number;
  readonly text: string;
  readonly isComment: boolean;
}

function namesColumns(titles: Title[], width: number): boolean {
  const columns =
    namedColumns(
      titles.slice(-3).map(({ text }) => text),
      width,
    )?.columns ?? [];
  return columns.some(isSpectral) && columns.some(isQuantity);
}

/** Splits a table where a header interrupts its rows. Other text among the rows is damage, unless a comment. */
export function readBlocks(lines: Rows): Block[] {
  const blocks: Block[] = [];
  let titles: Title[] = [];
  let [count, mark] = [0, ''];
  let complexColumn: number | undefined;
  const stray = (title: Title): FileError =>
    new FileError(
      lines.file,
      'expected a row of numbers. Correct the line, or start it with # to make it a comment.',
      title.line,
    );
  while (lines.nextLine()) {
    const complex = complexRow(lines);
    const rows = complex?.rows ?? lines;
    if (rows.count < 2 || (count === 0 && STATEMENT.test(rows.text()))) {
      const title = { line: rows.line, text: rows.text(), isComment: rows.isComment };
      // A comment must not push a damaged line out of sight.
      if (titles.push(title) > HEADING_LINES) titles.splice(titles[0].isComment ? 0 : 1, 1);
      continue;
    }
    if (++count > MOST_ROWS)
      throw new TooLargeError(`More than ${MOST_ROWS} rows, the limit for a material.`);
    if (mark && rows.decimalMark && rows.decimalMark !== mark) {
      throw rows.error(
        'decimal points and decimal commas are mixed, so one may be grouping thousands. Use one kind.',
      );
    }
    mark ||= rows.decimalMark;
    const last = blocks.at(-1);
    const prose = titles.filter(({ isComment }) => !isComment);
    const above = prose.at(-1);
    if (above && !namesColumns([above], rows.count) && looksLikeRow(above.text, rows.count))
      throw stray(above);
    if (above && complex && looksLikeComplexRow(above.text, complex)) throw stray(above);
    // One row may be a format's own header, such as DDSCAT's choice of columns.
    const followsHeader =
      blocks.length === 1 && count === 2 && last?.rows[0].numbers.length === 5 && prose.length === 1;
    if (!last || followsHeader || (titles.length > 0 && namesColumns(titles, rows.count))) {
      const texts = titles.map(({ text }) => text);
      const heading = complex ? withPartTitles(texts, complex) : texts;
      if (blocks.push({ heading, rows: [] }) > MOST_BLOCKS) {
        throw rows.error(`more than ${MOST_BLOCKS} headers interrupt the table.`);
      }
    } else if (prose.length > 0) throw stray(prose[0]);
    if (count > 1 && complex?.column !== complexColumn) {
      throw rows.error(
        'the rows must all have a complex number, in one column, or none may. Is the row damaged or cut short?',
      );
    }
    complexColumn = complex?.column;
    blocks[blocks.length - 1].rows.push({
      line: rows.line,
      numbers: rows.numbers(),
      text: rows.hasText ? rows.remainder() : '',
    });
    titles = [];
  }
  if (blocks.length === 0) {
    throw new FileError(
      lines.file,
      'no table was found. Expected rows of wavelength, n and k, or a known format.',
    );
  }
  const trailing = titles.find(({ isComment }) => !isComment);
  if (trailing) throw stray(trailing);
  return blocks;
}

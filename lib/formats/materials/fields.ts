// Rewrites of a table's text that leave only what the row reader can take. Each keeps the numbers of the lines.
import { axisOf, splitTitles } from '../units';
import { classify, isQuantity, isSpectral } from './columns';

const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][+-]?\d+)?$/i;
/** What programs write for a value that they do not have. */
export const NO_VALUE = /^(?:[+-]?(?:nan|inf(?:inity)?)|n\/?a|null|none|#.*|\*+|\?+|-+)$/i;
const COMMENT = /^\s*(?:[#!%*]|\/\/)/;
/** A spreadsheet's last row, which must not lose the label that gives it away. */
const SUMMARY = /^(?:(?:grand )?total|sum|mean|average|avg)\W*$/i;
const LONGEST_LINE = 5000;

const PLUS_MINUS = /±|\+\/?-(?=[\s,;"]*\.?\d)|\\pm\b/;

export const hasUncertainties = (text: string): boolean => PLUS_MINUS.test(text);

/** Takes the uncertainty off each `1.5 ± 0.01` and each title `n ± dn`. Undefined if no row has one. */
export function withoutUncertainties(text: string): string | undefined {
  let isInRows = false;
  const lines = text.split('\n').map((line) => {
    if (line.length > LONGEST_LINE) return line;
    const mark = line.includes('.') ? '\\.' : '[.,]';
    const amount = `(?:\\d+(?:${mark}\\d+|\\.)?|\\.\\d+)(?:[ed][+-]?\\d+)?%?|[\\p{L}_]+`;
    const pattern = `(?<=[\\p{L}\\d.)])[\\s,;"]{0,20}(?:${PLUS_MINUS.source})[\\s,;"]*(?:${amount})`;
    const plain = line.replace(new RegExp(pattern, 'giu'), '');
    isInRows ||=
      plain !== line && !COMMENT.test(line) && /\d[\s,;"]*(?:±|\+\/?-|\\pm)[^]*\d[\s,;"]*$|^\W*\d/.test(line);
    return plain;
  });
  return isInRows ? lines.join('\n') : undefined;
}

const OPAC_TITLES = /ref\.real\W+ref\.imag/i;

/** OPAC's files hide their optical table in comments, among other tables. Undefined for any other file. */
export function opacTable(text: string): string | undefined {
  if (!OPAC_TITLES.test(text)) return undefined;
  let place: 'before' | 'rows' | 'after' = 'before';
  const lines = text.split('\n').map((line) => {
    // A minus sign may touch the exponent before it.
    const row = line.replace(/^[\s#]+/, '').replace(/(?<=e[+-]\d\d)-/gi, ' -');
    if (place === 'before' && OPAC_TITLES.test(line)) {
      place = 'rows';
      const known = (title: string): string =>
        /^ref\.real/i.test(title)
          ? 'n'
          : /^ref\.imag/i.test(title)
            ? 'k'
            : /^wave/i.test(title)
              ? 'wl'
              : 'dummy';
      return (splitTitles(row).at(-1) ?? []).map(known).join('\t');
    }
    if (place === 'rows' && /phase\W+function/i.test(line)) place = 'after';
    return place === 'rows' && /^"?\.?\d/.test(row) ? row : '';
  });
  return lines.join('\n');
}

const SEPARATORS = [/\t/, /[;|]/, /,/, /\s+/];

/** A separator between quotes belongs to its field. */
function splitFields(line: string, separator: RegExp): string[] {
  const fields = [''];
  line
    .trim()
    .split('"')
    .forEach((part, at) => {
      const [first, ...rest] = at % 2 === 1 ? [part] : part.split(separator);
      fields[fields.length - 1] += first;
      fields.push(...rest);
    });
  return fields.map((field) => field.trim());
}

const countNumbers = (fields: string[]): number => fields.filter((field) => NUMBER.test(field)).length;

/** Whether a column's values are labels, and not numbers that are damaged, missing or written with a unit. */
function holdsText(values: string[], title: string | undefined, followsNumber: boolean): boolean {
  const words = values.filter((value) => value !== '' && !NUMBER.test(value) && !NO_VALUE.test(value));
  if (words.length === 0) return false;
  if (followsNumber && words.every((word) => word.length > 1 && axisOf(word.toLowerCase()))) return false;
  if (title !== undefined) return !isQuantity(classify(title)) && !isSpectral(classify(title));
  const isLabel = (word: string): boolean =>
    /^\p{L}/u.test(word) && !/^[ij]\W?\.?\d/.test(word) && !isQuantity(classify(word));
  return countNumbers(values) === 0 && words.every(isLabel);
}

/** A table whose columns of text have been set aside. */
export interface NumericTable {
  readonly text: string;
  /** Those columns, counted from 0. */
  readonly textColumns: number[];
}

/** Removes the columns of text, or with `keepPlaces` fills them with zeros. Undefined if there are none. */
export function withoutTextColumns(text: string, keepPlaces: boolean): NumericTable | undefined {
  const lines = text.split('\n');
  const isPlain = (line: string): boolean => line.length < LONGEST_LINE && !COMMENT.test(line);
  const sample = lines.filter(isPlain).slice(-50);
  const scores = SEPARATORS.map(
    (separator) => sample.filter((line) => countNumbers(splitFields(line, separator)) >= 2).length,
  );
  const separator = SEPARATORS[scores.indexOf(Math.max(...scores))];
  const split = lines.map((line) => (isPlain(line) ? splitFields(line, separator) : []));
  const isRow = split.map((fields) => countNumbers(fields) >= 2 && !SUMMARY.test(fields[0]));
  const rows = split.filter((_, at) => isRow[at]);
  const width = rows.reduce((most, fields) => Math.max(most, fields.findLastIndex(Boolean) + 1), 0);
  if (width === 0 || width > 256) return undefined;

  const titlesIn = (line: string): string[] | undefined =>
    [splitFields(line, separator), ...splitTitles(line)].find(
      (titles) =>
        titles.length >= width &&
        titles.slice(width).every((title) => title === '') &&
        countNumbers(titles) === 0,
    );
  const headerAt = lines
    .slice(0, isRow.indexOf(true))
    .findLastIndex((line) => /\p{L}/u.test(line) && titlesIn(line));
  const titles = headerAt < 0 ? undefined : titlesIn(lines[headerAt]);
  const isHeader = titles?.some((title) => isSpectral(classify(title))) ?? false;
  const textColumns = Array.from({ length: width }, (_, column) => column).filter((column) =>
    holdsText(
      rows.map((fields) => fields[column] ?? ''),
      isHeader ? titles?.[column] : undefined,
      NUMBER.test(rows[0][column - 1] ?? ''),
    ),
  );
  if (textColumns.length === 0) return undefined;

  const rewrite = (fields: string[], filler: string): string =>
    fields.flatMap((field, at) => (!textColumns.includes(at) ? field : keepPlaces ? filler : [])).join(';');
  const rewritten = lines.map((line, at) =>
    isRow[at]
      ? rewrite(split[at], '0')
      : isHeader && titles && at === headerAt
        ? rewrite(titles, 'dummy')
        : line,
  );
  return { text: rewritten.join('\n'), textColumns };
}

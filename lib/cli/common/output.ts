import { type Command, Option } from 'commander';
import { EXIT } from '../exit';
import { condense } from './condense';
import { jsonPieces } from './json';
import { withMaterialName } from './material-name';
import { hideProgress } from './progress';
import { print } from './stdout';
import { CsvColumns, formatRecord, printable, type Row, tableLines } from './tables';

export { toJson } from './json';

export interface OutputFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
}

/** How a command's results look as tables. `--json` prints the results themselves. */
export interface Layout<Result> {
  /** The result's line of the main table. */
  readonly summary: (result: Result) => Row;
  /** A table of its own, such as a line per angle, with the same columns throughout. In CSV each repeats the summary. */
  readonly details?: (result: Result) => Iterable<Row>;
}

export function addOutputOptions(command: Command): Command {
  return command
    .addOption(new Option('--json', 'print JSON, with complex numbers as [re, im]').conflicts('csv'))
    .option('--csv', 'print CSV in full precision');
}

/** Prints one warning of each kind, to standard error. */
export function printWarnings(warnings: Iterable<string>): void {
  for (const warning of condense(warnings)) printNote(`warning: ${printable(warning)}`);
}

/** Prints a line to standard error, clear of the progress bar. */
export function printNote(text: string): void {
  const restore = hideProgress();
  process.stderr.write(`${text}\n`);
  restore();
}

export const warningsOf = (result: object): string[] => (result as { warnings?: string[] }).warnings ?? [];

export const JSON_LIST = { start: '{"results":[', end: '\n]}\n' };

/** Entry `position` of the list, on a line of its own. */
export function* jsonEntry(result: object, position: number): Generator<string> {
  yield position === 0 ? '\n' : ',\n';
  yield* jsonPieces(result);
}

/** The first `most` rows of a result's details. */
export function firstDetails<Result>(result: Result, layout: Layout<Result>, most = 1): Row[] {
  const rows: Row[] = [];
  for (const row of layout.details?.(result) ?? []) if (rows.push(row) === most) break;
  return rows;
}

/** A row that has every column of a result's lines in CSV. */
export const csvSample = <Result>(result: Result, layout: Layout<Result>): Row => ({
  ...layout.summary(result),
  ...firstDetails(result, layout)[0],
});

export function csvLines<Result>(
  result: Result,
  layout: Layout<Result>,
  columns: CsvColumns,
): Iterable<string> {
  const rows = firstDetails(result, layout).length > 0 ? layout.details?.(result) : undefined;
  return columns.lines(rows ?? [{}], layout.summary(result));
}

/** The table of a result's details, if it has any. `position` numbers it among several results. */
export function* detailLines(rows: () => Iterable<Row>, position?: number): Generator<string> {
  if (rows()[Symbol.iterator]().next().done) return;
  yield position === undefined ? '\n' : `\nResult ${position + 1}\n`;
  yield* tableLines(rows);
}

function* render<Result extends object>(
  flags: OutputFlags,
  results: readonly Result[],
  layout: Layout<Result>,
): Generator<string> {
  if (flags.json) {
    yield JSON_LIST.start;
    for (const [i, result] of results.entries()) yield* jsonEntry(withMaterialName(flags, result), i);
    yield JSON_LIST.end;
  } else if (flags.csv) {
    const columns = new CsvColumns(results.map((result) => csvSample(result, layout)));
    yield columns.header();
    for (const result of results) yield* csvLines(result, layout, columns);
  } else {
    const summaries = results.map((result) => layout.summary(result));
    yield* results.length === 1 ? [formatRecord(summaries[0])] : tableLines(() => summaries);
    for (const [i, result] of results.entries())
      yield* detailLines(() => layout.details?.(result) ?? [], results.length > 1 ? i : undefined);
  }
}

/** Writes the results to standard output as the flags ask, and their `warnings` to standard error. */
export async function printResults<Result extends object>(
  flags: OutputFlags,
  results: readonly Result[],
  layout: Layout<Result>,
): Promise<void> {
  printWarnings(results.flatMap(warningsOf));
  await print(render(flags, results, layout));
}

export function flagUnconverged(results: readonly { readonly converged: boolean }[]): void {
  if (results.some((result) => !result.converged)) process.exitCode = EXIT.notConverged;
}

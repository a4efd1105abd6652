import { once } from 'node:events';
import { type Command, Option } from 'commander';
import { EXIT } from '../exit';
import { condense } from './condense';
import { formatCsv, formatRecord, formatTable, printable, type Row } from './tables';

export interface OutputFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
}

/** How a command's results look as tables. `--json` prints the results themselves. */
export interface Layout<Result> {
  /** The result's line of the main table. */
  readonly summary: (result: Result) => Row;
  /** A table of its own, such as a line per angle. In CSV each line repeats the summary. */
  readonly details?: (result: Result) => Row[];
}

export function addOutputOptions(command: Command): Command {
  return command
    .addOption(new Option('--json', 'print JSON, with complex numbers as [re, im]').conflicts('csv'))
    .option('--csv', 'print CSV in full precision');
}

/** Prints one warning of each kind, to standard error. */
export function printWarnings(warnings: Iterable<string>): void {
  for (const warning of condense(warnings)) process.stderr.write(`warning: ${printable(warning)}\n`);
}

/** One line of JSON in which complex numbers are [re, im] and typed arrays are lists. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (ArrayBuffer.isView(item)) return Array.from(item as Float64Array);
    const isComplex = typeof item === 'object' && item !== null && 're' in item && 'im' in item;
    return isComplex ? [item.re, item.im] : item;
  });
}

function* render<Result>(
  flags: OutputFlags,
  results: readonly Result[],
  layout: Layout<Result>,
): Generator<string> {
  if (flags.json) {
    yield '{"results":[';
    for (const [i, result] of results.entries()) yield `${i ? ',' : ''}\n${toJson(result)}`;
    yield '\n]}\n';
    return;
  }
  const summaries = results.map((result) => layout.summary(result));
  const details = results.map((result) => layout.details?.(result) ?? []);
  if (flags.csv) {
    const lines = (summary: Row, i: number): Row[] =>
      details[i].length ? details[i].map((row) => ({ ...summary, ...row })) : [summary];
    yield formatCsv(summaries.flatMap(lines));
    return;
  }
  yield results.length === 1 ? formatRecord(summaries[0]) : formatTable(summaries);
  for (const [i, rows] of details.entries()) {
    if (rows.length) yield `\n${results.length > 1 ? `Result ${i + 1}\n` : ''}${formatTable(rows)}`;
  }
}

/** Writes the results to standard output as the flags ask, and their `warnings` to standard error. */
export async function printResults<Result extends object>(
  flags: OutputFlags,
  results: readonly Result[],
  layout: Layout<Result>,
): Promise<void> {
  printWarnings(results.flatMap((result) => (result as { warnings?: string[] }).warnings ?? []));
  for (const text of render(flags, results, layout)) {
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  }
}

export function flagUnconverged(results: readonly { readonly converged: boolean }[]): void {
  if (results.some((result) => !result.converged)) process.exitCode = EXIT.notConverged;
}

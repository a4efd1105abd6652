// Prints the results of a long job one by one, so that whatever stops it, those that are finished are out.

import type { WorkOptions } from '../../kernels/work';
import { type Finished, inOrder } from '../../sweep/spectrum';
import { kindOf } from './condense';
import {
  csvLines,
  csvSample,
  detailLines,
  firstDetails,
  JSON_LIST,
  jsonEntry,
  type Layout,
  type OutputFlags,
  printNote,
  printResults,
  printWarnings,
  warningsOf,
} from './output';
import { withMaterialName } from './material-name';
import { type PlotFlags, plotResults } from './pictures';
import { withProgress } from './progress';
import { isUnread, print, printProvisionally } from './stdout';
import { CsvColumns, type Row, TableColumns } from './tables';

/** Six digits with a point and an exponent. A column of a growing table has room for them from the start. */
const FRACTION_WIDTH = 10;
/** Details follow the main table, unless one result has so many that they should not be held for it. */
const MOST_HELD_ROWS = 1000;

/** What a command is about to print. */
export interface Listing<Result> {
  readonly label: string;
  readonly layout: Layout<Result>;
  /** How many results there will be. */
  readonly count: number;
  /** Rows with any columns that only later results have, since CSV names them all in its first line. */
  readonly laterColumns?: () => Iterable<Row>;
  /** Whether the work also fills files, and so goes on when nobody reads the output. */
  readonly isStored?: boolean;
}

interface Format<Result> {
  entry(result: Result, position: number): Iterable<string>;
  end(): Iterable<string>;
}

const jsonFormat = <Result extends object>(flags: OutputFlags): Format<Result> => ({
  *entry(result, position) {
    if (position === 0) yield JSON_LIST.start;
    yield* jsonEntry(withMaterialName(flags, result), position);
  },
  end: () => [JSON_LIST.end],
});

function csvFormat<Result>(
  { layout, laterColumns }: Listing<Result>,
  warn: (text: string) => void,
): Format<Result> {
  let columns: CsvColumns | undefined;
  return {
    *entry(result) {
      const sample = csvSample(result, layout);
      if (!columns) yield (columns = new CsvColumns([sample, ...(laterColumns?.() ?? [])])).header();
      for (const name of columns.lacking(sample)) warn(`The CSV has no column for ${name}; --json gives it.`);
      yield* csvLines(result, layout, columns);
    },
    end: () => [],
  };
}

function tableFormat<Result>({ layout }: Listing<Result>): Format<Result> {
  const columns = new TableColumns();
  const held: [position: number, rows: Row[]][] = [];
  let isInterrupted = false;
  return {
    *entry(result, position) {
      const summary = layout.summary(result);
      const hasGrown = columns.fit(summary, FRACTION_WIDTH);
      if (hasGrown || isInterrupted) yield (position > 0 ? '\n' : '') + columns.header();
      yield columns.line(summary);
      const rows = firstDetails(result, layout, MOST_HELD_ROWS + 1);
      isInterrupted = rows.length > MOST_HELD_ROWS;
      if (isInterrupted) yield* detailLines(() => layout.details?.(result) ?? [], position);
      else held.push([position, rows]);
    },
    *end() {
      for (const [position, rows] of held) yield* detailLines(() => rows, position);
    },
  };
}

/** The first warning of each kind is printed with its result, and the others are counted at the end. */
class RunningWarnings {
  private readonly kinds = new Map<string, Set<string>>();

  readonly add = (warning: string): void => {
    const seen = this.kinds.get(kindOf(warning));
    if (!seen) printWarnings([warning]);
    this.kinds.set(kindOf(warning), (seen ?? new Set<string>()).add(warning));
  };

  end(): void {
    const repeated = [...this.kinds.values()].filter(({ size }) => size > 1);
    printWarnings(repeated.flatMap((texts) => [...texts].slice(1)));
  }
}

/** Does the work under a progress bar, prints each result as it comes, and draws what `--plot` asks at the end. */
export async function streamResults<Result extends object>(
  flags: OutputFlags & PlotFlags,
  listing: Listing<Result>,
  solve: (work: WorkOptions) => AsyncIterable<Finished<readonly Result[]>>,
): Promise<void> {
  const { label, layout, count, isStored } = listing;
  const warnings = new RunningWarnings();
  const format: Format<Result> = flags.json
    ? jsonFormat(flags)
    : flags.csv
      ? csvFormat(listing, warnings.add)
      : tableFormat(listing);
  const drawn: Result[] = [];
  let [printed, isWritable] = [0, true];

  const add = async (results: readonly Result[]): Promise<void> => {
    for (const result of results) {
      if (flags.plot) drawn.push(result);
      isWritable = false;
      if (count === 1) await printResults(flags, [result], layout);
      else {
        warningsOf(result).forEach(warnings.add);
        await print(format.entry(result, printed));
        if (flags.json) printProvisionally(JSON_LIST.end);
      }
      [printed, isWritable] = [printed + 1, true];
    }
  };

  await withProgress(label, async (work) => {
    try {
      for await (const results of inOrder(solve(work), add)) {
        await add(results);
        if (isUnread() && !flags.plot && !isStored) return;
      }
    } catch (error) {
      if (printed > 0 && isWritable) printNote(`Only ${printed} of the ${count} results were finished.`);
      throw error;
    } finally {
      warnings.end();
      if (printed > 0 && count > 1 && isWritable) await print(format.end());
    }
  });
  await plotResults(flags, drawn);
}

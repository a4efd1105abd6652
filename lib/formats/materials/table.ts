import { FileError } from '../../errors';
import { complex, sqrt } from '../../math/complex';
import { Rows, doubtAt } from '../rows';
import { withPlainLineEnds } from '../text';
import { type Axis, MICRONS } from '../units';
import { type Block, type Row, readBlocks } from './blocks';
import type { Choices } from './choices';
import { NO_VALUE, hasUncertainties, opacTable, withoutTextColumns, withoutUncertainties } from './fields';
import { type Column, type Quantity, isSpectral, statedAxes } from './columns';
import {
  type Layout,
  NAME_THEM,
  chosenLayout,
  ddscatLayout,
  generalLayout,
  opensLikeDdscat,
  opensLikeOptool,
} from './layouts';
import { type MaterialData, type MaterialFormat, type Sample, sampledCurve } from './samples';

/** Whether a remark is in truth a value, such as "+ i0.1", "<1e-6" or "NaN", or has one after it. */
const hidesValue = (text: string): boolean =>
  /^[\s+<≤~-]*(?:[ij][ *]?)?\.?\d|[\s,;|]"?-?(?:\d*[.,]\d+(?:e[+-]?\d+)?|\de-\d+|0)[\s,;|"]*$/i.test(
    text.slice(0, 500),
  ) || NO_VALUE.test(text.split(/[\s,;|"]/)[0]);

/** Gathers n and k from blocks of any layout. */
class Samples {
  readonly n: Sample[] = [];
  readonly k: Sample[] = [];
  readonly warnings = new Set<string>();
  unit = MICRONS.unit;

  /** `axis` is the user's, and overrides the file's. */
  constructor(
    private readonly file: string,
    private readonly axis?: Axis,
  ) {}

  add(rows: Row[], { columns, lessOne = [], isOpenEnded, warnings = [] }: Layout, heading: string[]): void {
    for (const warning of warnings) this.warnings.add(warning);
    const present = (...wanted: Quantity[]): boolean =>
      wanted.every((quantity) => columns.includes(quantity));
    const usesPermittivity = present('eps1', 'eps2') && !present('n', 'k');
    const quantities: Quantity[] = usesPermittivity ? ['eps1', 'eps2'] : ['n', 'k'];
    const readers = quantities.map((quantity) => {
      const column = columns.indexOf(quantity);
      return {
        column,
        offset: Number(lessOne.includes(quantity)),
        ...this.axisFor(columns, column, heading, rows[0], isOpenEnded),
      };
    });
    const needed = Math.max(...readers.flatMap(({ column, axisColumn }) => [column, axisColumn])) + 1;
    const sign = this.signOfLoss(rows, readers[1].column);
    const isMerged = rows.some(({ numbers }) => numbers.includes(NaN));
    for (const { line, numbers, text } of rows) {
      // CORAL's table opens with a placeholder row of zeros.
      if (
        readers.every(
          ({ column, axisColumn }) => column >= 0 && numbers[column] === 0 && numbers[axisColumn] === 0,
        )
      )
        continue;
      const isShort = numbers.length < needed && !(isMerged && text === '');
      if (isShort || (numbers.length > columns.length && !isOpenEnded)) {
        throw new FileError(
          this.file,
          `expected ${columns.length} numbers, got ${numbers.length}. Is the row damaged or cut short?`,
          line,
        );
      }
      if (
        numbers.length === columns.length &&
        !present('k') &&
        !usesPermittivity &&
        !isOpenEnded &&
        hidesValue(text)
      ) {
        throw new FileError(
          this.file,
          `${JSON.stringify(text.trim().slice(0, 20))} is not a plain number. Give k a column of its own.`,
          line,
        );
      }
      const [first, second] = readers.map(({ column, offset, axis, axisColumn }, part) => ({
        wavelength: axis.convert(numbers[axisColumn]),
        value: (part === 1 ? sign : 1) * numbers[column] + offset,
        line,
      }));
      if (first.wavelength === Infinity) {
        this.warnings.add(
          doubtAt(this.file, 'a row at zero frequency has no wavelength, and is left out.', line),
        );
      } else if (usesPermittivity) {
        if (second.value < 0)
          throw new FileError(
            this.file,
            `Im ε is negative (${second.value}). Other rows are positive, so its sign is unclear.`,
            line,
          );
        const index = sqrt(complex(first.value, second.value));
        const isComplete = !Number.isNaN(first.value + second.value);
        this.n.push({ ...first, value: isComplete ? index.re : NaN });
        this.k.push({ ...first, value: index.im });
      } else {
        if (!Number.isNaN(first.value)) this.n.push(first);
        if (!Number.isNaN(second.value)) this.k.push(second);
      }
    }
  }

  /** −1 for a table that writes n − ik, or ε′ − iε″, in every row. */
  private signOfLoss(rows: Row[], column: number): number {
    const has = (sign: number): boolean => rows.some(({ numbers }) => Math.sign(numbers[column]) === sign);
    if (has(1) || !has(-1)) return 1;
    this.warnings.add(
      doubtAt(this.file, 'no imaginary part is positive, so the table is read as n - ik: it absorbs.'),
    );
    return -1;
  }

  /** A quantity belongs to the nearest axis on its left, and a wavelength is more exact than a rounded inverse. */
  private axisFor(
    columns: readonly Column[],
    column: number,
    heading: string[],
    first: Row,
    isChosen = false,
  ): { axis: Axis; axisColumn: number } {
    const spectral = [...columns.keys()].filter((at) => isSpectral(columns[at]));
    const lengths = spectral.filter((at) => (columns[at] as Partial<Axis>).isWavelength !== false);
    const candidates = lengths.length > 0 ? lengths : spectral;
    const axisColumn = candidates.findLast((at) => at < column) ?? candidates[0];
    const own = columns[axisColumn];
    const known = this.axis ?? (typeof own === 'object' ? own : undefined);
    const stated = known ? [known] : statedAxes(heading);
    // Beside a column of wavenumbers, a heading names that unit too.
    const axes =
      !known && (spectral.length > 1 || (axisColumn > 0 && !isChosen))
        ? stated.filter((axis) => axis.isWavelength)
        : stated;
    if (axes.length > 1) {
      throw new FileError(
        this.file,
        `the header names both ${axes[0].unit} and ${axes[1].unit}. ${NAME_THEM}`,
        first.line,
      );
    }
    const axis = axes[0] ?? MICRONS;
    if (column >= 0) this.unit = axis.unit;
    return { axis, axisColumn };
  }
}

/** optool's count guards against a file that is cut short. */
function checkOptoolCount(file: string, { line, numbers: [count] }: Row, found: number): string[] {
  const cause = `states ${count} rows, as optool does, but ${found} follow.`;
  if (found < count) throw new FileError(file, `${cause} Is the file cut short?`, line);
  return found > count ? [doubtAt(file, `${cause} All are used.`, line)] : [];
}

function readText(text: string, file: string, { columns, axis }: Choices): MaterialData {
  const blocks = readBlocks(new Rows(Buffer.from(text), file));
  const samples = new Samples(file, axis);
  const add = (block: Block, layout: () => Layout, heading = block.heading): Layout => {
    const used = columns ? chosenLayout(file, { ...block, heading }, columns) : layout();
    samples.add(block.rows, used, heading);
    return used;
  };
  const [opening, ...rest] = blocks.flatMap((block) => block.rows);
  const body = { heading: blocks.slice(0, 2).flatMap((block) => block.heading), rows: rest };
  let format: MaterialFormat;
  let density: number | undefined;
  if (rest.length > 0 && opensLikeDdscat(blocks)) {
    format = 'ddscat';
    add(body, () => ddscatLayout(file, opening, body.heading));
  } else if (opensLikeOptool(blocks[0].rows)) {
    format = 'optool';
    density = opening.numbers[1];
    for (const warning of checkOptoolCount(file, opening, rest.length)) samples.warnings.add(warning);
    add(body, () => ({ format: 'optool', columns: [MICRONS, 'n', 'k'] }));
  } else {
    const [first] = blocks.map((block, at) =>
      add(block, () => generalLayout(file, block, axis !== undefined), [
        ...(at > 0 ? blocks[0].heading : []),
        ...block.heading,
      ]),
    );
    format = blocks.length > 1 && first.columns.length === 2 ? 'refractiveindex.info' : first.format;
  }
  if (samples.n.length === 0) throw new FileError(file, `holds no values of n. ${NAME_THEM}`);
  const { warnings } = samples;
  return {
    format,
    n: sampledCurve(file, 'n', samples.n, warnings),
    k: samples.k.length > 0 ? sampledCurve(file, 'k', samples.k, warnings) : undefined,
    rows: Math.max(samples.n.length, samples.k.length),
    unit: samples.unit,
    density,
    warnings: [...warnings],
  };
}

/** Remarks after the numbers need no help, so columns of text are looked for only if the table fails as it is. */
function readAroundText(text: string, file: string, choices: Choices): MaterialData {
  try {
    return readText(text, file, choices);
  } catch (error) {
    const numeric = error instanceof FileError && withoutTextColumns(text, choices.columns !== undefined);
    if (!numeric) throw error;
    const chosen = numeric.textColumns.find(
      (column) => (choices.columns?.[column] ?? 'ignored') !== 'ignored',
    );
    if (chosen !== undefined) throw new FileError(file, `column ${chosen + 1} holds text. Choose another.`);
    return readText(numeric.text, file, choices);
  }
}

/** Reads any material that is a table of numbers. */
export function readMaterialTable(bytes: Buffer, file: string, choices: Choices): MaterialData {
  const text = withPlainLineEnds(bytes);
  const opac = opacTable(text);
  if (opac) return { ...readText(opac, file, choices), format: 'opac' };
  const certain = hasUncertainties(text) ? withoutUncertainties(text) : undefined;
  const data = readAroundText(certain ?? text, file, choices);
  return certain
    ? { ...data, warnings: [...data.warnings, doubtAt(file, 'the uncertainties after ± are not used.')] }
    : data;
}

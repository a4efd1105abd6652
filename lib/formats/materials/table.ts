import { FileError } from '../../errors';
import { complex, sqrt } from '../../math/complex';
import type { Rows } from '../rows';
import { type Block, type Row, readBlocks } from './blocks';
import {
  type Axis,
  type Column,
  ELECTRONVOLTS,
  MICRONS,
  type Quantity,
  WAVENUMBERS,
  isQuantity,
  isSpectral,
  namedColumns,
  statedAxes,
} from './columns';
import { type MaterialData, type MaterialFormat, type Sample, sampledCurve } from './samples';

/** How to read the rows of a block. */
interface Layout {
  readonly format: MaterialFormat;
  readonly columns: readonly Column[];
  /** Quantities stored as their excess over 1. */
  readonly lessOne?: readonly Quantity[];
}

const NAME_THEM = 'Name the columns in a header, such as "wavelength(um) n k".';

/** The width that most rows have, so that a damaged first row is the one reported. */
function usualWidth(rows: Row[]): number {
  const widths = rows.slice(0, 9).map(({ numbers }) => numbers.length);
  return widths.toSorted((a, b) => a - b)[widths.length >> 1];
}

/** Of four untitled columns, whether the first is a row number or another measure of the second. */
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

function generalLayout(file: string, { heading, rows }: Block): Layout {
  const width = usualWidth(rows);
  const fail = (cause: string): FileError => new FileError(file, `${cause} ${NAME_THEM}`, rows[0].line);
  // A merged table may open with rows that have n but no k.
  const named = namedColumns(heading, width) ?? namedColumns(heading.slice(-1), width + 1);
  if (!named) {
    if (width === 4 && hasDummyColumn(rows))
      return { format: 'virga', columns: ['ignored', 'wavelength', 'n', 'k'] };
    if (width > 3) throw fail(`it is not clear which of the ${width} columns are the wavelength, n and k.`);
    if (
      /^[\s#!%"]*(?:photon )?(?:energy|frequency)\b/i.test(heading.at(-1) ?? '') &&
      statedAxes(heading).length === 0
    ) {
      throw fail('the first column has no unit. Give one, such as (eV) or (THz).');
    }
    return { format: 'table', columns: (['wavelength', 'n', 'k'] as const).slice(0, width) };
  }
  const { columns, titles } = named;
  if (!columns.some(isSpectral)) {
    const first = columns.findIndex(isQuantity) - 1;
    if (first < 0) throw fail('no column is the wavelength.');
    if (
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
  if (repeated) throw fail(`two columns hold ${String(repeated)}. Keep one material in a file.`);
  return { format: columns.length === 4 && columns[0] === 'ignored' ? 'coral' : 'table', columns };
}

/** DDSCAT's second line gives the columns of λ, n, k, Re ε and Im ε; a minus sign marks eV, n − 1 or Re ε − 1. */
function ddscatLayout(file: string, { line, numbers }: Row, heading: string[]): Layout {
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
    columns,
    lessOne: [...(n < 0 || k < 0 ? (['n'] as const) : []), ...(eps1 < 0 ? (['eps1'] as const) : [])],
  };
}

function isColumnChoice([first, second]: Block[]): boolean {
  const { numbers, text } = first.rows[0];
  const isChoice =
    numbers.length === 5 && numbers.every((value) => Number.isInteger(value) && Math.abs(value) < 50);
  return (
    isChoice &&
    (first.rows.length === 1
      ? second !== undefined
      : text !== '' ||
        (first.heading.length < 2 && !first.rows[1].numbers.every(Number.isInteger) && numbers.includes(0)))
  );
}

/** Gathers n and k from blocks of any layout. */
class Samples {
  readonly n: Sample[] = [];
  readonly k: Sample[] = [];
  unit = MICRONS.unit;

  constructor(private readonly file: string) {}

  add(rows: Row[], { columns, lessOne = [], format }: Layout, heading: string[]): void {
    const present = (...wanted: Quantity[]): boolean =>
      wanted.every((quantity) => columns.includes(quantity));
    const usesPermittivity = present('eps1', 'eps2') && !present('n', 'k');
    const quantities: Quantity[] = usesPermittivity ? ['eps1', 'eps2'] : ['n', 'k'];
    const readers = quantities.map((quantity) => {
      const column = columns.indexOf(quantity);
      return {
        column,
        offset: Number(lessOne.includes(quantity)),
        ...this.axisFor(columns, column, heading, rows[0]),
      };
    });
    const needed = Math.max(...readers.map(({ column }) => column)) + 1;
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
      if (isShort || (numbers.length > columns.length && format !== 'ddscat')) {
        throw new FileError(
          this.file,
          `expected ${columns.length} numbers, got ${numbers.length}. Is the row damaged or cut short?`,
          line,
        );
      }
      const [first, second] = readers.map(({ column, offset, axis, axisColumn }) => ({
        wavelength: axis.convert(numbers[axisColumn]),
        value: numbers[column] + offset,
        line,
      }));
      if (usesPermittivity) {
        if (second.value < 0)
          throw new FileError(
            this.file,
            `Im ε is negative (${second.value}). Absorption is positive here: negate the column.`,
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

  /** A quantity belongs to the nearest axis on its left, and a wavelength is more exact than a rounded inverse. */
  private axisFor(
    columns: readonly Column[],
    column: number,
    heading: string[],
    first: Row,
  ): { axis: Axis; axisColumn: number } {
    const spectral = [...columns.keys()].filter((at) => isSpectral(columns[at]));
    const lengths = spectral.filter((at) => (columns[at] as Partial<Axis>).isWavelength !== false);
    const candidates = lengths.length > 0 ? lengths : spectral;
    const axisColumn = candidates.findLast((at) => at < column) ?? candidates[0];
    const own = columns[axisColumn];
    const stated = typeof own === 'object' ? [own] : statedAxes(heading);
    // Beside a column of wavenumbers, a heading names that unit too.
    const axes =
      stated.length > 1 || spectral.length > 1 || axisColumn > 0
        ? stated.filter((axis) => axis.isWavelength || axis === own)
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

/** Reads any material that is a table of numbers. */
export function readMaterialTable(rows: Rows): MaterialData {
  const { file } = rows;
  const blocks = readBlocks(rows);
  const samples = new Samples(file);
  const [opening, ...rest] = blocks.flatMap((block) => block.rows);
  const heading = blocks.slice(0, 2).flatMap((block) => block.heading);
  let format: MaterialFormat;
  let density: number | undefined;
  if (isColumnChoice(blocks)) {
    format = 'ddscat';
    samples.add(rest, ddscatLayout(file, opening, heading), heading);
  } else if (
    opening.numbers.length === 2 &&
    Number.isInteger(opening.numbers[0]) &&
    rest.length > 0 &&
    rest.slice(0, 9).every(({ numbers }) => numbers.length === 3)
  ) {
    format = 'optool';
    density = opening.numbers[1];
    if (opening.numbers[0] !== rest.length) {
      throw new FileError(
        file,
        `states ${opening.numbers[0]} rows, as optool does, but ${rest.length} follow. Is the file cut short?`,
        opening.line,
      );
    }
    samples.add(rest, { format, columns: [MICRONS, 'n', 'k'] }, heading);
  } else {
    const layouts = blocks.map((block) => generalLayout(file, block));
    blocks.forEach((block, at) =>
      samples.add(
        block.rows,
        layouts[at],
        at === 0 ? block.heading : [...blocks[0].heading, ...block.heading],
      ),
    );
    format =
      blocks.length > 1 && layouts[0].columns.length === 2 ? 'refractiveindex.info' : layouts[0].format;
  }
  if (samples.n.length === 0) throw new FileError(file, `holds no values of n. ${NAME_THEM}`);
  return {
    format,
    n: sampledCurve(file, 'n', samples.n),
    k: samples.k.length > 0 ? sampledCurve(file, 'k', samples.k) : undefined,
    rows: Math.max(samples.n.length, samples.k.length),
    unit: samples.unit,
    density,
  };
}

import { FileError } from '../../errors';
import { complex, sqrt } from '../../math/complex';
import type { Rows } from '../rows';
import { type Axis, MICRONS } from '../units';
import { type Row, readBlocks } from './blocks';
import { type Column, type Quantity, isSpectral, statedAxes } from './columns';
import {
  type Layout,
  NAME_THEM,
  ddscatLayout,
  generalLayout,
  opensLikeDdscat,
  opensLikeOptool,
} from './layouts';
import { type MaterialData, type MaterialFormat, type Sample, sampledCurve } from './samples';

/** A remark that is in truth a value, such as "+ i0.1" or "<1e-6". */
const UNREAD_VALUE = /^[\s+<≤~-]*(?:[ij][ *]?)?\.?\d/;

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
      if (
        numbers.length === columns.length &&
        !present('k') &&
        !usesPermittivity &&
        UNREAD_VALUE.test(text)
      ) {
        throw new FileError(
          this.file,
          `${JSON.stringify(text.trim().slice(0, 20))} is not a plain number. Give k a column of its own.`,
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
      axisColumn > 0 || spectral.length > 1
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
  if (opensLikeDdscat(blocks)) {
    format = 'ddscat';
    samples.add(rest, ddscatLayout(file, opening, heading), heading);
  } else if (opensLikeOptool(blocks[0].rows)) {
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

import { integer } from '../checks';
import { requireMemory } from '../kernels/memory';
import { type Complex, entry } from '../math/complex';
import { entries } from '../math/interleaved';

/** A table of complex numbers. */
export class ComplexMatrix {
  /** Row after row, each entry as its real and its imaginary part. */
  readonly values: Float64Array;

  /** A matrix of zeros. */
  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {
    const length = 2 * integer('rows', rows, 0) * integer('columns', columns, 0);
    requireMemory(8 * length, `A table of ${rows} by ${columns} values`, 'Ask for fewer values.');
    this.values = new Float64Array(length);
  }

  /** One entry. Rows and columns count from 0. */
  at(row: number, column: number): Complex {
    return entry(this.values, this.indexOf(row, column));
  }

  /** Replaces one entry. */
  set(row: number, column: number, { re, im }: Complex): void {
    const index = 2 * this.indexOf(row, column);
    this.values[index] = re;
    this.values[index + 1] = im;
  }

  /** A copy of one row. */
  row(row: number): Complex[] {
    const start = 2 * integer('row', row, 0, this.rows - 1) * this.columns;
    return entries(this.values.subarray(start, start + 2 * this.columns));
  }

  /** A copy of one column. */
  column(column: number): Complex[] {
    return Array.from({ length: this.rows }, (_, row) => this.at(row, column));
  }

  /** A list of the rows. */
  toArray(): Complex[][] {
    return Array.from({ length: this.rows }, (_, row) => this.row(row));
  }

  private indexOf(row: number, column: number): number {
    return (
      integer('row', row, 0, this.rows - 1) * this.columns + integer('column', column, 0, this.columns - 1)
    );
  }
}

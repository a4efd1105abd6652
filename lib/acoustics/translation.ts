import { TooLargeError } from '../errors';
import type { Complex } from '../math/complex';
import { axialCouplings, harmonicIndex, tabulated } from '../math/special/harmonics';
import type { Point } from './point';
import { modeCount, type WaveKind, Waves } from './waves';

/** (∂x + i∂y)/k turns wave (l, m) into P(l, m)·(l + 1, m + 1) + Q(l, m)·(l − 1, m + 1). */
const raisedP = tabulated((l, m) => Math.sqrt(((l + m + 1) * (l + m + 2)) / ((2 * l + 1) * (2 * l + 3))));
const raisedQ = tabulated((l, m) => Math.sqrt(Math.abs(((l - m) * (l - m - 1)) / (4 * l * l - 1))));

/** Each step of the recurrence multiplies rounding errors by up to 1.5. */
const MOST_STEPS = 63;

/**
 * Re-expands waves about another centre. In three dimensions a derivative turns a wave into its neighbours in
 * degree, on both sides of the addition theorem alike, so every row follows from the row of the monopole.
 */
export class Translator {
  private readonly waves: Waves;
  private readonly matrix: Float64Array;
  private readonly rows: Float64Array[];

  /** The arguments bound the orders of later calls, either way round. */
  constructor(
    private readonly dimension: number,
    rowOrder: number,
    columnOrder: number,
  ) {
    if (dimension === 3 && Math.min(rowOrder, columnOrder) > MOST_STEPS) {
      throw new TooLargeError(
        `In 3D, waves are translated up to order ${MOST_STEPS}. Lower the order or the frequency.`,
      );
    }
    this.waves = new Waves(dimension, rowOrder + columnOrder);
    this.matrix = new Float64Array(2 * modeCount(dimension, rowOrder) * modeCount(dimension, columnOrder));
    const length = 2 * modeCount(dimension, rowOrder + columnOrder);
    this.rows = Array.from({ length: 5 }, () => new Float64Array(length));
  }

  /**
   * Row n holds the coefficients, in regular waves about `to`, of wave n about `from`. The array is
   * overwritten by the next call.
   */
  between(
    kind: WaveKind,
    rowOrder: number,
    columnOrder: number,
    k: Complex,
    from: Point,
    to: Point,
  ): Float64Array {
    const waves = this.waves.at(kind, rowOrder + columnOrder, k, to, from);
    if (this.dimension === 2) this.fillCircle(waves, rowOrder, columnOrder);
    else this.fillSphere(waves, rowOrder, columnOrder);
    return this.matrix;
  }

  /** Graf's theorem: entry (m, m') is wave m − m'. */
  private fillCircle(waves: Float64Array, rowOrder: number, columnOrder: number): void {
    const { matrix } = this;
    for (let row = 0, i = 0; row <= 2 * rowOrder; row++) {
      for (let wave = row + 2 * columnOrder; wave >= row; wave--) {
        matrix[i++] = waves[2 * wave];
        matrix[i++] = waves[2 * wave + 1];
      }
    }
  }

  private fillSphere(waves: Float64Array, rowOrder: number, columnOrder: number): void {
    const top = rowOrder + columnOrder;
    const width = 2 * modeCount(3, columnOrder);
    const { matrix } = this;
    const keepRow = (row: Float64Array, n: number, m: number): void => {
      const start = width * harmonicIndex(n, m);
      for (let i = 0; i < width; i++) matrix[start + i] = row[i];
    };
    // U[l s, n m] = (−1)^(l + s + n + m)·U[n −m, l −s], so the recurrence may run over the shorter side.
    const keepColumn = (row: Float64Array, n: number, m: number): void => {
      for (let l = 0, at = 2 * harmonicIndex(n, -m); l <= rowOrder; l++) {
        for (let s = -l, sign = (n + m) % 2 ? -1 : 1; s <= l; s++, sign = -sign, at += width) {
          matrix[at] = sign * row[2 * harmonicIndex(l, -s)];
          matrix[at + 1] = sign * row[2 * harmonicIndex(l, -s) + 1];
        }
      }
    };
    const keep = rowOrder <= columnOrder ? keepRow : keepColumn;
    const steps = Math.min(rowOrder, columnOrder);
    for (const sign of [1, -1]) {
      let [sectoral, spare] = this.rows;
      monopoleRow(sectoral, waves, top);
      for (let m = 0; m <= steps; m++) {
        if (m > 0) {
          nextSectoralRow(spare, sectoral, m, sign, top - m);
          [sectoral, spare] = [spare, sectoral];
        } else if (sign < 0) continue;
        keep(sectoral, m, sign * m);
        for (let n = m + 1, below = sectoral, row = sectoral; n <= steps; n++) {
          const above = this.rows[2 + (n % 3)];
          nextAxialRow(above, row, below, n, m, top - n);
          keep(above, n, sign * m);
          below = row;
          row = above;
        }
      }
    }
  }
}

function monopoleRow(row: Float64Array, waves: Float64Array, degree: number): void {
  for (let l = 0; l <= degree; l++) {
    for (let s = -l, factor = Math.sqrt(4 * Math.PI); s <= l; s++, factor = -factor) {
      row[2 * harmonicIndex(l, s)] = factor * waves[2 * harmonicIndex(l, -s)];
      row[2 * harmonicIndex(l, s) + 1] = factor * waves[2 * harmonicIndex(l, -s) + 1];
    }
  }
}

/** Row (m, ±m) from row (m − 1, ±(m − 1)), for columns up to `degree`. */
function nextSectoralRow(
  next: Float64Array,
  row: Float64Array,
  m: number,
  sign: number,
  degree: number,
): void {
  const [p, q] = [raisedP(Math.max(degree, m)), raisedQ(degree + 1)];
  const inverse = 1 / p[harmonicIndex(m - 1, m - 1)];
  for (let l = 0; l <= degree; l++) {
    for (let s = -l; s <= l; s++) {
      const at = 2 * harmonicIndex(l, sign * s);
      const higher = 2 * harmonicIndex(l + 1, sign * (s - 1));
      const fromHigher = inverse * q[harmonicIndex(l + 1, s - 1)];
      next[at] = fromHigher * row[higher];
      next[at + 1] = fromHigher * row[higher + 1];
      if (s < 2 - l) continue;
      const lower = 2 * harmonicIndex(l - 1, sign * (s - 1));
      const fromLower = inverse * p[harmonicIndex(l - 1, s - 1)];
      next[at] += fromLower * row[lower];
      next[at + 1] += fromLower * row[lower + 1];
    }
  }
}

/** Row (n, ±m) from rows n − 1 and n − 2, for columns up to `degree`. */
function nextAxialRow(
  next: Float64Array,
  row: Float64Array,
  below: Float64Array,
  n: number,
  m: number,
  degree: number,
): void {
  const c = axialCouplings(Math.max(degree + 1, n));
  const inverse = 1 / c[harmonicIndex(n, m)];
  const fromBelow = c[harmonicIndex(n - 1, m)];
  for (let l = 0, at = 0; l <= degree; l++) {
    for (const end = (l + 1) * (l + 1); at < end; at++) {
      // Where degree l − 1 lacks this order, its coupling is 0 and any entry will do.
      const lower = 2 * Math.max(0, at - 2 * l);
      const higher = at + 2 * l + 2;
      next[2 * at] = inverse * (fromBelow * below[2 * at] + c[at] * row[lower] - c[higher] * row[2 * higher]);
      next[2 * at + 1] =
        inverse * (fromBelow * below[2 * at + 1] + c[at] * row[lower + 1] - c[higher] * row[2 * higher + 1]);
    }
  }
}

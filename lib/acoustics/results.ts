import { finite, integer, show } from '../checks';
import { InputError } from '../errors';
import { type Complex, type ComplexInput, entry, mul, toComplex } from '../math/complex';
import { tabulate } from '../math/interleaved';
import { ComplexMatrix } from './matrix';
import { alike, checkList, type Point } from './point';
import type { Grid } from './shapes/operations';

/** Where a field was sampled. */
export interface Sampling {
  readonly points: readonly Point[];
  /** Present if the points are the nodes of a grid. */
  readonly grid?: Omit<Grid, 'points'>;
  readonly warnings?: readonly string[];
}

/** A field against frequency. */
export interface FrequencyResult extends Sampling {
  readonly omegas: readonly number[];
  /** A row for each point and a column for each frequency. */
  readonly field: ComplexMatrix;
}

/** A field against time. */
export interface TimeResult extends Sampling {
  readonly times: readonly number[];
  /** For each point, the value at each time. */
  readonly field: readonly Float64Array[];
}

type Result = FrequencyResult | TimeResult;

export const samplingOf = (...results: Sampling[]): Sampling => ({
  points: results[0].points,
  ...(results[0].grid && { grid: results[0].grid }),
  warnings: [...new Set(results.flatMap(({ warnings }) => warnings ?? []))],
});

const axisOf = (result: Result): { omegas: readonly number[] } | { times: readonly number[] } =>
  'omegas' in result ? { omegas: result.omegas } : { times: result.times };

export function checkResult<R extends Result>(result: R, axis?: 'omegas' | 'times'): R {
  const { points, omegas, times, field } = (result ?? {}) as Partial<
    Sampling & { omegas: number[]; times: number[]; field: unknown }
  >;
  const inFrequency =
    field instanceof ComplexMatrix && field.rows === points?.length && field.columns === omegas?.length;
  const inTime =
    Array.isArray(field) &&
    field.length === points?.length &&
    field.every((row) => row?.length === times?.length);
  if ((inFrequency && axis !== 'times') || (inTime && axis !== 'omegas')) return result;
  throw new InputError(
    `Expected a result whose field has a row for each of its points and a value for each of its ` +
      `${axis ?? 'omegas or times'}; got ${show(result)}.`,
  );
}

function checkAlike(results: readonly Result[], least: number): void {
  const [first] = checkList('results', results, least).map((result) => checkResult(result));
  if (
    !results.every((result) => alike(result.points, first.points) && alike(axisOf(result), axisOf(first)))
  ) {
    throw new InputError('The results must have the same points, and the same frequencies or times.');
  }
}

function withValues(like: FrequencyResult, values: Float64Array): ComplexMatrix {
  const field = new ComplexMatrix(like.field.rows, like.field.columns);
  field.values.set(values);
  return field;
}

/** The sum of results at the same points and frequencies. */
export function addResults(...results: FrequencyResult[]): FrequencyResult;
/** The sum of results at the same points and times. */
export function addResults(...results: TimeResult[]): TimeResult;
export function addResults(...results: Result[]): Result {
  checkAlike(results, 1);
  const sum = (terms: Float64Array[]): Float64Array =>
    terms.reduce((a, b) => a.map((value, i) => value + b[i]));
  const [first] = results;
  if ('omegas' in first) {
    const field = withValues(first, sum((results as FrequencyResult[]).map((result) => result.field.values)));
    return { ...samplingOf(...results), omegas: first.omegas, field };
  }
  const field = first.field.map((_, row) =>
    sum((results as TimeResult[]).map((result) => result.field[row])),
  );
  return { ...samplingOf(...results), times: first.times, field };
}

/** A result times a complex number. */
export function scaleResult(result: FrequencyResult, factor: ComplexInput): FrequencyResult;
/** A result times a real number. */
export function scaleResult(result: TimeResult, factor: number): TimeResult;
export function scaleResult(result: Result, factor: ComplexInput): Result {
  checkResult(result);
  if ('omegas' in result) {
    const [{ values }, by] = [result.field, toComplex('factor', factor)];
    const field = withValues(
      result,
      tabulate(values.length / 2, (i) => mul(entry(values, i), by)),
    );
    return { ...samplingOf(result), omegas: result.omegas, field };
  }
  const by = finite('factor', factor);
  return {
    ...samplingOf(result),
    times: result.times,
    field: result.field.map((row) => row.map((value) => value * by)),
  };
}

/** Result of `statisticalMoments`. It has the `omegas` or the `times` of the results. */
export interface Moments extends Sampling {
  readonly omegas?: readonly number[];
  readonly times?: readonly number[];
  /** Indexed by moment (0 is the mean), then point, then frequency or time. */
  readonly moments: Float64Array[][];
}

/**
 * The mean over R results, then for p = 2 … `count` the signed p-th root of Σ(u − mean)^p/(R − 1). `measure`
 * turns each value into the real u; the default takes the real part.
 */
export function statisticalMoments(
  results: readonly FrequencyResult[] | readonly TimeResult[],
  count: number,
  measure: (value: Complex) => number = ({ re }) => re,
): Moments {
  checkAlike(results, integer('count', count, 1, 100) > 1 ? 2 : 1);
  const rowOf = ({ field }: Result, row: number): Complex[] =>
    field instanceof ComplexMatrix ? field.row(row) : Array.from(field[row], (re) => ({ re, im: 0 }));
  const moments: Float64Array[][] = Array.from({ length: count }, () => []);
  results[0].points.forEach((_, row) => {
    const samples = results.map((result) =>
      rowOf(result, row).map((value) => finite('Each measure', measure(value))),
    );
    const mean = Float64Array.from(
      samples[0],
      (_, i) => samples.reduce((sum, u) => sum + u[i], 0) / samples.length,
    );
    moments[0].push(mean);
    for (let p = 2; p <= count; p++) {
      const sums = mean.map((centre, i) => samples.reduce((sum, u) => sum + (u[i] - centre) ** p, 0));
      moments[p - 1].push(
        sums.map((sum) => Math.sign(sum) * (Math.abs(sum) / (samples.length - 1)) ** (1 / p)),
      );
    }
  });
  return { ...samplingOf(...results), ...axisOf(results[0]), moments };
}

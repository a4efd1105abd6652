import { type Complex, entry, setEntry } from './complex';

/** An interleaved array as a list of scalars. */
export const entries = (values: Float64Array): Complex[] =>
  Array.from({ length: values.length / 2 }, (_, index) => entry(values, index));

/** An interleaved array of `count` entries, each computed from its index. */
export function tabulate(count: number, valueAt: (index: number) => Complex): Float64Array {
  const values = new Float64Array(2 * count);
  for (let index = 0; index < count; index++) setEntry(values, index, valueAt(index));
  return values;
}

/** A list of scalars as an interleaved array. */
export const interleave = (values: readonly Complex[]): Float64Array =>
  tabulate(values.length, (i) => values[i]);

import { type Complex, entry } from './complex';

/** An interleaved array as a list of scalars. */
export const entries = (values: Float64Array): Complex[] =>
  Array.from({ length: values.length / 2 }, (_, index) => entry(values, index));

/** A list of scalars as an interleaved array. */
export const interleave = (values: readonly Complex[]): Float64Array =>
  Float64Array.from(values.flatMap(({ re, im }) => [re, im]));

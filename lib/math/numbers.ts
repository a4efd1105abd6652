/** The nearest number with so many significant digits. */
export const significant = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** The least and the greatest of the finite values; with none, [Infinity, −Infinity]. */
export function extent(values: Iterable<number | null>): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value !== null && Number.isFinite(value))
      [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}

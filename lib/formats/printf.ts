/** C's `%.{digits}e`: at least two digits in the exponent. */
export function exponential(value: number, digits = 6): string {
  return value.toExponential(digits).replace(/e([+-])(\d)$/, 'e$10$2');
}

/** C's `%{width}.{digits}f`. */
export function fixed(value: number, digits = 6, width = 0): string {
  return `${Object.is(value, -0) ? '-' : ''}${value.toFixed(digits)}`.padStart(width);
}

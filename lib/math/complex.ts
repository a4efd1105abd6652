import { show } from '../checks';
import { InputError } from '../errors';
import { significant } from './numbers';

/** A complex scalar. Bulk data are Float64Arrays of interleaved real and imaginary parts. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A complex number, a real one, or text such as `'1.5+0.01i'` (or `j`). */
export type ComplexInput = Complex | number | string;

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const ZERO = complex(0);
export const ONE = complex(1);
export const I = complex(0, 1);

export const add = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const sub = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const mul = (a: Complex, b: Complex): Complex =>
  complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scale = (a: Complex, factor: number): Complex => complex(a.re * factor, a.im * factor);
export const neg = (a: Complex): Complex => complex(-a.re, -a.im);
export const conj = (a: Complex): Complex => complex(a.re, -a.im);
export const abs2 = (a: Complex): number => a.re * a.re + a.im * a.im;
export const abs = (a: Complex): number => Math.hypot(a.re, a.im);
const arg = (a: Complex): number => Math.atan2(a.im, a.re);
export const polar = (modulus: number, phase: number): Complex =>
  complex(modulus * Math.cos(phase), modulus * Math.sin(phase));
export const exp = (a: Complex): Complex => polar(Math.exp(a.re), a.im);
export const log = (a: Complex): Complex => complex(Math.log(abs(a)), arg(a));

export const cosine = ({ re, im }: Complex): Complex =>
  complex(Math.cos(re) * Math.cosh(im), -Math.sin(re) * Math.sinh(im));
export const sine = ({ re, im }: Complex): Complex =>
  complex(Math.sin(re) * Math.cosh(im), Math.cos(re) * Math.sinh(im));

const POWERS_OF_I = [ONE, I, complex(-1), complex(0, -1)];
export const powerOfI = (exponent: number): Complex => POWERS_OF_I[exponent & 3];

/** Smith's division, which does not overflow where |b|² would. */
export function div(a: Complex, b: Complex): Complex {
  if (Math.abs(b.re) >= Math.abs(b.im)) {
    const ratio = b.im / b.re;
    const size = b.re + b.im * ratio;
    return complex((a.re + a.im * ratio) / size, (a.im - a.re * ratio) / size);
  }
  const ratio = b.re / b.im;
  const size = b.re * ratio + b.im;
  return complex((a.re * ratio + a.im) / size, (a.im * ratio - a.re) / size);
}

/** The principal root. */
export function sqrt(a: Complex): Complex {
  const larger = Math.sqrt((abs(a) + Math.abs(a.re)) / 2);
  if (larger === 0) return ZERO;
  const smaller = a.im / (2 * larger);
  return a.re >= 0 ? complex(larger, smaller) : complex(Math.abs(smaller), a.im < 0 ? -larger : larger);
}

/** Entry `index` of an interleaved array. */
export const entry = (values: Float64Array, index: number): Complex =>
  complex(values[2 * index], values[2 * index + 1]);

export function setEntry(values: Float64Array, index: number, value: Complex): void {
  values[2 * index] = value.re;
  values[2 * index + 1] = value.im;
}

const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const REAL_THEN_IMAGINARY = new RegExp(`^([+-]?${UNSIGNED})(?: *([+-]) *(${UNSIGNED})? ?[ij])?$`, 'i');
/** 1.5+i0.01, 1.5+i*0.01 and 1.5+0.01*i, to be written as 1.5+0.01i. */
const UNIT_AS_FACTOR = new RegExp(
  `(?<=[\\d.] ?[+-] ?)(?:[ij] ?\\*? ?(${UNSIGNED})|(${UNSIGNED}) ?\\* ?1?[ij])$`,
  'i',
);
const IMAGINARY_ONLY = new RegExp(`^([+-]?)(${UNSIGNED})?[ij]$`, 'i');

/** Reads `1.5`, `1.5+0.01i`, `1.5+i0.01` or `2j`; undefined for anything else. */
export function parseComplex(text: string): Complex | undefined {
  const trimmed = text.trim().replaceAll('−', '-').replace(UNIT_AS_FACTOR, '$1$2i');
  const full = REAL_THEN_IMAGINARY.exec(trimmed);
  if (full) return complex(Number(full[1]), full[2] ? Number(full[2] + (full[3] ?? '1')) : 0);
  const imaginary = IMAGINARY_ONLY.exec(trimmed);
  return imaginary ? complex(0, Number(imaginary[1] + (imaginary[2] ?? '1'))) : undefined;
}

/** Checks a user's value, naming it `name` in the error. */
export function toComplex(name: string, input: ComplexInput): Complex {
  const value =
    typeof input === 'number' ? complex(input) : typeof input === 'string' ? parseComplex(input) : input;
  if (value && Number.isFinite(value.re) && Number.isFinite(value.im)) return complex(value.re, value.im);
  throw new InputError(
    `${name} must be a finite complex number such as 1.5, '1.5+0.01i' or { re: 1.5, im: 0.01 }; ` +
      `got ${show(input)}.`,
  );
}

export function formatComplex({ re, im }: Complex, digits = 6): string {
  const round = (part: number): number => significant(part, digits);
  return `${round(re)}${im < 0 ? '-' : '+'}${round(Math.abs(im))}i`;
}

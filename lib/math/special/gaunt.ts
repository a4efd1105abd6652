import { integer } from '../../checks';

const HIGHEST_DEGREE = 1000;

const factorials = [1n];

function factorialProduct(...values: number[]): bigint {
  for (let n = factorials.length; n <= Math.max(...values); n++)
    factorials.push(factorials[n - 1] * BigInt(n));
  return values.reduce((product, n) => product * factorials[n], 1n);
}

const binomial = (n: number, k: number): bigint => factorialProduct(n) / factorialProduct(k, n - k);

/** √(top/bottom), where either may be far beyond the range of a double. */
function rootOfQuotient(top: bigint, bottom: bigint): number {
  const halfShift = 40 + 2 * (bottom.toString(16).length - top.toString(16).length);
  return Math.sqrt(Number((top << BigInt(2 * halfShift)) / bottom)) * 2 ** -halfShift;
}

/** Racah's sum alternates and cancels heavily, so it is taken in whole numbers. */
function wigner3j(l1: number, l2: number, l3: number, m1: number, m2: number, m3: number): number {
  const [a, b, c] = [l1 + l2 - l3, l1 - l2 + l3, l2 + l3 - l1];
  let sum = 0n;
  for (let k = Math.max(0, l1 - m1 - b, l2 + m2 - c); k <= Math.min(a, l1 - m1, l2 + m2); k++) {
    const term = binomial(a, k) * binomial(b, l1 - m1 - k) * binomial(c, l2 + m2 - k);
    sum += (k + l1 - l2 - m3) % 2 ? -term : term;
  }
  const top = sum * sum * factorialProduct(l1 + m1, l1 - m1, l2 + m2, l2 - m2, l3 + m3, l3 - m3);
  return (sum < 0n ? -1 : 1) * rootOfQuotient(top, factorialProduct(a, b, c, l1 + l2 + l3 + 1));
}

/**
 * The Gaunt coefficient 4π i^(l2+l3−l1) ∫ Y_l1m1 conj(Y_l2m2) conj(Y_l3m3) dΩ. It is real, right to rounding
 * however small, and exactly 0 where it vanishes.
 */
export function gaunt(l1: number, m1: number, l2: number, m2: number, l3: number, m3: number): number {
  for (const [name, l] of Object.entries({ l1, l2, l3 })) integer(name, l, 0, HIGHEST_DEGREE);
  for (const [name, m] of Object.entries({ m1, m2, m3 }))
    integer(name, m, -2 * HIGHEST_DEGREE, 2 * HIGHEST_DEGREE);
  const exist = Math.abs(m1) <= l1 && Math.abs(m2) <= l2 && Math.abs(m3) <= l3;
  const couple = m1 === m2 + m3 && (l1 + l2 + l3) % 2 === 0 && l3 >= Math.abs(l1 - l2) && l3 <= l1 + l2;
  if (!exist || !couple) return 0;
  const sign = ((l2 + l3 - l1) / 2 + m1) % 2 ? -1 : 1;
  const norm = Math.sqrt(4 * Math.PI * (2 * l1 + 1) * (2 * l2 + 1) * (2 * l3 + 1));
  return sign * norm * wigner3j(l1, l2, l3, 0, 0, 0) * wigner3j(l1, l2, l3, m1, -m2, -m3) || 0;
}

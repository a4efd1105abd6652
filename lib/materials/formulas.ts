type Coefficients = readonly number[];
type Term = (a: number, b: number) => number;

/** A term with a zero coefficient is absent, even where the rest of it is 0/0. */
const term = (coefficient: number, factor: number): number => (coefficient === 0 ? 0 : coefficient * factor);

/** Sums over the pairs (a, b) of coefficients from position `first` on, leaving out those with a = 0. */
function sumPairs(c: Coefficients, first: number, value: Term): number {
  let sum = 0;
  for (let at = first; at < c.length; at += 2) if (c[at] !== 0) sum += value(c[at], c[at + 1] ?? 0);
  return sum;
}

const powers = (c: Coefficients, first: number, λ: number): number =>
  sumPairs(c, first, (a, b) => a * λ ** b);

/** Formulas 1 to 9 of the refractiveindex.info database, and how many coefficients each can take. */
const FORMULAS: { most: number; n: (c: Coefficients, λ: number) => number }[] = [
  {
    most: Infinity,
    n: (c, λ) => Math.sqrt(1 + c[0] + sumPairs(c, 1, (a, b) => (a * λ ** 2) / (λ ** 2 - b ** 2))),
  },
  {
    most: Infinity,
    n: (c, λ) => Math.sqrt(1 + c[0] + sumPairs(c, 1, (a, b) => (a * λ ** 2) / (λ ** 2 - b))),
  },
  { most: Infinity, n: (c, λ) => Math.sqrt(c[0] + powers(c, 1, λ)) },
  {
    most: Infinity,
    n(c, λ) {
      const pole = (at: number): number => term(c[at], λ ** c[at + 1] / (λ ** 2 - c[at + 2] ** c[at + 3]));
      return Math.sqrt(c[0] + pole(1) + pole(5) + powers(c, 9, λ));
    },
  },
  { most: Infinity, n: (c, λ) => c[0] + powers(c, 1, λ) },
  { most: Infinity, n: (c, λ) => 1 + c[0] + sumPairs(c, 1, (a, b) => a / (b - λ ** -2)) },
  {
    most: 6,
    n(c, λ) {
      const pole = 1 / (λ ** 2 - 0.028);
      return c[0] + term(c[1], pole) + term(c[2], pole ** 2) + c[3] * λ ** 2 + c[4] * λ ** 4 + c[5] * λ ** 6;
    },
  },
  {
    most: 4,
    n(c, λ) {
      const refraction = c[0] + term(c[1], λ ** 2 / (λ ** 2 - c[2])) + c[3] * λ ** 2;
      return Math.sqrt((1 + 2 * refraction) / (1 - refraction));
    },
  },
  {
    most: 6,
    n: (c, λ) =>
      Math.sqrt(c[0] + term(c[1], 1 / (λ ** 2 - c[2])) + term(c[3], (λ - c[4]) / ((λ - c[4]) ** 2 + c[5]))),
  },
];

/** How many coefficients each term of a formula has; the last figure repeats. */
const TERM_LENGTHS = [[1, 2], [1, 2], [1, 2], [1, 4, 4, 2], [1, 2], [1, 2], [1], [1, 2, 1], [1, 2, 3]];

/** Whether the coefficients end inside a term that is not zero. */
export function endsInsideTerm(number: number, coefficients: Coefficients): boolean {
  const lengths = TERM_LENGTHS[number - 1];
  for (let start = 0, at = 0; start < coefficients.length; at++) {
    const end = start + lengths[Math.min(at, lengths.length - 1)];
    if (end > coefficients.length) return coefficients[start] !== 0;
    start = end;
  }
  return false;
}

/** n as a function of the wavelength in µm; undefined if there is no such formula with so many coefficients. */
export function dispersionFormula(
  number: number,
  coefficients: Coefficients,
): ((wavelength: number) => number) | undefined {
  const formula = FORMULAS[number - 1];
  if (!formula || coefficients.slice(formula.most).some((value) => value !== 0)) return undefined;
  const padded = [...coefficients, ...new Array<number>(9).fill(0)];
  return (wavelength) => formula.n(padded, wavelength);
}

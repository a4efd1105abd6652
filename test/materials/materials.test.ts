import fc from 'fast-check';
import { type Complex, bruggeman, maxwellGarnett, tabulatedMaterial } from '../../lib';
import { abs, add, complex, div, mul, scale, sqrt, sub } from '../../lib/math/complex';

const square = (index: Complex): Complex => mul(index, index);
const expectEqual = (actual: Complex, expected: Complex, tolerance = 1e-10): void =>
  expect(abs(sub(actual, expected))).toBeLessThanOrEqual(tolerance * abs(expected));
const between = (least: number, most: number): fc.Arbitrary<number> =>
  fc.integer({ min: 0, max: 1000 }).map((step) => least + ((most - least) * step) / 1000);
const INDEX = fc.tuple(between(0.05, 4), between(0.001, 12)).map(([n, k]) => complex(n, k));

test('a table is linear between its rows, and extrapolates only when asked', () => {
  const rows = [
    [2, 1.4, 0.01],
    [1, 1.6, 0.05],
  ] as const;
  expectEqual(tabulatedMaterial({ rows }).indexAt(1.25), complex(1.55, 0.04));
  expect(() => tabulatedMaterial({ rows }).indexAt(2.1)).toThrow(
    /2.1 µm is outside .* 1 to 2 µm.*extrapolat/,
  );
  const warn = jest.fn();
  const extended = tabulatedMaterial({ rows, extrapolate: true });
  expectEqual(extended.indexAt(2, warn), complex(1.4, 0.01));
  expect(warn).not.toHaveBeenCalled();
  expectEqual(extended.indexAt(0.5, warn), complex(1.7, 0.07));
  expectEqual(extended.indexAt(3, warn), complex(1.2, 0));
  expect(warn.mock.calls.flat()).toEqual(
    [/extrapolated/, /extrapolated/, /absorption, to 0/].map((text) => expect.stringMatching(text)),
  );
  expect(() => extended.indexAt(100)).toThrow(/not a physical index/);
  expect(() => tabulatedMaterial({ rows: [[1, 1.5, -1]] })).toThrow(/k >= 0/);
  expect(() => tabulatedMaterial({ rows: [rows[0], rows[0]] })).toThrow(/two rows/);
});

test('Maxwell Garnett keeps the mean polarizability', () => {
  fc.assert(
    fc.property(INDEX, INDEX, between(0.01, 1), (host, index, fraction) => {
      const polarizability = (m: Complex): Complex =>
        div(sub(square(m), square(host)), add(square(m), scale(square(host), 2)));
      const mixed = maxwellGarnett({ host, inclusions: [{ index, fraction }] }).indexAt(1);
      expect(abs(sub(polarizability(mixed), scale(polarizability(index), fraction)))).toBeLessThan(1e-9);
    }),
    { seed: 1 },
  );
});

test('Bruggeman of two is the absorbing root of its quadratic, for metals too', () => {
  fc.assert(
    fc.property(
      fc.oneof(INDEX, fc.constant(complex(1))),
      INDEX,
      between(0.01, 0.99),
      (host, index, fraction) => {
        const b = add(scale(square(index), 3 * fraction - 1), scale(square(host), 2 - 3 * fraction));
        const root = sqrt(add(square(b), scale(mul(square(index), square(host)), 8)));
        const [expected] = [add(b, root), sub(b, root)]
          .map((sum) => scale(sum, 1 / 4))
          .sort((p, q) => q.im - p.im);
        expectEqual(
          square(bruggeman({ host, inclusions: [{ index, fraction }] }).indexAt(1)),
          expected,
          1e-8,
        );
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test('Bruggeman of three balances its polarizations, and transparent stays transparent', () => {
  const parts = [complex(1), complex(0.4, 2.5), complex(1.6, 0.01)].map((index, n) => ({
    index,
    fraction: [0.2, 0.3, 0.5][n],
  }));
  const mean = square(bruggeman({ host: 1, inclusions: parts.slice(1) }).indexAt(1));
  const terms = parts.map(({ index, fraction }) =>
    scale(div(sub(square(index), mean), add(square(index), scale(mean, 2))), fraction),
  );
  expect(abs(terms.reduce(add))).toBeLessThan(1e-12);
  expect(mean.im).toBeGreaterThan(0);
  const porous = bruggeman({ host: 2, inclusions: [{ index: 1, fraction: 0.5 }] }).indexAt(1);
  expect(porous).toEqual({ re: expect.closeTo(Math.sqrt((2.5 + Math.sqrt(38.25)) / 4), 12), im: 0 });
});

test('a mixture follows its tables and checks its fractions', () => {
  const host = tabulatedMaterial({
    rows: [
      [1, 1.3, 0],
      [2, 1.5, 0],
    ],
    extrapolate: true,
  });
  const warn = jest.fn();
  expectEqual(
    maxwellGarnett({ host, inclusions: [{ index: 2, fraction: 0 }] }).indexAt(3, warn),
    complex(1.7),
  );
  expect(warn).toHaveBeenCalled();
  expect(() => bruggeman({ host, inclusions: [{ index: 2, fraction: 1.1 }] })).toThrow(/at most 1/);
});

// The lattice sums and their product, read off by applying them to one unit moment.

import { latticeParticle } from '../../lib/geometry/lattice';
import { type GreenName, prepareTarget } from '../../lib/kernels/lattice';
import { type NativeArray, periodicCost, preparePeriodicTarget } from '../../lib/kernels/periodic';
import { runJob } from '../../lib/kernels/work';
import { add, type Complex, complex, mul, polar, scale, setEntry, ZERO } from '../../lib/math/complex';
import { entries } from '../../lib/math/interleaved';
import { expectRowNear } from '../dda/helpers';

/** Entry [column][row] of the interaction matrix of these sites. */
async function matrixOf(sites: number[], green: GreenName, array: NativeArray, kd = 1): Promise<Complex[][]> {
  const lattice = latticeParticle({ sites }).lattice(1);
  const target = await preparePeriodicTarget(lattice, { kd, green, product: 'fft' }, array, {});
  const rows = sites.length;
  const moments = new Float64Array(2 * rows * rows).map((_, at) => (at % (2 * rows + 2) === 0 ? 1 : 0));
  const all = entries(await runJob((threads) => target.interact({ moments, single: false, threads }), {}));
  target.release();
  return Array.from({ length: rows }, (_, column) => all.slice(column * rows, (column + 1) * rows));
}

const bloch = { blochX: 0.5 * Math.cos((5 * Math.PI) / 18), blochY: 0.5 * Math.sin((5 * Math.PI) / 18) };
const ARRAY = { alongX: 5.3, alongY: 4.4, shift: 1.7, ...bloch };
const CHAIN = { ...ARRAY, alongY: 0, shift: 0, blochY: 0 };
const GREENS = ['point', 'filtered', 'smooth'] as const;
const SITES = [0, 1, 0, 2, 0, 1, 1, 2, 3, 3, 2, 0];

test.each([
  ['point', ARRAY, complex(0.2371562845, 0.0281697705)],
  ['filtered', ARRAY, complex(0.1886947196, 0.0179817726)],
  ['point', CHAIN, complex(0.2419406404, 0.0792061332)],
  ['filtered', CHAIN, complex(0.2018396636, 0.0537516047)],
] as const)('the %s sum has the xz entry of an independent code (%#)', async (green, array, expected) => {
  expectRowNear([(await matrixOf(SITES, green, array))[2][3]], [expected], 1e-9);
});

// No order of these comes near grazing, where rounding in γ would limit both sums.
test.each([5.3, 31, 181])(
  'off the plane, the sum for a period of %d is its series of orders',
  async (alongX) => {
    const [x, y, z, alongY] = [2, 1, 6, 0.83 * alongX];
    let series = ZERO;
    const most = Math.ceil(alongX) + 2;
    for (let m = -most; m <= most; m++) {
      for (let n = -most; n <= most; n++) {
        const [qx, qy] = [
          bloch.blochX + (2 * Math.PI * m) / alongX,
          bloch.blochY + (2 * Math.PI * n) / alongY,
        ];
        const root = Math.sqrt(Math.abs(qx ** 2 + qy ** 2 - 1));
        const isOpen = qx ** 2 + qy ** 2 < 1;
        const profile = isOpen
          ? polar(1 / root, root * z + Math.PI / 2)
          : complex(Math.exp(-root * z) / root);
        series = add(series, mul(profile, polar(1 - qx ** 2, qx * x + qy * y)));
      }
    }
    const matrix = await matrixOf([0, 0, 0, x, y, z], 'point', { ...bloch, alongX, alongY, shift: 0 });
    expectRowNear([matrix[0][3]], [scale(series, (2 * Math.PI) / (alongX * alongY))], 1e-11);
  },
);

test('the sum along a chain is the direct one under a smooth window', async () => {
  const [x, y, z, most] = [2, -1, 1, 4000];
  let direct = ZERO;
  for (let m = -most; m <= most; m++) {
    const r = Math.hypot(x - m * CHAIN.alongX, y, z);
    const window = Math.exp(-(((2 * m) / most) ** 8));
    const yz = mul(
      polar((window * y * z) / r ** 5, r + m * CHAIN.alongX * CHAIN.blochX),
      complex(3 - r * r, -3 * r),
    );
    direct = add(direct, yz);
  }
  expectRowNear([(await matrixOf(SITES, 'point', CHAIN))[2][4]], [direct], 1e-11);
});

// No order of these comes near the light cone or the rim of the filter, where the window would have to be wider.
test.each([
  [{ ...bloch, alongX: 3, alongY: 0, shift: 0, blochY: 0 }, [200, 0]],
  [{ ...bloch, alongX: 3, alongY: 1, shift: 0 }, [60, 180]],
])('the filtered sum is the direct one under a smooth window (%#)', async (array, [columns, rows]) => {
  const images = Array.from({ length: (2 * columns + 1) * (2 * rows + 1) }, (_, at) => [
    (at % (2 * columns + 1)) - columns,
    Math.floor(at / (2 * columns + 1)) - rows,
  ]);
  const sites = images.flatMap(([m, n]) => [m * array.alongX, n * array.alongY, 0]).concat(1, 0, 1);
  const moments = new Float64Array(2 * sites.length);
  images.forEach(([m, n], at) => {
    const window = Math.exp(-((1.6 * Math.hypot(m / columns, n / (rows || 1))) ** 8));
    setEntry(
      moments,
      3 * at,
      polar(window, m * array.alongX * array.blochX + n * array.alongY * array.blochY),
    );
  });
  const lone = await prepareTarget(
    latticeParticle({ sites }).lattice(1),
    { kd: 1, green: 'filtered', product: 'fft' },
    {},
  );
  const direct = await runJob((threads) => lone.interact({ moments, single: false, threads }), {});
  lone.release();
  expectRowNear(
    (await matrixOf([0, 0, 0, 1, 0, 1], 'filtered', array))[0].slice(3),
    entries(direct.subarray(-6)),
    1e-6,
  );
});

// Ewald's parameter falls with the period, so this also shows that the sum does not depend on it.
test.each([ARRAY, CHAIN, { ...ARRAY, alongX: 20, alongY: 17, shift: 0 }])(
  'the sum is that of three interleaved lattices with three times the period (%#)',
  async (given) => {
    const array = { ...given, alongX: Math.round(given.alongX) };
    const { alongX, blochX } = array;
    const sites = [0, 1, 2].flatMap((m) => [m * alongX, 0, 0]);
    const wide = await matrixOf([...sites, 2, 1, 1], 'point', { ...array, alongX: 3 * alongX });
    const sum = [9, 10, 11].map((row) =>
      [0, 1, 2].map((m) => mul(polar(1, blochX * m * alongX), wide[3 * m][row])).reduce(add),
    );
    expectRowNear((await matrixOf([0, 0, 0, 2, 1, 1], 'point', array))[0].slice(3), sum, 1e-12);
  },
);

describe.each(GREENS)('%s', (green) => {
  test.each([ARRAY, CHAIN, { ...ARRAY, substrate: { permittivity: complex(-4, 1), gap: 0.2 } }])(
    'reversing the light transposes the matrix (%#)',
    async (array) => {
      const reversed = await matrixOf(SITES, green, {
        ...array,
        blochX: -array.blochX,
        blochY: -array.blochY,
      });
      const transposed = reversed.flatMap((_, row) => reversed.map((column) => column[row]));
      expectRowNear((await matrixOf(SITES, green, array)).flat(), transposed, 1e-13);
    },
  );

  test('the unpadded product with shifted rows is the padded one', async () => {
    const whole = { ...bloch, alongX: 5, alongY: 3, shift: 2 };
    const nearly = { ...whole, alongX: 5 + 1e-13, alongY: 3 + 1e-13 };
    expect([whole, nearly].map((array) => periodicCost([4, 3, 4], array).isUnpadded)).toEqual([true, false]);
    const [unpadded, padded] = [await matrixOf(SITES, green, whole), await matrixOf(SITES, green, nearly)];
    expectRowNear(unpadded.flat(), padded.flat(), 1e-11);
  });
});

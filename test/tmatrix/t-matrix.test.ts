import { dda } from '../../lib/dda/dda';
import { tMatrix } from '../../lib/dda/t-matrix';
import { TooLargeError } from '../../lib/errors';
import { sphere } from '../../lib/geometry/primitives';
import { abs, add, complex, conj, mul, neg, scale, sub } from '../../lib/math/complex';
import { mie } from '../../lib/mie/mie';
import { randomOrientations } from '../../lib/tmatrix/orientations';
import { type Mode, TMatrix } from '../../lib/tmatrix/t-matrix';
import {
  cored,
  expectMuellerNear,
  expectNear,
  expectRowNear,
  expectSectionsNear,
  grain,
  present,
} from '../dda/helpers';

const job = { particle: grain, radius: 0.2, wavelength: 0.55, index: '1.53+0.008i' };
const angles = [0, 40, 90, 150, 180];

test("a lattice sphere's diagonal converges to Mie's −a and −b", async () => {
  const options = { radius: 0.1, wavelength: 0.5, medium: 1.2, index: '1.8+0.05i' };
  const { a, b } = mie({ ...options, coefficients: true });
  for (const dpl of [22, 44]) {
    const matrix = await tMatrix({ ...options, particle: sphere(), dpl });
    // A stepped surface is an error of first order in d/r, felt more by waves of higher degree.
    const step = matrix.evidence.spacing / options.radius;
    for (const mode of matrix.modes.filter(({ l }) => l <= 3)) {
      const expected = neg(present(mode.polarization === 'electric' ? a : b)[mode.l - 1]);
      expectRowNear([matrix.entry(mode, mode)], [expected], 0.2 * mode.l * step);
    }
  }
});

test('it gives the amplitudes of direct solves and their average', async () => {
  const matrix = await tMatrix(job);
  const orientation = [[0, 0, 0] as const, ...randomOrientations(3, 2)];
  const fromMatrix = await matrix.scatter({ orientation, angles });
  for (const [i, euler] of orientation.entries()) {
    const [direct] = present(
      (await dda({ ...job, orientation: euler, angles, tolerance: 1e-9 })).orientations,
    );
    expectSectionsNear(fromMatrix[i].x, present(direct.x), 1e-4);
    expectRowNear(Object.values(fromMatrix[i].cas), Object.values(direct.cas), 1e-4);
    present(direct.amplitude).forEach((row, at) =>
      expectRowNear(present(fromMatrix[i].amplitude)[at], row, 1e-4),
    );
  }
  const average = await dda({ ...job, orientation: 'average', angles, tolerance: 1e-7 });
  expectSectionsNear(await matrix.average(), average, 1e-4);
  expectMuellerNear((await matrix.average({ angles })).mueller, present(average.mueller), 1e-4);
});

test('it is reciprocal, and unitary for a lossless particle', async () => {
  const matrix = await tMatrix({ ...job, particle: cored, radius: 0.12, index: ['1.4/1.5/1.7', 2.2] });
  const { modes } = matrix;
  const reversed = (mode: Mode) => ({ ...mode, m: -mode.m });
  const sample = modes.filter(({ l }) => l <= 3);
  let largest = 0;
  for (const p of sample) {
    for (const q of sample) {
      const entry = matrix.entry(p, q);
      if (p !== q) largest = Math.max(largest, abs(entry));
      const mirror = scale(matrix.entry(reversed(q), reversed(p)), (-1) ** (p.m + q.m));
      expectNear(abs(sub(entry, mirror)), 0, 1e-5, 1);
      // (I + 2T)ᴴ(I + 2T) = I
      const square = modes.reduce(
        (sum, r) => add(sum, mul(conj(matrix.entry(r, p)), matrix.entry(r, q))),
        complex(0),
      );
      expectNear(abs(add(scale(square, 2), add(entry, conj(matrix.entry(q, p))))), 0, 1e-5, 1);
    }
  }
  expect(largest).toBeGreaterThan(1e-2);
});

test('the order follows the tolerance, or is taken as given', async () => {
  const small = { ...job, radius: 0.08 };
  const [loose, tight] = [
    await tMatrix({ ...small, tolerance: 1e-3 }),
    await tMatrix({ ...small, tolerance: 1e-8 }),
  ];
  expect(tight.order).toBeGreaterThan(loose.order);
  const cut = await tMatrix({ ...small, order: 1 });
  const dipole = { l: 1, m: 1, polarization: 'electric' } as const;
  expectRowNear([cut.entry(dipole, dipole)], [tight.entry(dipole, dipole)], 1e-5);
  expect(cut.evidence.warnings.join()).toMatch(/Order 1 cuts/);
  expect((await tMatrix({ ...small, order: 12 })).order).toBe(12);
});

test('what has no T-matrix, or too large a one, is refused', async () => {
  await expect(tMatrix({ ...job, polarizability: 'ldr' })).rejects.toThrow(/no T-matrix/);
  const huge = tMatrix({ ...job, order: 400 });
  await expect(huge).rejects.toThrow(TooLargeError);
  await expect(huge).rejects.toThrow(/T-matrix of order 400 .* needs about [\d.]+ TB/);
  expect(() => new TMatrix({ values: new Float64Array(50), wavelength: 1 })).toThrow(/2L\(L \+ 2\)/);
});

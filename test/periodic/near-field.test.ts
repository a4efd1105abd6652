import { periodicField } from '../../lib/dipoles/periodic/solution';
import { box } from '../../lib/geometry/primitives';
import { abs2, add, complex, mul, ONE, polar, scale, sub } from '../../lib/math/complex';
import { entries } from '../../lib/math/interleaved';
import { radians } from '../../lib/math/rotation';
import { expectNear, expectRowNear } from '../dda/helpers';
import { airy, lump, type Options, solve } from './helpers';

const LUMPS: Options = {
  ...{ particle: lump, spacing: 0.03, wavelength: 0.5, index: '1.9+0.1i', tolerance: 1e-11, fields: true },
  ...{ period: [0.61, 0.43], rowShift: 0.13, incidence: [147, 70], polarizability: 'rrc' },
};
const CHAIN = { ...LUMPS, period: 0.61, rowShift: 0 };

test.each([
  [LUMPS, [0.2, 0.15, 0.01]],
  [CHAIN, [0.25, 0.03, 0.01]],
  [CHAIN, [1.9, -0.5, 0.3]],
  [{ ...LUMPS, substrate: 1.5 }, [0.2, 0.15, -0.02]],
  [{ ...LUMPS, substrate: '0.5+2i' }, [0.2, 0.15, -0.1]],
])('H is the curl of E (%#)', async (options, point) => {
  const step = 1e-5;
  const moved = (axis: number, by: number) => point.map((value, at) => value + (at === axis ? by : 0));
  const points = [point, ...[0, 1, 2].flatMap((axis) => [moved(axis, step), moved(axis, -step)])];
  const { electric, magnetic } = await periodicField(await solve(options), { points });
  const e = entries(electric);
  const slope = (along: number, of: number) =>
    sub(e[3 + 6 * (along % 3) + (of % 3)], e[6 + 6 * (along % 3) + (of % 3)]);
  const factor = complex(0, -0.5 / (2 * Math.PI) / (2 * step));
  const curl = [0, 1, 2].map((c) => mul(factor, sub(slope(c + 1, c + 2), slope(c + 2, c + 1))));
  expectRowNear(entries(magnetic).slice(0, 3), curl, 1e-6);
});

test('far above an array on a substrate it is the incident wave and the reflected orders', async () => {
  const result = await solve({ ...LUMPS, substrate: 1.5 });
  const point = [1.3, -0.7, 9];
  const along = ([theta, phi]: readonly number[]) => {
    const [t, p] = [radians(theta), radians(phi)];
    const path = Math.sin(t) * (point[0] * Math.cos(p) + point[1] * Math.sin(p)) + point[2] * Math.cos(t);
    return polar(-Math.sin(t), (2 * Math.PI * path) / 0.5);
  };
  const expected = result.periodic.p.orders
    .flatMap(({ reflected }) => (reflected ? [mul(reflected.p, along(reflected.direction))] : []))
    .reduce(add, along([147, 70]));
  expectRowNear([entries((await periodicField(result, { points: [point] })).electric)[2]], [expected], 1e-8);
});

test('between the links of a chain it is the direct sum under a smooth window', async () => {
  const result = await solve({ ...CHAIN, incidence: [0, 0] });
  const { sites, box: cells, count } = lump.lattice(1);
  const moments = entries(result.periodic.p.fields?.moments ?? new Float64Array());
  const [point, k, most] = [[0.27, 0.02, 0.01], 4 * Math.PI, 600];
  let sum = polar(1, k * point[2]);
  for (let at = 0; at < count * (2 * most + 1); at++) {
    const [cell, m] = [at % count, Math.floor(at / count) - most];
    const r = point.map((value, axis) => value - 0.03 * (sites[3 * cell + axis] - (cells[axis] - 1) / 2));
    r[0] -= 0.61 * m;
    const s = Math.hypot(...r);
    const radial = r
      .map((value, axis) => scale(moments[3 * cell + axis], (value * r[0]) / s ** 2))
      .reduce(add);
    const near = mul(complex((k * s) ** 2 - 1, k * s), moments[3 * cell]);
    const field = add(near, mul(complex(3 - (k * s) ** 2, -3 * k * s), radial));
    sum = add(sum, mul(polar(Math.exp(-(((2 * m) / most) ** 8)) / s ** 3, k * s), field));
  }
  expectRowNear([entries((await periodicField(result, { points: [point] })).electric)[0]], [sum], 1e-8);
});

test.each([140, 20])("below, in and above a film on a substrate it is Fresnel's, at %d°", async (theta) => {
  const [index, substrate, thickness] = [complex(1.5, 0.02), complex(2), 0.2];
  const film = {
    particle: box({ sides: [0.01, 0.01, thickness] }),
    period: [0.01, 0.01],
    wavelength: 1,
    index,
  };
  const result = await solve({
    ...film,
    substrate,
    incidence: [theta, 0],
    fields: true,
    singleLattice: true,
  });
  const far = theta > 90 ? -1 : 1;
  const points = [0.3, 0.0999].map((z) => [0.123, -4.5, far * z]);
  const e = entries((await periodicField(result, { points, polarization: 's' })).electric);
  const media = theta > 90 ? [ONE, index, substrate] : [substrate, index, ONE];
  const { t } = airy(media, media[0].re * Math.sin(radians(theta)), 2 * Math.PI * thickness, 's');
  expectNear(abs2(e[1]), abs2(t), 1e-3);
  // The centre of the last cell is half a cell from the face.
  expectNear(abs2(e[4]), abs2(t), 5e-3);
});

test('it needs the fields of a periodic result', async () => {
  const result = await solve({ ...LUMPS, fields: false });
  await expect(periodicField(result, { points: [[0, 0, 1]] })).rejects.toThrow(/fields: true/);
});

import { box, coated, dda, estimateDda, join, mmf, type Particle, place, readShape, sphere } from '../../lib';
import { scratchFolder } from '../scratch';

const scratch = scratchFolder();
const LIGHT = { radius: 0.05, wavelength: 1 };
const doubtful = () => readShape(scratch('pair.pos', 'x y z r charge\n0 0 0 1 1\n2 0 0 1 2\n'));
const doubtsIn = ({ warnings }: { readonly warnings: readonly string[] }) =>
  warnings.filter((text) => text.includes('"charge" are not used'));

describe.each<[string, (shape: Particle) => Particle]>([
  ['as it is', (shape) => shape],
  ['placed', (shape) => place(shape, { turn: [0, 90, 0] })],
  ['coated', (shape) => coated({ core: shape, coreFraction: 0.5 })],
  ['joined twice', (shape) => join([sphere({ radius: 1.2 }), shape, place(shape, { move: [0, 2, 0] })])],
])("a doubt about a shape's file, %s,", (_, change) => {
  const particle = change(doubtful());

  test.each(['smooth', 'fcd'] as const)('reaches the DDA once with %s cells', async (polarizability) => {
    const index = new Array<number>(particle.materialCount).fill(1.2);
    const result = await dda({
      ...LIGHT,
      particle,
      index,
      polarizability,
      resolution: 4,
      singleLattice: true,
    });
    expect(doubtsIn(result)).toHaveLength(1);
  });

  test('reaches MMF once', async () => {
    expect(doubtsIn(await mmf({ ...LIGHT, particle, monomers: 2, index: 1.2 }))).toHaveLength(1);
  });
});

test.each([
  ['sheet', [1, 1, 1e-10]],
  ['needle', [1, 1e-5, 1e-5]],
] as const)('a %s that is too thin for any lattice is refused for that', async (_, sides) => {
  const job = { ...LIGHT, particle: box({ sides }), index: 1.5 };
  await expect(dda(job)).rejects.toThrow(/is so thin, .* times as long as it is thick/);
});

test('the estimate of such a needle names the same cause', () => {
  expect(() => estimateDda({ ...LIGHT, particle: box({ sides: [1, 1e-5, 1e-5] }), index: 1.5 })).toThrow(
    /so thin/,
  );
});

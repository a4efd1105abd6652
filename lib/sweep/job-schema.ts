import { POLARIZABILITIES } from '../dda/types';
import { range } from '../math/range';
import { z } from './zod';

const MOST_VALUES = 1_000_000;

// Each message completes the sentence "<key> must be …".
const number = (error: string): z.ZodNumber => z.number({ error });
const positive = number('a number above 0').positive();
const whole = (least: number, most = Number.MAX_SAFE_INTEGER): z.ZodNumber =>
  number(`a whole number of at least ${least}${most < Number.MAX_SAFE_INTEGER ? `, up to ${most}` : ''}`)
    .int()
    .min(least)
    .max(most);
const flag = z.boolean({ error: 'true or false' });

/** One entry, or a list of them. */
function several<Entry extends z.ZodType>(entry: Entry): z.ZodType<z.output<Entry>[]> {
  const list = z.array(entry).min(1, { error: 'a value, or a list that is not empty' });
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), list);
}

function rangeOf(value: z.ZodNumber): z.ZodType<number[]> {
  return z
    .strictObject({ from: value, to: value, count: whole(2, MOST_VALUES), log: flag.optional() })
    .refine(({ from, to, log }) => !log || (from > 0 && to > 0), {
      error: 'above 0 at both ends if it is logarithmic',
    })
    .transform(({ from, to, count, log = false }) => range(from, to, count, log));
}

const RANGE = 'a range such as { from: 0.1, to: 1, count: 10, log: true }';

function values(value: z.ZodNumber): z.ZodType<number[]> {
  const entry = z.union([value, rangeOf(value)], { error: `a number, ${RANGE}, or a list of these` });
  return several(entry).transform((entries) => entries.flat());
}

const atLeast = (least: number): z.ZodNumber => number(`a number of at least ${least}`).min(least);
const angle = number('a number of degrees');
const euler = z.tuple([angle, angle, angle]);
const isotropic = z.union([z.number(), z.string()], {
  error: 'an index such as 1.5+0.01i, or a material file',
});
const material = z.union([isotropic, z.strictObject({ x: isotropic, y: isotropic, z: isotropic })]);

export const jobSchema = z.strictObject(
  {
    version: z.literal(1, { error: '1, the only version that this wavescatter reads' }).optional(),
    wavelengths: several(
      z.union([positive, z.tuple([positive, positive]).transform((pair) => [pair]), rangeOf(positive)], {
        error: `a wavelength in µm, a pair [wavelength, medium], ${RANGE}, or a list of these`,
      }),
    ).transform((entries) => entries.flat()),
    medium: positive.optional(),
    indices: several(
      z.union(
        [
          material,
          z.strictObject({ n: values(atLeast(0)), k: values(atLeast(0)).optional() }),
          z.strictObject({ materials: several(material) }),
        ],
        {
          error:
            'an index such as 1.5+0.01i, mx/my/mz, a material file, { n, k }, { materials }, or a list of these',
        },
      ),
    ),
    extrapolate: flag.optional(),
    radii: values(positive).optional(),
    gre: z
      .strictObject(
        {
          bc: values(atLeast(1)).optional(),
          ab: values(atLeast(1)).optional(),
          beta: values(number('a number from 0 to 0.5').min(0).max(0.5)).optional(),
          seed: whole(0).optional(),
        },
        { error: 'a mapping such as { bc: [1, 3], ab: 1, beta: 0.1 }' },
      )
      .optional(),
    shapes: several(z.string({ error: 'a shape file, or a shape such as cylinder:2' })).optional(),
    orientation: z
      .union(
        [
          z.literal('average'),
          euler,
          z.array(euler).min(1),
          z.strictObject({ count: whole(1), seed: whole(0).optional() }),
        ],
        {
          error: 'average, { count: 100, seed: 1 }, three Euler angles in degrees, or a list of such triples',
        },
      )
      .optional(),
    polarizability: z.enum(POLARIZABILITIES, { error: `one of ${POLARIZABILITIES.join(', ')}` }).optional(),
    tolerance: number('a number between 0 and 1').positive().lt(1).optional(),
    maxIterations: whole(1).optional(),
    dpl: positive.optional(),
    resolution: positive.optional(),
    accuracy: number('a relative error between 0 and 1, such as 0.005').positive().lt(1).optional(),
    singleLattice: flag.optional(),
  },
  { error: 'a mapping with the keys wavelengths, indices, radii, and gre or shapes' },
);

export type JobSchema = typeof jobSchema;
export type JobText = z.output<JobSchema>;

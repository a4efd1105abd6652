// The field of a point source, directly and by way of the substrate.

import { InputError } from '../../errors';
import { dipoleFields } from '../../kernels/dipoles';
import { reflectionTable } from '../../kernels/open';
import type { WorkOptions } from '../../kernels/work';
import { abs2, add, entry, mul, scale, sub } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import { LABORATORY } from './light';
import type { Source } from './setting';
import { along, type Placement } from './waves';

/** From the source to the nearest face of a cell, in cells. It must lie outside them and above the substrate. */
export function clearanceOf(place: Placement, { position }: Source): number {
  if (place.stage.substrate && position[2] + place.depth <= 1e-9 * place.depth) {
    throw new InputError(
      `The source lies in the substrate, whose surface is at z = ${(-place.depth).toPrecision(6)}. Raise it.`,
    );
  }
  const { sites } = place.lattice;
  const [x, y, z] = position.map((part, axis) => part / place.steps[axis] + place.origin[axis]);
  let least = Infinity;
  for (let at = 0; at < sites.length; at += 3)
    least = Math.min(
      least,
      Math.max(Math.abs(sites[at] - x), Math.abs(sites[at + 1] - y), Math.abs(sites[at + 2] - z)),
    );
  if (least > 0.5) return least - 0.5;
  throw new InputError(
    'The source lies in a cell of the particle. Move it away or, if it is outside the surface, raise the resolution.',
  );
}

async function addReflection(
  place: Placement,
  { position, moment }: Source,
  field: Float64Array,
  work: WorkOptions,
): Promise<void> {
  const { k, substrate } = place.stage;
  const { sites, box, count } = place.lattice;
  const offsetOf = (column: number): number[] =>
    [column % box[0], Math.floor(column / box[0])].map(
      (layer, axis) => place.coordinate(axis, layer) - position[axis],
    );
  const distances = new Float64Array(box[0] * box[1]).map((_, column) => Math.hypot(...offsetOf(column)));
  const heights = new Float64Array(box[2]).map(
    (_, z) => place.coordinate(2, z) + position[2] + 2 * place.depth,
  );
  const table = await reflectionTable({ permittivity: substrate?.permittivity, k, distances, heights }, work);
  for (let cell = 0; cell < count; cell++) {
    const column = sites[3 * cell + 1] * box[0] + sites[3 * cell];
    const [a, b, c, d] = [0, 1, 2, 3].map((i) =>
      entry(table, 4 * (column * box[2] + sites[3 * cell + 2]) + i),
    );
    const unit = offsetOf(column).map((part) => part / (distances[column] || 1));
    const outward = along(moment, [unit[0], unit[1], 0]);
    const radial = add(scale(mul(b, outward), 2), mul(c, moment[2]));
    const lateral = unit.map((part, axis) => add(mul(sub(a, b), moment[axis]), scale(radial, part)));
    [...lateral, sub(mul(d, moment[2]), mul(c, outward))].forEach(({ re, im }, axis) => {
      field[6 * cell + 2 * axis] += re;
      field[6 * cell + 2 * axis + 1] += im;
    });
  }
}

/** At the cells, of a source in the particle's frame. It is a point's, whatever the tensor of the cells. */
export async function sourceField(
  place: Placement,
  source: Source,
  work: WorkOptions,
): Promise<Float64Array> {
  const { k, substrate } = place.stage;
  const positions = Float64Array.from(source.position, (part) => k * part);
  const moments = interleave(source.moment.map((part) => scale(part, k ** 3)));
  const request = { points: place.points(LABORATORY, k), fieldWidth: 3 } as const;
  const { field } = await dipoleFields({ positions, moments, width: 3 }, request, work);
  if (substrate) await addReflection(place, source, field, work);
  return field;
}

/** The decay rate without the particle. */
export async function bareRate(
  { stage: { k, substrate }, depth }: Placement,
  { position, moment }: Source,
  work: WorkOptions,
): Promise<number> {
  if (!substrate) return 1;
  const [distances, heights] = [Float64Array.of(0), Float64Array.of(2 * (position[2] + depth))];
  const table = await reflectionTable({ permittivity: substrate.permittivity, k, distances, heights }, work);
  const upright = abs2(moment[2]);
  return 1 + (1.5 * ((1 - upright) * entry(table, 0).im + upright * entry(table, 3).im)) / k ** 3;
}

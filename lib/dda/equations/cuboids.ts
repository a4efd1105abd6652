import { within } from '../../checks';
import { InputError } from '../../errors';
import { perAxis, product, proportions } from '../../geometry/bounds';
import type { Particle } from '../../geometry/particle';
import { readVector } from '../../illumination/points';
import type { Vector3 } from '../../math/vector';
import { isFixedLattice } from '../drawing';

function normalised(cell: unknown): Vector3 {
  const sides = readVector('cell', cell);
  sides.forEach((side) => within('A side of cell', side, 1e-6, 1e6));
  return perAxis((axis) => sides[axis] / Math.cbrt(product(sides)));
}

/** The sides of the cells, from the option `cell` or the particle's file, and the particle that they stretch. */
export function checkedCells(given: Particle, options: object): { particle: Particle; sides?: Vector3 } {
  const asked = 'cell' in options && options.cell !== undefined ? normalised(options.cell) : undefined;
  if (given.cuboids) {
    const sides = normalised(given.cuboids.sides);
    if (!asked || asked.every((side, axis) => Math.abs(side / sides[axis] - 1) < 1e-4))
      return { particle: given.cuboids.unstretched, sides: asked ?? sides };
    throw new InputError(
      `The cells of ${given.description} are ${proportions(given.cuboids.sides)}, and cell asks for others. Leave it out.`,
    );
  }
  if (!asked || isFixedLattice(given)) return { particle: given, sides: asked };
  throw new InputError(
    'cell stretches the cells of a lattice file. A shape with a surface is always drawn on cubes.',
  );
}

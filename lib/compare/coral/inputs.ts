import { join } from 'node:path';
import { type CoralParameters, readCoralParameters } from '../../formats/coral-parameters';
import { readMaterial } from '../../formats/materials/read';
import { readRows } from '../../formats/rows';
import { readCoralShape } from '../../formats/shapes/coral';
import { packLattice } from '../../geometry/lattice';
import type { Lattice } from '../../geometry/particle';
import { requireMemory } from '../../kernels/memory';
import type { Material } from '../../materials/material';
import { formatComplex, scale } from '../../math/complex';
import type { Vector3 } from '../../math/vector';

export const INPUT_NAMES = {
  parameters: 'parameters.txt',
  index: 'refractive_index_data.txt',
  shape: 'shape.dat',
};

interface CoralShape {
  readonly lattice: Lattice;
  /** What shape.dat calls the lattice's lowest corner. A pseudosphere has none. */
  readonly origin?: Vector3;
}

export interface CoralInputs extends CoralShape {
  readonly parameters: CoralParameters;
  readonly material: Material;
  readonly warnings: string[];
}

/** The cells whose centres are inside the sphere that fits the smallest cube of at least `cells` cells. */
export function pseudosphere(cells: number): Lattice {
  let side = Math.round(Math.cbrt(cells));
  if (side ** 3 < cells) side++;
  // The solver needs far more than this.
  requireMemory(100 * side ** 3, `A pseudosphere ${side} cells across`, 'Lower requested_N.');
  const offset = (cell: number): number => 2 * cell - (side - 1);
  const sites = new Int32Array(3 * side ** 3);
  let count = 0;
  for (let x = 0; x < side; x++) {
    for (let y = 0; y < side; y++) {
      for (let z = 0; z < side; z++) {
        if (offset(x) ** 2 + offset(y) ** 2 + offset(z) ** 2 <= side ** 2) sites.set([x, y, z], 3 * count++);
      }
    }
  }
  return packLattice(sites.slice(0, 3 * count), new Uint16Array(count)).lattice;
}

function hasRowOfZeros(path: string): boolean {
  for (const rows = readRows(path); rows.next();) {
    if (rows.count === 4 && rows.numbers().every((value, column) => column === 0 || value === 0)) return true;
  }
  return false;
}

/** The table, extended as CORAL does: along its end segments, or down to its placeholder row of zeros. */
function readCoralMaterial(path: string): Material {
  const table = readMaterial(path, { extrapolate: true });
  if (!hasRowOfZeros(path)) return table;
  const [shortest] = table.range;
  return {
    name: table.name,
    indexAt(wavelength, warn) {
      if (wavelength >= shortest) return table.indexAt(wavelength, warn);
      const index = scale(table.indexAt(shortest), wavelength / shortest);
      warn?.(
        `The wavelength ${wavelength} µm is below the data of ${table.name}, which start at ${shortest} µm; ` +
          `the index ${formatComplex(index)} is extrapolated towards its row of zeros.`,
      );
      return index;
    },
  };
}

export function readCoralInputs(folder: string): CoralInputs {
  const parameters = readCoralParameters(join(folder, INPUT_NAMES.parameters));
  const material = readCoralMaterial(join(folder, INPUT_NAMES.index));
  const shape =
    parameters.sphereCells === undefined
      ? readCoralShape(join(folder, INPUT_NAMES.shape))
      : { lattice: pseudosphere(parameters.sphereCells), warnings: [] };
  return { parameters, material, ...shape, warnings: [...parameters.warnings, ...shape.warnings] };
}

import { join } from 'node:path';
import { FileError } from '../../errors';
import { type CoralParameters, readCoralParameters } from '../../formats/coral-parameters';
import { readMaterial } from '../../formats/materials/read';
import { readRows } from '../../formats/rows';
import { readShape } from '../../formats/shapes/read';
import { isAnisotropic, packLattice } from '../../geometry/lattice';
import type { Lattice } from '../../geometry/particle';
import { requireMemory } from '../../kernels/memory';
import type { Material } from '../../materials/material';
import { formatComplex, scale } from '../../math/complex';
import type { Vector3 } from '../../math/vector';
import { measuredLattice } from '../../mmf/measures';

export const INPUT_NAMES = {
  parameters: 'parameters.txt',
  index: 'refractive_index_data.txt',
  shape: 'shape.dat',
};

export interface CoralShape {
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

/** As in CORAL, the particle is the cells of material 1. */
function readCoralShape(path: string, warnings: string[]): CoralShape {
  const file = readShape(path);
  const whole = measuredLattice(file);
  const stride = isAnisotropic(whole) ? 3 : 1;
  const sites = whole.sites.filter((_, at) => whole.materials[stride * Math.floor(at / 3)] === 0);
  const count = sites.length / 3;
  if (count === 0) throw new FileError(path, 'has no dipole of material 1, the only one that CORAL uses.');
  if (count < whole.count) {
    warnings.push(
      `${path}: as in CORAL, the ${whole.count - count} dipoles that are not of material 1 are left out. ` +
        `"wavescatter dda" takes several materials.`,
    );
  }
  const { lattice, origin: shift } = packLattice(sites, new Uint16Array(count));
  const [x, y, z] = file.origin ?? [0, 0, 0];
  return { lattice, origin: [x + shift[0], y + shift[1], z + shift[2]] };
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
  const warnings = [...parameters.warnings];
  const shape =
    parameters.sphereCells === undefined
      ? readCoralShape(join(folder, INPUT_NAMES.shape), warnings)
      : { lattice: pseudosphere(parameters.sphereCells) };
  return { parameters, material, ...shape, warnings };
}

import { exponential, fixed } from '../../formats/printf';
import { inChunks } from '../../formats/shapes/site-list';
import { equalVolumeRadius, perAxis } from '../../geometry/bounds';
import { fixedParticle, siteOf } from '../../geometry/lattice';
import { abs } from '../../math/complex';
import { range } from '../../math/range';
import { characteristicRadii } from '../../mmf/measures';
import { geodesicDirections } from '../directions';
import type { CoralInputs } from './inputs';
import { MKD_LIMIT } from './result-files';

const PARAMETER_SPACE_ROWS = 10_001;

/** VIRGA's table of indices, in descending wavelength. */
function refrind({ parameters: { wavelengths }, material }: CoralInputs): string {
  // VIRGA cannot read a single row, so a lone wavelength gets a close neighbour.
  const rows = wavelengths.length > 1 ? wavelengths.toReversed() : [wavelengths[0], 0.999 * wavelengths[0]];
  const row = (wavelength: number, i: number): string => {
    const { re, im } = material.indexAt(wavelength);
    return `${i + 1} ${[wavelength, re, im].map((value) => exponential(value)).join(' ')} \n`;
  };
  return rows.map(row).join('');
}

function angles({ parameters }: CoralInputs): string {
  const rows = geodesicDirections(parameters.level).map((travel) => travel.map((part) => fixed(part)));
  return rows.map((fields) => `  ${fields.join(', ')}\n`).join('');
}

function radii({ lattice, parameters }: CoralInputs): string {
  const unit = characteristicRadii({ particle: fixedParticle(lattice, ''), radius: 1 });
  // CORAL's R_H is twice Kirkwood's.
  const ratios = { m: 1, g: unit.gyrationRadius, H: 2 * unit.hydrodynamicRadius, r: unit.rotationRadius };
  const block = (radius: number): string =>
    `Calculations for particle of radius ${exponential(radius)} um\n\n` +
    Object.entries(ratios)
      .map(([name, ratio]) => `R_${name}= ${exponential(ratio * radius)} um\n`)
      .join('');
  return parameters.radii.map(block).join('');
}

/** For CORAL's viewer: the cells in a cube that also holds the file's origin. */
function* dipoleCoordinates({ lattice, origin = [0, 0, 0], parameters }: CoralInputs): Generator<string> {
  const low = perAxis((axis) => Math.min(0, origin[axis]));
  const high = perAxis((axis) => Math.max(0, origin[axis] + lattice.box[axis] - 1));
  const side = 1 + Math.max(...perAxis((axis) => high[axis] - low[axis]));
  const shift = perAxis((axis) =>
    low[axis] === Math.min(...low)
      ? -low[axis]
      : Math.floor(side / 2) - Math.ceil((low[axis] + high[axis]) / 2),
  );
  yield* inChunks(lattice.count, (cell) =>
    siteOf(lattice, cell)
      .map((value, axis) => value + origin[axis] + shift[axis])
      .join(', '),
  );
  const spacing = parameters.radii[parameters.radii.length - 1] / equalVolumeRadius(lattice.count);
  yield `${side}, ${lattice.count}, ${Math.round(1e6 * spacing)}\n`;
}

function* ddscatShape({ lattice, origin }: CoralInputs): Generator<string> {
  const offset = origin ? '0 0 0' : lattice.box.map((cells) => fixed((1 - cells) / 2, 1)).join('  ');
  yield [
    ' wavescatter coral',
    `    ${lattice.count} = NAT`,
    ' 1.000000  0.000000  0.000000 = A_1 vector',
    ' 0.000000  1.000000  0.000000 = A_2 vector',
    ' 1.000000  1.000000  1.000000 = lattice spacings (d_x,d_y,d_z)/d',
    ` ${offset} = lattice offset x0(1-3) = (x_TF,y_TF,z_TF)/d for dipole 0 0 0`,
    '   JA  IX  IY  IZ ICOMP(x,y,z)\n',
  ].join('\n');
  yield* inChunks(lattice.count, (cell) => {
    const site = siteOf(lattice, cell).map((value, axis) => value + (origin?.[axis] ?? 0));
    return `   ${cell + 1}   ${site.join('   ')} 1 1 1`;
  });
}

/** The largest radius that the lattice can represent at each wavelength. */
function parameterSpace({ lattice, material, parameters: { wavelengths } }: CoralInputs): string | undefined {
  if (wavelengths.length === 1) return undefined;
  const row = (wavelength: number): string => {
    const spacing = (MKD_LIMIT * wavelength) / (2 * Math.PI * abs(material.indexAt(wavelength)));
    return `${fixed(wavelength)}, ${fixed(spacing * equalVolumeRadius(lattice.count))}\n`;
  };
  const grid = range(wavelengths[0], wavelengths[wavelengths.length - 1], PARAMETER_SPACE_ROWS, false);
  return `wavelength, R_mie\n${grid.map(row).join('')}`;
}

/** The files that follow from the inputs alone, by name. Undefined content means no file. */
export const SETUP_FILES: Record<string, (inputs: CoralInputs) => string | Iterable<string> | undefined> = {
  'soot.refrind': refrind,
  'refractive_index_data.refrind': refrind,
  'angles.txt': angles,
  'characteristic_radii.txt': radii,
  'dipole_coords.txt': dipoleCoordinates,
  'ddscat_shape.dat': ddscatShape,
  'LDR_parameter_space.txt': parameterSpace,
};

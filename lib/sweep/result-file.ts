import { FileError } from '../errors';
import { type Hdf5Array, type Hdf5Reader } from '../formats/hdf5/read';
import { type Hdf5Entry, writeHdf5 } from '../formats/hdf5/write';
import { formatVersion } from './method';
import {
  COLUMN_NAMES,
  COLUMNS,
  dimensions,
  DONE,
  emptyTable,
  FAILED,
  PENDING,
  product,
  SWEEP_STATUSES,
  type SweepAxes,
  type SweepColumn,
  type SweepLayout,
  type SweepTable,
} from './table';

const FORMAT = 'wavescatter sweep';
const FORMAT_VERSIONS: readonly unknown[] = [1, 2];
export const DATA = 'target/simulated_data';

function shapeOf(name: SweepColumn, axes: SweepAxes): number[] {
  const { per, kind } = COLUMNS[name];
  return [
    ...dimensions(axes),
    ...(per === 'point' ? [] : [axes.orientations]),
    ...(kind === 'triple' ? [3] : []),
  ];
}

/** block-DDA_Py's list has one x, y, z triple per index; an entry that needs more is NaN there. */
function constantIndices({ wavelengths, indices, indexValues }: SweepAxes): Float64Array {
  const width = indexValues.length / (wavelengths.length * indices.length);
  const constants = new Float64Array(6 * indices.length);
  indices.forEach((_, index) => {
    const triple = indexValues.slice(width * index, width * index + 6);
    const isConstant = wavelengths.every((_, pair) => {
      const start = width * (pair * indices.length + index);
      return indexValues.slice(start, start + width).every((value, i) => value === triple[i % 6]);
    });
    constants.set(isConstant ? triple : triple.fill(NaN), 6 * index);
  });
  return constants;
}

function axisEntries(axes: SweepAxes): Record<string, Hdf5Entry> {
  const [pairs, indices, ...geometry] = dimensions(axes);
  const shapes = product(geometry.slice(1));
  return {
    'target/wl_m_m_pairs': {
      data: Float64Array.from(axes.wavelengths.flatMap((wavelength, i) => [wavelength, axes.media[i]])),
      shape: [pairs, 2],
    },
    'target/m_p_xyz_list': { data: constantIndices(axes), shape: [indices, 3], complex: true },
    'target/m_p_xyz_by_pair': {
      data: Float64Array.from(axes.indexValues),
      shape: [pairs, indices, axes.indexValues.length / (6 * pairs * indices), 3],
      complex: true,
    },
    'target/m_p_names': { data: axes.indices },
    'target/r_v_base_list': { data: Float64Array.from(axes.radii) },
    'target/bc_ratio_list': { data: Float64Array.from(axes.bc) },
    'target/ab_ratio_list': { data: Float64Array.from(axes.ab) },
    'target/gre_beta_list': { data: Float64Array.from(axes.beta) },
    ...(axes.shapes.length > 0 && { 'target/shape_names': { data: axes.shapes } }),
    [`${DATA}/r_ve`]: {
      data: Float64Array.from({ length: product(geometry) }, (_, i) => axes.radii[Math.floor(i / shapes)]),
      shape: geometry,
      attributes: { definition: 'equal-volume radius of the lattice, exactly the one asked for [um]' },
    },
  };
}

function outcomeEntries({ axes, status, messages }: SweepTable): Record<string, Hdf5Entry> {
  const numbers = new Map([['', 0]]);
  const numbered = new Int32Array(status.length);
  for (const [point, text] of messages) {
    if (!numbers.has(text)) numbers.set(text, numbers.size);
    numbered[point] = numbers.get(text) ?? 0;
  }
  const shape = dimensions(axes);
  const statuses = SWEEP_STATUSES.map((name, code) => `${code} ${name}`).join(', ');
  return {
    [`${DATA}/status`]: { data: status, shape, attributes: { definition: statuses } },
    [`${DATA}/message`]: { data: numbered, shape, attributes: { definition: 'position in messages' } },
    [`${DATA}/messages`]: { data: [...numbers.keys()], attributes: { definition: 'errors and warnings' } },
  };
}

/** Writes a table in block-DDA_Py's layout, with our own datasets beside that program's. */
export async function writeResult(path: string, table: SweepTable): Promise<void> {
  const { axes, columns } = table;
  const version = formatVersion(table);
  const columnEntries = COLUMN_NAMES.filter((name) => COLUMNS[name].since <= version).map(
    (name): [string, Hdf5Entry] => {
      const { dataset, kind, definition } = COLUMNS[name];
      const layout = { shape: shapeOf(name, axes), complex: kind === 'complex' };
      return [`${DATA}/${dataset}`, { data: columns[name], ...layout, attributes: { definition } }];
    },
  );
  await writeHdf5(path, {
    '/': {
      attributes: {
        format: FORMAT,
        format_version: BigInt(version),
        job_identity: JSON.stringify(table.identity),
      },
    },
    job: { data: table.job },
    target: {
      attributes: { num_orientations: BigInt(axes.orientations), polarization_state: '(x + iy)/sqrt(2)' },
    },
    [DATA]: {
      attributes: {
        scattering_code: 'wavescatter',
        units: 'lengths and amplitudes um, cross sections um^2, angles rad',
        orientation: 'the particle is turned by Rz(alpha) Ry(beta) Rz(gamma); NaN marks the exact average',
        S_definition:
          'with F the far amplitude and light along z: theta = sqrt(2) Fx(z), phi = -i sqrt(2) Fy(z), ' +
          'backward = (Fx(-z) - i Fy(-z))/sqrt(2)',
      },
    },
    ...axisEntries(axes),
    ...Object.fromEntries(columnEntries),
    ...outcomeEntries(table),
  });
}

/** Whether wavescatter wrote the file, as opposed to block-DDA_Py or anything else. */
export function isOurs(file: Hdf5Reader): boolean {
  if (file.attribute('/', 'format') !== FORMAT) return false;
  const version = file.attribute('/', 'format_version');
  if (FORMAT_VERSIONS.includes(version)) return true;
  throw new FileError(
    file.path,
    `has format version ${version}; this wavescatter reads versions ${FORMAT_VERSIONS.join(' and ')}.`,
  );
}

export function readIdentity(file: Hdf5Reader): Record<string, string> {
  return JSON.parse(String(file.attribute('/', 'job_identity')));
}

/** `wanted` has NaN for an extent that is free. */
function shaped(file: Hdf5Reader, name: string, wanted: readonly number[], complex = false): Hdf5Array {
  const array = complex ? file.complex(name) : file.numbers(name);
  const fits = (extent: number, i: number): boolean =>
    extent > 0 && (extent === wanted[i] || isNaN(wanted[i]));
  if (array.shape.length === wanted.length && array.shape.every(fits)) return array;
  const expected = wanted.map((extent) => (isNaN(extent) ? 'n' : extent)).join(', ');
  throw new FileError(
    file.path,
    `${name} has the shape (${array.shape.join(', ')}); expected (${expected}).`,
  );
}

function readAxes(file: Hdf5Reader): SweepAxes {
  const list = (name: string): number[] => Array.from(shaped(file, `target/${name}`, [NaN]).data);
  const pairs = Array.from(shaped(file, 'target/wl_m_m_pairs', [NaN, 2]).data);
  const wavelengths = pairs.filter((_, i) => i % 2 === 0);
  const constants = Array.from(shaped(file, 'target/m_p_xyz_list', [NaN, 3], true).data);
  const count = constants.length / 6;
  const orientations = Number(file.attribute('target', 'num_orientations'));
  if (!Number.isInteger(orientations) || orientations < 1) {
    throw new FileError(file.path, 'the group target needs an attribute num_orientations of at least 1.');
  }
  const nameOf = (index: number): string => indexName(constants.slice(6 * index, 6 * index + 6));
  const ours = isOurs(file);
  return {
    wavelengths,
    media: pairs.filter((_, i) => i % 2 === 1),
    indices: ours ? file.strings('target/m_p_names') : Array.from({ length: count }, (_, i) => nameOf(i)),
    indexValues: ours
      ? Array.from(shaped(file, 'target/m_p_xyz_by_pair', [wavelengths.length, count, NaN, 3], true).data)
      : wavelengths.flatMap(() => constants),
    radii: list('r_v_base_list'),
    bc: list('bc_ratio_list'),
    ab: list('ab_ratio_list'),
    beta: list('gre_beta_list'),
    shapes: file.has('target/shape_names') ? file.strings('target/shape_names') : [],
    orientations,
  };
}

/** Three (re, im) pairs as `m` or `mx/my/mz`, to the last digit. */
function indexName(parts: readonly number[]): string {
  const names = [0, 2, 4].map((i) => `${parts[i]}${parts[i + 1] < 0 ? '' : '+'}${parts[i + 1]}i`);
  return new Set(names).size === 1 ? names[0] : names.join('/');
}

export function readLayout(file: Hdf5Reader): SweepLayout {
  if (!file.has('target/wl_m_m_pairs')) {
    throw new FileError(file.path, 'is neither a wavescatter sweep nor a block-DDA_Py file.');
  }
  const axes = readAxes(file);
  return isOurs(file)
    ? { axes, job: file.strings('job')[0], identity: readIdentity(file) }
    : { axes, job: '', identity: {} };
}

/** A column, or undefined where block-DDA_Py's files or an earlier version of ours lack it. */
export function readColumn(file: Hdf5Reader, name: SweepColumn, axes: SweepAxes): Float64Array | undefined {
  const path = `${DATA}/${COLUMNS[name].dataset}`;
  const isDue = isOurs(file) && COLUMNS[name].since <= Number(file.attribute('/', 'format_version'));
  if (!isDue && !file.has(path)) return undefined;
  return shaped(file, path, shapeOf(name, axes), COLUMNS[name].kind === 'complex').data;
}

export function readStatus(file: Hdf5Reader, axes: SweepAxes): Uint8Array {
  if (isOurs(file)) return Uint8Array.from(shaped(file, `${DATA}/status`, dimensions(axes)).data);
  // block-DDA_Py leaves zeros at the points it has not reached, and NaN at those where it gave up.
  const extinction = readColumn(file, 'cExt', axes);
  return Uint8Array.from({ length: product(dimensions(axes)) }, (_, point) => {
    const value = extinction?.[point * axes.orientations] ?? 0;
    return value === 0 ? PENDING : Number.isNaN(value) ? FAILED : DONE;
  });
}

/** The table of a result file, ours or block-DDA_Py's. */
export function readResult(file: Hdf5Reader): SweepTable {
  const table = emptyTable(readLayout(file));
  const { axes, status, columns, messages } = table;
  status.set(readStatus(file, axes));
  for (const name of COLUMN_NAMES) {
    const stored = readColumn(file, name, axes);
    const width = columns[name].length / status.length;
    stored?.forEach((value, i) => {
      if (status[Math.floor(i / width)] !== PENDING) columns[name][i] = value;
    });
  }
  if (isOurs(file)) {
    const texts = file.strings(`${DATA}/messages`);
    shaped(file, `${DATA}/message`, dimensions(axes)).data.forEach((number, point) => {
      if (number > 0) messages.set(point, texts[number]);
    });
  }
  return table;
}

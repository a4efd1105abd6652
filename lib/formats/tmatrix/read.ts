import { FileError } from '../../errors';
import { perAxis } from '../../geometry/bounds';
import { requireMemory } from '../../kernels/memory';
import { type Complex, entry, formatComplex, mul, sqrt } from '../../math/complex';
import type { Vector3 } from '../../math/vector';
import { modeCount, modeIndex } from '../../tmatrix/modes';
import { TMatrix } from '../../tmatrix/t-matrix';
import { type Hdf5Array, type Hdf5Reader, readHdf5 } from '../hdf5/read';
import { blaming } from '../text';
import { toMicrons } from '../units';
import { micronsPerUnit, readWavelengths } from './wavelengths';

/** A listed mode as amounts of the electric and the magnetic mode of its l and m. */
interface ListedMode {
  readonly l: number;
  readonly electric: number;
  readonly amounts: readonly number[];
}

const POLARIZATIONS: readonly [RegExp, readonly number[]][] = [
  [/^(electric|tm|n)$/, [1, 0]],
  [/^(magnetic|te|m)$/, [0, 1]],
  [/^(positive|plus)$/, [Math.SQRT1_2, Math.SQRT1_2]],
  [/^(negative|minus)$/, [Math.SQRT1_2, -Math.SQRT1_2]],
];

function readModes(file: Hdf5Reader, side: 'scattered' | 'incident', count: number): ListedMode[] {
  const nameOf = (list: string): string =>
    file.has(`modes/${list}_${side}`) ? `modes/${list}_${side}` : `modes/${list}`;
  const [degrees, orders] = ['l', 'm'].map((list) => file.numbers(nameOf(list)).data);
  const words = file.strings(nameOf('polarization')).map((word) => word.trim().toLowerCase());
  if ([degrees, orders, words].some((list) => list.length !== count)) {
    throw new FileError(
      file.path,
      `tmatrix has ${count} ${side} modes, but the lists under modes/ differ from that.`,
    );
  }
  const seen = new Map<number, (readonly number[])[]>();
  return words.map((word, i) => {
    const [l, m] = [degrees[i], orders[i]];
    const amounts = POLARIZATIONS.find(([pattern]) => pattern.test(word))?.[1];
    const mode = `mode ${i + 1} (l = ${l}, m = ${m}, ${word})`;
    if (!amounts || !Number.isInteger(l) || !Number.isInteger(m) || l < 1 || Math.abs(m) > l) {
      throw new FileError(file.path, `${mode} is not a vector spherical wave.`);
    }
    const electric = modeIndex(l, m);
    const others = seen.get(electric) ?? [];
    if (others.some(([e, h]) => e * amounts[0] + h * amounts[1] !== 0)) {
      throw new FileError(
        file.path,
        `${mode} is listed twice. Only expansions about one origin can be read.`,
      );
    }
    seen.set(electric, [...others, amounts]);
    return { l, electric, amounts };
  });
}

/** Where matrix `index` finds its value in an array that is broadcast over the leading axes. */
function broadcast(
  file: Hdf5Reader,
  name: string,
  { shape }: Hdf5Array,
  leading: readonly number[],
): (index: number) => number {
  const squeezed = (axes: readonly number[]): string => axes.filter((extent) => extent !== 1).join();
  // MATLAB writes a list as a row or a column.
  if (squeezed(shape) === squeezed(leading) && shape.length !== leading.length) return (index) => index;
  const own = [...leading.map(() => 1), ...shape].slice(shape.length);
  if (
    squeezed(own) !== squeezed(shape) ||
    own.some((extent, axis) => extent !== 1 && extent !== leading[axis])
  ) {
    throw new FileError(
      file.path,
      `${name} has the shape (${shape}), which does not fit (${leading}) matrices.`,
    );
  }
  return (index) => {
    let position = 0;
    for (let axis = leading.length - 1, stride = 1; axis >= 0; stride *= own[axis--]) {
      position += ((index % leading[axis]) % own[axis]) * stride;
      index = Math.floor(index / leading[axis]);
    }
    return position;
  };
}

function mediumReader(file: Hdf5Reader, leading: readonly number[]): (index: number) => number {
  const property = (key: string, absent: number): ((index: number) => Complex) => {
    const name = `embedding/${key}`;
    if (!file.has(name)) return () => ({ re: absent, im: 0 });
    const values = file.complex(name);
    const position = broadcast(file, name, values, leading);
    return (index) => entry(values.data, position(index));
  };
  const [permittivity, permeability] = [
    property('relative_permittivity', 1),
    property('relative_permeability', 1),
  ];
  const chiralities = [property('chirality', 0), property('chirality_parameter', 0)];
  const byIndex = !file.has('embedding/relative_permittivity') && file.has('embedding/refractive_index');
  const hostAt = byIndex
    ? property('refractive_index', 1)
    : (i: number) => sqrt(mul(permittivity(i), permeability(i)));
  return (index) => {
    const host = hostAt(index);
    if (chiralities.some((at) => at(index).re !== 0 || at(index).im !== 0)) {
      throw new FileError(file.path, 'the host is chiral, which is not supported.');
    }
    if (host.re > 0 && Math.abs(host.im) <= 1e-6 * host.re) return host.re;
    throw new FileError(
      file.path,
      `the host has the index ${formatComplex(host)}; cross sections need a clear one.`,
    );
  };
}

/** treams keeps the centre of the waves with the modes, and the format keeps it with the geometry. */
function readOrigin(file: Hdf5Reader): Vector3 | undefined {
  const name = [
    'modes/positions',
    'scatterer/geometry/expansion_center',
    'scatterer_1/geometry/expansion_center',
  ].find((each) => file.has(each));
  if (name === undefined) return undefined;
  const { data } = file.numbers(name);
  if (data.length < 3 || data.some((value, at) => value !== data[at % 3]))
    throw new FileError(file.path, `${name} is not one point. Only expansions about one origin can be read.`);
  const microns = micronsPerUnit(file, name);
  return perAxis((axis) => toMicrons(data[axis], microns));
}

function inStandardOrder(
  listed: Float64Array,
  rows: readonly ListedMode[],
  columns: readonly ListedMode[],
  size: number,
): Float64Array {
  const values = new Float64Array(2 * size * size);
  let from = 0;
  for (const row of rows) {
    for (const column of columns) {
      for (let pair = 0; pair < 4; pair++) {
        const amount = row.amounts[pair >> 1] * column.amounts[pair & 1];
        const to = 2 * ((row.electric + (pair >> 1)) * size + column.electric + (pair & 1));
        values[to] += amount * listed[from];
        values[to + 1] += amount * listed[from + 1];
      }
      from += 2;
    }
  }
  return values;
}

/** The T-matrices of a `.tmat.h5` file, in its order, with wavelengths in µm. Modes that it omits are zero. */
export function readTMatrices(path: string): Promise<TMatrix[]> {
  return readHdf5(path, (file) => {
    const version = String(file.attribute('/', 'storage_format_version') ?? 'v1');
    if (Number.parseInt(version.replace(/^v/i, ''), 10) > 1) {
      throw new FileError(path, `its format version is ${version}, and this release reads up to v1.`);
    }
    const { shape, data } = file.complex('tmatrix');
    if (shape.length < 2 || data.length === 0) throw new FileError(path, 'tmatrix is not a matrix.');
    const [leading, [height, width]] = [shape.slice(0, -2), shape.slice(-2)];
    const [rows, columns] = [readModes(file, 'scattered', height), readModes(file, 'incident', width)];
    const size = modeCount([...rows, ...columns].reduce((most, { l }) => Math.max(most, l), 1));
    const each = 2 * height * width;
    requireMemory(16 * size ** 2 * (data.length / each + 1), `Reading ${path}`, 'Check its list of modes.');
    const wavelengths = readWavelengths(file);
    const position = broadcast(file, wavelengths.name, wavelengths, leading);
    const mediumAt = mediumReader(file, leading);
    const origin = readOrigin(file);
    return Array.from({ length: data.length / each }, (_, i) => {
      const values = inStandardOrder(data.subarray(i * each, (i + 1) * each), rows, columns, size);
      const medium = mediumAt(i);
      return blaming(
        path,
        () => new TMatrix({ values, wavelength: wavelengths.data[position(i)], medium, origin }),
      );
    });
  });
}

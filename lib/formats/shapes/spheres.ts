import { basename } from 'node:path';
import { TooLargeError } from '../../errors';
import { LENGTH_RANGE } from '../../geometry/bounds';
import { type Cluster, MOST_SPHERES, cluster } from '../../geometry/cluster';
import { type Complex, complex } from '../../math/complex';
import { withDoubts } from '../../geometry/doubts';
import { type Rows, doubtAt } from '../rows';
import type { NamedColumns } from './columns';
import { Growing } from './growing';
import { inChunks, materialNumber } from './site-list';
import { TURNED_AS_DDSCAT, isTurned, turnedSpheres } from './turned-axes';
import type { ShapeFile } from './types';

const LAYOUTS =
  '"x y z", then optionally a radius, and after it a material number, an index (n,k), or three materials and three angles';

const NO_INDEX = 'no index given';

/** The materials of the spheres, from numbers, from names or from the indices that MSTM puts beside them. */
class SphereMaterials {
  readonly axes: number[] = [];
  readonly angles: number[] = [];
  readonly labels: (string | Complex)[] = [];
  private readonly known = new Map<string, number>();

  /** Files count from 1, or from 0 under a header. `settle` tells which. */
  addNumbers(rows: Rows, columns: readonly number[], mayBeZero: boolean): void {
    for (const column of columns)
      this.axes.push(mayBeZero && rows.values[column] === 0 ? -1 : materialNumber(rows, rows.values[column]));
  }

  addLabel(label: string | Complex = NO_INDEX): void {
    const key = typeof label === 'string' ? label : `${label.re} ${label.im}`;
    const material = this.known.get(key) ?? this.labels.push(label) - 1;
    this.known.set(key, material);
    this.axes.push(material, material, material);
  }

  /** Whether the file counted from 0. From here on, all numbers do. */
  settle(): boolean {
    const hasZero = this.axes.includes(-1);
    if (hasZero) this.axes.forEach((material, at) => (this.axes[at] = material + 1));
    return hasZero;
  }

  compact(): number[] {
    const isIsotropic = this.axes.every((material, at) => material === this.axes[at - (at % 3)]);
    return isIsotropic ? this.axes.filter((_, at) => at % 3 === 0) : this.axes;
  }
}

function readMaterial(rows: Rows, materials: SphereMaterials, named?: NamedColumns): void {
  const { count, values } = rows;
  const composition = named ? named.composition : count === 7 || count === 10 ? [4, 5, 6] : undefined;
  if (composition) {
    const angles = named ? named.angles : count === 10 ? [7, 8, 9] : undefined;
    materials.angles.push(...(angles?.map((column) => values[column]) ?? [0, 0, 0]));
    return materials.addNumbers(rows, composition, false);
  }
  const column = named ? named.material : count === 5 ? 4 : undefined;
  if (column === count)
    return materials.addLabel(
      rows
        .remainder()
        .split(/[\t,;|"#]/)[0]
        .trim()
        .slice(0, 60),
    );
  if (column !== undefined) return materials.addNumbers(rows, [column, column, column], named !== undefined);
  if (named?.index) return materials.addLabel(complex(values[named.index[0]], values[named.index[1]]));
  if (count <= 4 || named) return materials.addLabel();
  if (count === 8 && (values[4] !== values[6] || values[5] !== values[7])) {
    throw rows.error('two different indices make a sphere optically active, which is not supported.');
  }
  return materials.addLabel(complex(values[4], values[5]));
}

/** Reads a sphere from each row, from the current one on, and counts them. Only DDSCAT's lists may have seven untitled columns. */
export function readSpheres(
  rows: Rows,
  named?: NamedColumns,
  isDdscat = false,
): { shape: ShapeFile; count: number } {
  const width = rows.count;
  const { axes = [0, 1, 2], microns = 1, isDiameter = false } = named ?? {};
  const size = named?.size ?? (width > 3 && !named ? 3 : undefined);

  if (!named && ((width === 7 && !isDdscat) || width === 9 || width > 10))
    throw rows.error(`expected ${LAYOUTS}; got ${width} numbers.`);
  if (named && size === undefined && width > (named.material === undefined ? 3 : 4)) {
    throw rows.error('no column is titled as the radius. Title it r, or d for a diameter.');
  }
  const [centres, radii] = [new Growing(Float64Array), new Growing(Float64Array)];
  const materials = new SphereMaterials();
  // MSTM lets each row choose whether to give an index.
  const isMstm = (count: number): boolean => !named && (count === 4 || count === 6 || count === 8);
  do {
    const isComplete = rows.count === width || (isMstm(rows.count) && isMstm(width));
    if (!isComplete || !rows.numbers().every((value) => Math.abs(value) <= LENGTH_RANGE.most)) {
      throw rows.error(
        `expected ${width} numbers as in the first row, got ${rows.quoted()}. Is the file damaged or cut short?`,
      );
    }
    if (radii.length === MOST_SPHERES)
      throw new TooLargeError(`More than ${MOST_SPHERES} spheres, the limit.`);
    const radius = size === undefined ? 1 : rows.values[size] * microns * (isDiameter ? 0.5 : 1);
    if (!(radius >= LENGTH_RANGE.least)) {
      throw rows.error(
        `the radius must be above 0, got ${radius}. If the columns are not "x y z r", name them in a header.`,
      );
    }
    for (const column of axes) centres.push(rows.values[column] * microns);
    radii.push(radius);
    readMaterial(rows, materials, named);
  } while (rows.next());
  const warnings = unusedColumns(rows.file, named);
  if (materials.settle())
    warnings.push(doubtAt(rows.file, 'its materials are counted from 0, so the first --index is for 0.'));
  const spheres = { centres: centres.toArray(), radii: radii.toArray(), description: basename(rows.file) };
  const hasTurns = isTurned(materials.axes, materials.angles);
  if (hasTurns) warnings.push(doubtAt(rows.file, TURNED_AS_DDSCAT));
  const particle = hasTurns
    ? turnedSpheres({ ...spheres, materials: materials.axes }, materials.angles)
    : cluster({ ...spheres, materials: materials.compact() });
  const hasLabels = materials.labels.some((label) => label !== NO_INDEX);
  const shape: ShapeFile = {
    ...particle,
    format: 'spheres',
    ...(hasLabels && { materialLabels: materials.labels }),
  };
  return { shape: withDoubts(shape, warnings), count: radii.length };
}

function unusedColumns(file: string, named?: NamedColumns): string[] {
  const titles = [
    ...(named?.unused ?? []),
    ...(named?.index && (named.composition ?? named.material) !== undefined ? ['n', 'k'] : []),
  ];
  const list = titles.map((title) => JSON.stringify(title.slice(0, 40))).join(', ');
  return list ? [doubtAt(file, `the numbers under ${list} are not used.`)] : [];
}

/** Rows of `x y z r` without a header, as MSTM reads them; several materials need titles for a fifth column. */
export function* formatSpheres({ centres, radii, materials, materialCount }: Cluster): Generator<string> {
  const perSphere = materials.length / radii.length;
  if (materialCount > 1 && perSphere === 1) yield '# x y z r material\n';
  yield* inChunks(radii.length, (id) => {
    // The exponent tells a reader that whole numbers are not the sites of a lattice.
    const sphere = [...centres.subarray(3 * id, 3 * id + 3), radii[id]].map((value) => value.toExponential());
    const own = Array.from(
      materials.subarray(perSphere * id, perSphere * (id + 1)),
      (material) => material + 1,
    );
    return [...sphere, ...(perSphere === 3 ? [...own, 0, 0, 0] : materialCount > 1 ? own : [])].join(' ');
  });
}

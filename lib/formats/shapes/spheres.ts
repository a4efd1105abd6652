import { basename } from 'node:path';
import { TooLargeError } from '../../errors';
import { LENGTH_RANGE } from '../../geometry/bounds';
import { type Cluster, MOST_SPHERES, cluster } from '../../geometry/cluster';
import { type Complex, complex } from '../../math/complex';
import type { Rows } from '../rows';
import type { NamedColumns } from './columns';
import { requireUnturned } from './ddscat';
import { Growing } from './growing';
import { inChunks, materialNumber } from './site-list';
import type { ShapeFile } from './types';

const LAYOUTS = '"x y z", then optionally a radius, and after it a material number or an index (n,k)';

/** The materials of the spheres, from numbers or from the indices that MSTM puts beside them. */
class SphereMaterials {
  readonly axes: number[] = [];
  readonly labels: (string | Complex)[] = [];
  private readonly known = new Map<string, number>();

  addNumbers(rows: Rows, columns: number[]): void {
    for (const column of columns) this.axes.push(materialNumber(rows, rows.values[column]));
  }

  addIndex(index?: Complex): void {
    const key = index ? `${index.re} ${index.im}` : '';
    const material = this.known.get(key) ?? this.labels.push(index ?? 'no index given') - 1;
    this.known.set(key, material);
    this.axes.push(material, material, material);
  }

  compact(): number[] {
    const isIsotropic = this.axes.every((material, at) => material === this.axes[at - (at % 3)]);
    return isIsotropic ? this.axes.filter((_, at) => at % 3 === 0) : this.axes;
  }
}

function readMaterial(rows: Rows, materials: SphereMaterials, named?: NamedColumns): void {
  const { count, values } = rows;
  const column = named ? named.material : count === 5 ? 4 : undefined;
  if (column !== undefined) return materials.addNumbers(rows, [column, column, column]);
  if (count === 10 && !named) {
    requireUnturned(rows, 7);
    return materials.addNumbers(rows, [4, 5, 6]);
  }
  if (named?.index) return materials.addIndex(complex(values[named.index[0]], values[named.index[1]]));
  if (count <= 4 || named) return materials.addIndex();
  if (count === 7) throw rows.error(`expected ${LAYOUTS}; got 7 numbers.`);
  if (count === 8 && (values[4] !== values[6] || values[5] !== values[7])) {
    throw rows.error('two different indices make a sphere optically active, which is not supported.');
  }
  return materials.addIndex(complex(values[4], values[5]));
}

/** Reads a sphere from each row, from the current one on.  */
export function readSpheres(rows: Rows, named?: NamedColumns): ShapeFile & Cluster {
  const width = rows.count;
  const { axes = [0, 1, 2], microns = 1, isDiameter = false } = named ?? {};
  const size = named?.size ?? (width > 3 && !named ? 3 : undefined);

  if (!named && (width === 9 || width > 10)) throw rows.error(`expected ${LAYOUTS}; got ${width} numbers.`);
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
  const particle = cluster({
    centres: centres.toArray(),
    radii: radii.toArray(),
    materials: materials.compact(),
    description: basename(rows.file),
  });
  const hasIndices = materials.labels.some((label) => typeof label !== 'string');
  return { ...particle, format: 'spheres', ...(hasIndices && { materialLabels: materials.labels }) };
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

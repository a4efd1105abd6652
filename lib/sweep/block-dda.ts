import { FileError } from '../errors';
import type { Hdf5Reader } from '../formats/hdf5/read';
import { complex } from '../math/complex';
import { degrees, type EulerAngles } from '../math/rotation';
import type { SweepJob } from './job';
import { isOurs, readColumn, readLayout } from './result-file';
import { dimensions, product, type SweepAxes } from './table';

/**
 * The angles that the file holds. Points that block-DDA_Py has not reached hold zeros; they take the first
 * stored list, as that program gives every point the same one unless it has to try again.
 */
function storedOrientations(file: Hdf5Reader, axes: SweepAxes): SweepJob['orientation'] {
  const radians = readColumn(file, 'eulerRadians', axes) ?? new Float64Array();
  const width = 3 * axes.orientations;
  const distinct = new Map<string, EulerAngles[]>();
  const lists = Array.from({ length: product(dimensions(axes)) }, (_, point) => {
    const own = radians.subarray(point * width, (point + 1) * width);
    if (own.every((angle) => angle === 0) || !own.every(Number.isFinite)) return undefined;
    const key = Buffer.from(own.buffer, own.byteOffset, own.byteLength).toString('latin1');
    const triple = (_: unknown, i: number): EulerAngles => [
      degrees(own[3 * i]),
      degrees(own[3 * i + 1]),
      degrees(own[3 * i + 2]),
    ];
    if (!distinct.has(key)) distinct.set(key, Array.from({ length: axes.orientations }, triple));
    return distinct.get(key);
  });
  const [first] = distinct.values();
  if (distinct.size === 0) return { count: axes.orientations };
  return distinct.size === 1 ? first : { perPoint: lists.map((list) => list ?? first) };
}

/** The sweep that a file of block-DDA_Py describes. */
export function blockDdaJob(file: Hdf5Reader): SweepJob {
  if (isOurs(file)) {
    throw new FileError(file.path, 'is a result. To resume it, give its job, and this file as the output.');
  }
  const { axes } = readLayout(file);
  const { wavelengths, media, indexValues, radii, bc, ab, beta } = axes;
  const indices = axes.indices.map((_, index) => {
    const [x, y, z] = [0, 2, 4].map((axis) =>
      complex(indexValues[6 * index + axis], indexValues[6 * index + axis + 1]),
    );
    return { x, y, z };
  });
  return {
    wavelengths: wavelengths.map((wavelength, pair) => [wavelength, media[pair]] as const),
    indices,
    radii,
    gre: { bc, ab, beta },
    orientation: storedOrientations(file, axes),
  };
}

// VTK's legacy format in binary, which ParaView and VisIt open.

import { endianness } from 'node:os';

function bigEndian(values: Float64Array | Int32Array): Buffer {
  const bytes = Buffer.from(values.slice().buffer);
  if (endianness() === 'BE') return bytes;
  return values.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32();
}

const ascends = (values: readonly number[]): boolean =>
  values.every((value, i) => i === 0 || value > values[i - 1]);

/** Each array has one or three numbers a point. The first colours the picture. A grid has x fastest. */
export function* formatVtk(
  { points, grid }: { readonly points: Float64Array; readonly grid?: readonly (readonly number[])[] },
  arrays: Readonly<Record<string, Float64Array>>,
): Generator<string | Uint8Array> {
  const count = points.length / 3;
  yield '# vtk DataFile Version 3.0\nwavescatter near field, layout 1; lengths in micrometres\nBINARY\n';
  if (grid?.every(ascends)) {
    yield `DATASET RECTILINEAR_GRID\nDIMENSIONS ${grid.map((values) => values.length).join(' ')}`;
    for (const [axis, values] of grid.entries())
      yield* [`\n${'XYZ'[axis]}_COORDINATES ${values.length} double\n`, bigEndian(Float64Array.from(values))];
  } else {
    const vertices = new Int32Array(2 * count).map((_, at) => (at % 2 ? at >> 1 : 1));
    yield* [`DATASET POLYDATA\nPOINTS ${count} double\n`, bigEndian(points)];
    yield* [`\nVERTICES ${count} ${2 * count}\n`, bigEndian(vertices)];
  }
  const [[name, scalars], ...others] = Object.entries(arrays);
  yield* [`\nPOINT_DATA ${count}\nSCALARS ${name} double 1\nLOOKUP_TABLE default\n`, bigEndian(scalars)];
  yield `\nFIELD fields ${others.length}`;
  for (const [other, values] of others)
    yield* [`\n${other} ${values.length / count} ${count} double\n`, bigEndian(values)];
  yield '\n';
}

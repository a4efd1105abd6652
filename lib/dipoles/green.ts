import { knownOptions } from '../checks';
import { InputError } from '../errors';
import { dipoleFields } from '../kernels/dipoles';
import { type Complex, entry } from '../math/complex';
import type { Vector3 } from '../math/vector';
import { HOST_OPTIONS, type HostOptions, wavenumberOf } from '../illumination/host';
import { readPoints, readVector } from '../illumination/points';

/** The dimensionless tensor that turns a moment (p, m) into a field (E, H). */
export interface GreenTensor {
  /** Six rows of six. */
  readonly value: Complex[][];
  /** Its derivatives with respect to the field point's kx, ky and kz. */
  readonly gradient: Complex[][][];
}

const COMPONENTS = [0, 1, 2, 3, 4, 5];

/** The host's Green tensor at `point` for a dipole at `source`. */
export async function greenTensor(
  point: Vector3,
  source: Vector3,
  host: HostOptions = {},
): Promise<GreenTensor> {
  knownOptions('greenTensor', host, HOST_OPTIONS);
  const wavenumber = wavenumberOf(host);
  const points = readPoints('point', readVector('point', point), wavenumber);
  const origin = readVector('source', source);
  const positions = readPoints(
    'source',
    COMPONENTS.map(() => origin),
    wavenumber,
  );
  const moments = new Float64Array(72).map((_, i) => (i % 14 === 0 ? 1 : 0));
  const request = { points, fieldWidth: 6, gradient: true, separate: true } as const;
  const { field, gradient, contact } = await dipoleFields({ positions, moments, width: 6 }, request, {
    threads: 1,
  });
  if (contact)
    throw new InputError('The Green tensor is infinite where the point lies on the source. Move one.');
  const matrix = (values: Float64Array, stride: number, offset: number): Complex[][] =>
    COMPONENTS.map((row) => COMPONENTS.map((column) => entry(values, stride * column + offset + row)));
  return { value: matrix(field, 6, 0), gradient: [0, 6, 12].map((offset) => matrix(gradient, 18, offset)) };
}

import { SolvedTMatrix } from '../../dda/t-matrix';
import { InputError, TooLargeError } from '../../errors';
import { formatBytes, requireMemory } from '../../kernels/memory';
import { mul } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import { withOrder } from '../../tmatrix/averages';
import { modeCount } from '../../tmatrix/modes';
import { modesUpTo, TMatrix } from '../../tmatrix/t-matrix';
import { packageVersion } from '../../version';
import { type Hdf5Entry, writeHdf5 } from '../hdf5/write';
import type { TurnedLattice } from '../shapes/turned-axes';

type Entries = Record<string, Hdf5Entry>;

/** The HDF5 library runs in a 32-bit address space, and fails to read back twice this. */
const MOST_BYTES = 500e6;

/** Refuses a file of `count` matrices that could not be written. */
export function requireWritable(order: number, count: number): void {
  const bytes = 16 * modeCount(order) ** 2 * count;
  const what = `A file of ${count} T-${count === 1 ? 'matrix' : 'matrices'} of order ${order}`;
  const cure = 'Put fewer wavelengths in a file, or lower the order.';
  if (bytes > MOST_BYTES) {
    throw new TooLargeError(
      `${what} takes about ${formatBytes(bytes)}, and the limit is ${formatBytes(MOST_BYTES)}. ${cure}`,
    );
  }
  requireMemory(4 * bytes, what, cure);
}

/** One value for each matrix, which is a scalar if there is one matrix. */
const perMatrix = (values: readonly number[]): Hdf5Entry => ({
  data: values.length === 1 ? values[0] : Float64Array.from(values),
});

function scattererEntries(matrices: readonly SolvedTMatrix[], leading: readonly number[]): Entries {
  const finest = matrices.reduce((best, each) => (each.lattice.count > best.lattice.count ? each : best));
  const { evidence, lattice, description } = finest;
  const entries: Entries = {};
  evidence.index.forEach((_, material) => {
    const group = evidence.index.length === 1 ? 'scatterer' : `scatterer_${material + 1}`;
    const axes = matrices.map((each) => each.evidence.index[material].map((index) => mul(index, index)));
    const isotropic = axes.every(([x, ...rest]) => rest.every(({ re, im }) => re === x.re && im === x.im));
    entries[`${group}/material/relative_permittivity`] = isotropic
      ? { data: interleave(axes.map(([x]) => x)), shape: leading, complex: true }
      : {
          data: interleave(axes.flat()),
          shape: [...leading, 3],
          complex: true,
          attributes: { inner_dims: 1n },
        };
    entries[`${group}/material/relative_permeability`] = { data: 1 };
    // The format's attribute `shape` is for its own list of simple bodies; any other is given by its mesh.
    entries[`${group}/geometry`] = { attributes: { name: description, unit: 'um' } };
    entries[`${group}/geometry/equal_volume_radius`] = { data: evidence.radius };
  });
  const mesh = { unit: 'um', spacing: evidence.spacing, description: 'The finest lattice: cell coordinates' };
  entries['computation/mesh.sites'] = { data: lattice.sites, shape: [lattice.count, 3], attributes: mesh };
  const { axes }: TurnedLattice = lattice;
  if (axes) entries['computation/mesh.axes'] = { data: axes, shape: [lattice.count, 3, 3] };
  entries['computation/mesh.materials'] = {
    data: Int32Array.from(lattice.materials, (material) => material + 1),
    shape: lattice.materials.length > lattice.count ? [lattice.count, 3] : [lattice.count],
  };
  for (const key of ['dipoles', 'spacing', 'residual', 'converged'] as const) {
    entries[`computation/method_parameters/${key}`] = perMatrix(
      matrices.map((each) => Number(each.evidence[key])),
    );
  }
  entries['computation/method_parameters/polarizability'] = { data: evidence.polarizability };
  return entries;
}

/** The format wants a scatterer and a mesh even where a matrix has no record of them. */
const UNRECORDED: Entries = {
  'scatterer/material': { attributes: { name: 'not recorded' } },
  'scatterer/geometry': { attributes: { name: 'not recorded', unit: 'um' } },
  'computation/mesh': { data: 'not recorded' },
};

function originEntries([{ origin }, ...others]: readonly TMatrix[]): Entries {
  if (others.some((each) => each.origin.join() !== origin.join())) {
    throw new InputError(
      'A T-matrix file has one origin. Write matrices about another to a file of their own.',
    );
  }
  if (origin.every((value) => value === 0)) return {};
  const point = { data: Float64Array.from(origin), attributes: { unit: 'um' } };
  return { 'modes/positions': { ...point, shape: [1, 3] }, 'scatterer/geometry/expansion_center': point };
}

function requireOneParticle(matrices: readonly SolvedTMatrix[]): void {
  const identity = ({ description, evidence }: SolvedTMatrix): string =>
    [description, evidence.radius, evidence.index.length, evidence.polarizability].join();
  if (matrices.every((each) => identity(each) === identity(matrices[0]))) return;
  throw new InputError(
    'A T-matrix file describes one particle at one radius. Write the others to files of their own.',
  );
}

/**
 * Writes one particle's T-matrices, one for each wavelength, in the community's `.tmat.h5` format. Lengths are
 * taken to be in µm. Matrices of lower order are padded with zeros.
 */
export async function writeTMatrices(path: string, input: TMatrix | readonly TMatrix[]): Promise<void> {
  const matrices = [input].flat();
  if (matrices.length === 0 || !matrices.every((each) => each instanceof TMatrix)) {
    throw new InputError('writeTMatrices takes a TMatrix, or a list of at least one.');
  }
  const solved = matrices.every((each) => each instanceof SolvedTMatrix) ? matrices : undefined;
  if (solved) requireOneParticle(solved);
  const order = matrices.reduce((most, each) => Math.max(most, each.order), 1);
  requireWritable(order, matrices.length);
  const modes = modesUpTo(order);
  const each = 2 * modes.length ** 2;
  const data = new Float64Array(each * matrices.length);
  matrices.forEach((matrix, i) => data.set(withOrder(matrix.toArray(), order), i * each));
  const leading = matrices.length === 1 ? [] : [matrices.length];
  const permittivities = matrices.map(({ medium }) => medium ** 2);
  const software = `wavescatter=${packageVersion()}`;
  const method = solved ? 'DDA, Discrete Dipole Approximation' : 'not recorded';
  await writeHdf5(path, {
    '/': { attributes: { name: solved?.[0].description ?? 'T-matrix', storage_format_version: 'v1' } },
    tmatrix: { data, shape: [...leading, modes.length, modes.length], complex: true },
    vacuum_wavelength: {
      ...perMatrix(matrices.map(({ wavelength }) => wavelength)),
      attributes: { unit: 'um' },
    },
    'modes/l': { data: Int32Array.from(modes, ({ l }) => l) },
    'modes/m': { data: Int32Array.from(modes, ({ m }) => m) },
    'modes/polarization': { data: modes.map(({ polarization }) => polarization) },
    'embedding/relative_permittivity': perMatrix(
      new Set(permittivities).size === 1 ? [permittivities[0]] : permittivities,
    ),
    'embedding/relative_permeability': { data: 1 },
    computation: { attributes: { name: 'wavescatter', method, software } },
    ...(solved ? scattererEntries(solved, leading) : UNRECORDED),
    ...originEntries(matrices),
  });
}

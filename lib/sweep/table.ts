import { TooLargeError } from '../errors';
import { formatBytes, requireMemory } from '../kernels/memory';

/** What became of a point. */
export type SweepStatus = 'pending' | 'done' | 'not converged' | 'failed';

/** A table stores the position in this list. */
export const SWEEP_STATUSES: readonly SweepStatus[] = ['pending', 'done', 'not converged', 'failed'];

export const [PENDING, DONE, NOT_CONVERGED, FAILED] = [0, 1, 2, 3];

/** The axes of a sweep. Points are ordered by wavelength, index, radius, bc, ab and beta, the last fastest. */
export interface SweepAxes {
  readonly wavelengths: readonly number[];
  /** The host's index at each wavelength. */
  readonly media: readonly number[];
  /** Each entry of the index axis, as text. */
  readonly indices: readonly string[];
  /** The indices as numbers, nested as wavelength, index, material, axis x y z, and (re, im). */
  readonly indexValues: readonly number[];
  readonly radii: readonly number[];
  /** The three axes of a Gaussian random ellipsoid. For other particles they hold NaN, and `bc` counts them. */
  readonly bc: readonly number[];
  readonly ab: readonly number[];
  readonly beta: readonly number[];
  /** Describes each particle, unless they are Gaussian random ellipsoids. */
  readonly shapes: readonly string[];
  /** Per point; 1 for the exact average. */
  readonly orientations: number;
}

/** All that a stored sweep says about its job. */
export interface SweepLayout {
  readonly axes: SweepAxes;
  /** The job, as JSON. */
  readonly job: string;
  /** @internal A digest of each part of the job that decides the numbers. */
  readonly identity: Readonly<Record<string, string>>;
}

/** The name of a quantity in a `SweepTable`. */
export type SweepColumn =
  | 'eulerRadians'
  | 'cExt'
  | 'cAbsField'
  | 'cAbs'
  | 'cSca'
  | 'g'
  | 'forwardTheta'
  | 'forwardPhi'
  | 'backward'
  | 'residual'
  | 'dipoles'
  | 'mieCExt'
  | 'mieCAbs'
  | 'mieForward'
  | 'mieBackward'
  | 'cExtError'
  | 'cAbsError'
  | 'cScaError'
  | 'gError'
  | 'backscatterError';

interface Column {
  readonly dataset: string;
  readonly per: 'point' | 'orientation';
  readonly kind: 'real' | 'complex' | 'triple';
  readonly definition: string;
  /** The first version of the format that has it. */
  readonly since: number;
}

const column = (dataset: string, per: Column['per'], kind: Column['kind'], definition: string): Column => ({
  dataset,
  per,
  kind,
  definition,
  since: 1,
});

const errorColumn = (dataset: string, definition: string): Column => ({
  ...column(dataset, 'point', 'real', `${definition}; NaN if none was estimated`),
  since: 2,
});

export const COLUMNS: Record<SweepColumn, Column> = {
  eulerRadians: column('Euler_angles', 'orientation', 'triple', 'alpha, beta, gamma of Rz Ry Rz [rad]'),
  cExt: column('C_ext', 'orientation', 'real', 'extinction cross section [um^2]'),
  cAbsField: column(
    'C_abs',
    'orientation',
    'real',
    'absorption cross section, from the internal field [um^2]',
  ),
  cAbs: column('C_abs_dipoles', 'orientation', 'real', 'absorption cross section, from the dipoles [um^2]'),
  cSca: column('C_sca', 'orientation', 'real', 'scattering cross section, from the far field [um^2]'),
  g: column('g', 'orientation', 'real', 'asymmetry parameter'),
  forwardTheta: column('S_fw_PCAS_theta', 'orientation', 'complex', 'forward amplitude, theta part [um]'),
  forwardPhi: column('S_fw_PCAS_phi', 'orientation', 'complex', 'forward amplitude, phi part [um]'),
  backward: column('S_bk_OCBS', 'orientation', 'complex', 'backward amplitude [um]'),
  residual: column('residual', 'point', 'real', 'true relative residual of the worst orientation'),
  dipoles: column('dipoles', 'point', 'real', 'number of cells'),
  mieCExt: column('C_ext_mie', 'point', 'real', 'extinction cross section of the equal-volume sphere [um^2]'),
  mieCAbs: column('C_abs_mie', 'point', 'real', 'absorption cross section of the equal-volume sphere [um^2]'),
  mieForward: column(
    'S_fw_PCAS_mie',
    'point',
    'complex',
    'forward amplitude of the equal-volume sphere [um]',
  ),
  mieBackward: column(
    'S_bk_OCBS_mie',
    'point',
    'complex',
    'backward amplitude of the equal-volume sphere [um]',
  ),
  cExtError: errorColumn('C_ext_error', 'relative error of the mean extinction'),
  cAbsError: errorColumn('C_abs_error', 'relative error of the mean absorption'),
  cScaError: errorColumn('C_sca_error', 'relative error of the mean scattering'),
  gError: errorColumn('g_error', 'absolute error of the mean asymmetry parameter'),
  backscatterError: errorColumn('backscatter_error', 'relative error of the mean intensity at 180 degrees'),
};

export const COLUMN_NAMES = Object.keys(COLUMNS) as SweepColumn[];

/** A sweep's results. Whatever was not computed is NaN. */
export interface SweepTable extends SweepLayout {
  /** For each point: 0 pending, 1 done, 2 not converged, 3 failed. */
  readonly status: Uint8Array;
  /** Flat arrays, nested as point, orientation (where it applies), and (re, im) or (α, β, γ). */
  readonly columns: Readonly<Record<SweepColumn, Float64Array>>;
  /** By point: why it failed, or its warnings. */
  readonly messages: Map<number, string>;
}

/** The outcome at one point, as it travels from the solver to the table. JSON turns NaN into null. */
export interface PointRecord {
  readonly point: number;
  readonly status: number;
  readonly message?: string;
  readonly values?: Partial<Record<SweepColumn, readonly (number | null)[]>>;
}

/** A dataset passes whole through the HDF5 library's 2 GB of memory, which fragments as it is used. */
const LARGEST_DATASET = 2 ** 29;

export function dimensions(axes: SweepAxes): number[] {
  return [axes.wavelengths, axes.indices, axes.radii, axes.bc, axes.ab, axes.beta].map(
    ({ length }) => length,
  );
}

export const product = (counts: readonly number[]): number => counts.reduce((all, count) => all * count, 1);

/** The position along each of `counts` of entry `flat`, the last axis running fastest. */
export function unravel(flat: number, counts: readonly number[]): number[] {
  return counts.map((count, axis) => Math.floor(flat / product(counts.slice(axis + 1))) % count);
}

/** Numbers per point. */
export function columnWidth(name: SweepColumn, orientations: number): number {
  const { per, kind } = COLUMNS[name];
  return { real: 1, complex: 2, triple: 3 }[kind] * (per === 'point' ? 1 : orientations);
}

/** The peak memory of merging a table: the table, and its largest dataset twice more on the way to disk. */
export function mergeBytes(points: number, orientations: number): number {
  const widths = COLUMN_NAMES.map((name) => columnWidth(name, orientations));
  return 8 * points * (widths.reduce((sum, width) => sum + width) + 2 * Math.max(...widths));
}

export function requireStorable(points: number, orientations: number): void {
  const what = `A table of ${points} points with ${orientations} orientations each`;
  const cure = 'Split the sweep into several jobs.';
  const largest = 8 * points * columnWidth('eulerRadians', orientations);
  if (largest > LARGEST_DATASET) {
    throw new TooLargeError(
      `${what} has a dataset of ${formatBytes(largest)}, and the limit is ${formatBytes(LARGEST_DATASET)}. ${cure}`,
    );
  }
}

export function emptyTable(layout: SweepLayout): SweepTable {
  const { axes, job, identity } = layout;
  const points = product(dimensions(axes));
  requireStorable(points, axes.orientations);
  requireMemory(
    mergeBytes(points, axes.orientations),
    `A table of ${points} points`,
    'Use a larger machine.',
  );
  const blank = (name: SweepColumn): Float64Array =>
    new Float64Array(points * columnWidth(name, axes.orientations)).fill(NaN);
  const columns = Object.fromEntries(
    COLUMN_NAMES.map((name) => [name, blank(name)]),
  ) as SweepTable['columns'];
  // block-DDA_Py's notebooks count a point as done when this imaginary part is not 0.
  for (let point = 0; point < points; point++) columns.mieForward[2 * point + 1] = 0;
  return { axes, job, identity, status: new Uint8Array(points), columns, messages: new Map() };
}

/** Whether a new outcome may replace an old one: a retry never makes a point worse. */
export const supersedes = (status: number, old: number): boolean =>
  old === PENDING || (old !== DONE && status <= old);

export function enter(table: SweepTable, { point, status, message, values = {} }: PointRecord): void {
  if (!supersedes(status, table.status[point])) return;
  table.status[point] = status;
  if (message) table.messages.set(point, message);
  else table.messages.delete(point);
  for (const name of COLUMN_NAMES) {
    const start = point * columnWidth(name, table.axes.orientations);
    values[name]?.forEach((value, i) => (table.columns[name][start + i] = value ?? NaN));
  }
}

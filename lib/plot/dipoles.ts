import { knownOptions, show } from '../checks';
import { InputError } from '../errors';
import { extent } from '../math/numbers';
import { radians } from '../math/rotation';
import type { Vector3 } from '../math/vector';
import { checkCurves } from './curves';
import { Legend } from './legend';
import { renderPanels } from './panels';
import { type PictureOptions, plainText, renderSvg, rounded, type Spec } from './render';

/** Options of `plotEmission`. */
export interface EmissionPictureOptions extends PictureOptions {
  /** In degrees, clockwise from the top. */
  readonly angles: ArrayLike<number>;
  /** The power at each angle, or several patterns by name. */
  readonly pattern: ArrayLike<number> | Readonly<Record<string, ArrayLike<number>>>;
  /** What the distance from the centre means. */
  readonly label?: string;
}

const SIZE = 420;
const SPOKE_STEP = 30;

/** The least of 1, 2 or 5 times a power of ten that is not below `value`. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((digit) => digit * power >= value) ?? 10);
}

/** A polar diagram of emitted or scattered power, as SVG. */
export async function plotEmission(options: EmissionPictureOptions): Promise<string> {
  knownOptions('plotEmission', options, ['angles', 'pattern', 'label', 'title']);
  const {
    angles,
    pattern,
    title = 'Emission pattern',
    label = "power per steradian, over the lone source's total",
  } = options;
  const named =
    Array.isArray(pattern) || ArrayBuffer.isView(pattern) ? [['', pattern]] : Object.entries(pattern ?? {});
  const curves = (named as [string, ArrayLike<number>][]).map(([name, y]) => ({ name, x: angles, y }));
  checkCurves(curves);
  const [least, most] = extent(curves.flatMap(({ y }) => Array.from(y)));
  if (least < 0 || !(most > 0))
    throw new InputError('A pattern is power: none of it may be negative, and some must be above 0.');
  const step = roundUp(most / 5);
  const rings = Array.from({ length: Math.ceil(most / step) }, (_, i) => (i + 1) * step);
  const rim = rings[rings.length - 1];
  const at = (angle: number, r: number): Spec => ({
    x: (r / rim) * Math.sin(radians(angle)),
    y: (r / rim) * Math.cos(radians(angle)),
  });
  const spokes = Array.from({ length: 360 / SPOKE_STEP }, (_, i) => i * SPOKE_STEP);
  const grid = [
    ...rings.map((r) => Array.from({ length: 121 }, (_, i) => at(3 * i, r))),
    ...spokes.map((angle) => [at(angle, 0), at(angle, rim)]),
  ];
  const labels = [
    ...spokes.map((angle) => ({ ...at(angle, 1.09 * rim), text: `${angle}°` })),
    ...rings.map((r) => ({ ...at(255, r), text: String(rounded(r)) })),
  ];
  const [x, y] = ['x', 'y'].map((field) => ({
    field,
    type: 'quantitative',
    axis: null,
    scale: { domain: [-1.16, 1.16], nice: false },
  }));
  const lines = (paths: Spec[][], mark: Spec, more: Spec = {}): Spec => ({
    data: {
      values: paths.flatMap((path, colour) => path.map((point, order) => ({ ...point, colour, order }))),
    },
    mark: { type: 'line', ...mark },
    encoding: { x, y, order: { field: 'order' }, detail: { field: 'colour' }, ...more },
  });
  const legend = new Legend(
    'colour',
    curves.map(({ name }) => name),
  );
  const paths = curves.map((curve) => Array.from(angles, (angle, i) => at(angle, curve.y[i])));
  const layer = [
    lines(grid, { color: '#ddd', strokeWidth: 1 }),
    lines(paths, { strokeWidth: 1.8, strokeJoin: 'round' }, { color: legend.colours }),
    {
      data: { values: labels },
      mark: { type: 'text', color: '#333' },
      encoding: { x, y, text: { field: 'text' } },
    },
  ];
  const spec = { width: SIZE, height: SIZE, view: { stroke: null }, params: [legend.parameter], layer };
  return renderSvg(spec, title, [`Radius: ${plainText('label', label)}`]);
}

/** Options of `plotForces`. */
export interface ForcePictureOptions extends PictureOptions {
  /** Where along a line each force was found. */
  readonly positions: ArrayLike<number>;
  readonly forces: readonly Vector3[];
  /** The unit of the positions. Default `'µm'`. */
  readonly unit?: string;
  /** The unit of the forces, such as `'pN'`. Default: none, as `force()` returns them. */
  readonly forceUnit?: string;
}

/** The three components of a force against position, as SVG. */
export async function plotForces(options: ForcePictureOptions): Promise<string> {
  knownOptions('plotForces', options, ['positions', 'forces', 'unit', 'forceUnit', 'title']);
  const { positions, forces, unit = 'µm', forceUnit = 'dimensionless', title = 'Optical force' } = options;
  if (!Array.isArray(forces) || forces.some((force) => force?.length !== 3)) {
    throw new InputError(`forces must list [Fx, Fy, Fz] for each position, got ${show(forces)}.`);
  }
  const curves = ['Fx', 'Fy', 'Fz'].map((name, axis) => ({
    name,
    x: positions,
    y: forces.map((force) => force[axis]),
  }));
  checkCurves(curves);
  const [x, y] = [`Position (${unit})`, `Force (${forceUnit})`].map((label) => ({ label, log: false }));
  return renderPanels([{ x, y, curves }], title);
}

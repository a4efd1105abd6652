import { checkList, distance, type Point } from '../acoustics/point';
import { checkResult, type FrequencyResult, type TimeResult } from '../acoustics/results';
import { boundingBox, type Shaped, shapeOf } from '../acoustics/shapes/operations';
import { finite, integer, knownOptions, oneOf, positive } from '../checks';
import { InputError } from '../errors';
import { abs, type Complex, mul, polar } from '../math/complex';
import { extent } from '../math/numbers';
import { radians } from '../math/rotation';
import { encloses, flattened, outlineOf } from './outlines';
import { NUMBER_LABEL } from './panels';
import { type PictureOptions, plainText, renderSvg, rounded, type Spec } from './render';

/** Options of `plotShapes`. */
export interface ShapePictureOptions extends PictureOptions {
  /** The unit of length, for labels. */
  readonly unit?: string;
}

/** Which real number stands for a complex one. */
export type Part = 'real' | 'imaginary' | 'modulus';

/** Options of `plotField`. */
export interface FieldPictureOptions extends ShapePictureOptions {
  /** Particles or shapes to outline. */
  readonly particles?: readonly Shaped[];
  /** Which of the result's frequencies or times, counted from 0. Default 0. */
  readonly frame?: number;
  /** Default `'real'`. */
  readonly part?: Part;
  /** The moment ωt in the cycle, in degrees. Default 0. */
  readonly phase?: number;
  /** The value at the end of the colour scale. By default a few extreme nodes lie beyond it. */
  readonly limit?: number;
}

const SIZE = 480;
/** Beside a point source the field is huge, and would leave the rest of the map blank. */
export const COVERED_SHARE = 0.998;
const SHADES = 511;

const PARTS = {
  real: { label: 'Re u', of: ({ re }: Complex) => re },
  imaginary: { label: 'Im u', of: ({ im }: Complex) => im },
  modulus: { label: '|u|', of: abs },
};

export const partOf = (part: Part = 'real'): (typeof PARTS)[Part] =>
  PARTS[oneOf('part', part, ['real', 'imaginary', 'modulus'])];

export const withUnit = (name: string, unit?: string): string =>
  unit === undefined ? name : `${name} (${plainText('unit', unit)})`;

const axisTitles = (dimension: number, unit?: string): string[] =>
  ['x', dimension === 3 ? 'z' : 'y'].map((name) => withUnit(name, unit));

type Layers = (x: Spec, y: Spec) => Spec[];

/** A view of the plane from `low` to `high` at equal scales, with outlines over the given layers. */
export function planeSpec(
  [low, high]: Point[],
  titles: readonly string[],
  layers: Layers,
  paths: Point[][],
  { isSolid = () => false, colour = 'black' }: { isSolid?: (path: Point[]) => boolean; colour?: string } = {},
): Spec {
  const sides = low.map((value, axis) => high[axis] - value);
  if (!sides.every((side) => side > 0)) throw new InputError('The region to draw has no area.');
  const [x, y] = ['x', 'y'].map((field, axis) => ({
    field,
    type: 'quantitative',
    scale: { domain: [low[axis], high[axis]], nice: false, zero: false },
    axis: {
      title: titles[axis],
      grid: false,
      labelExpr: NUMBER_LABEL,
      tickCount: 7,
    },
  }));
  const values = paths.flatMap((path, id) =>
    path.map((point, order) => ({ x: point[0], y: point[1], id, order })),
  );
  const outlines = {
    data: { values },
    mark: { type: 'line', color: colour, strokeWidth: 1.2, clip: true },
    encoding: { x, y, order: { field: 'order' }, detail: { field: 'id' } },
  };
  const solid = paths.map(isSolid);
  const solids = {
    ...outlines,
    data: { values: values.filter(({ id }) => solid[id]) },
    mark: { type: 'line', fill: '#d0d0d0', strokeWidth: 0, clip: true },
  };
  const [width, height] = sides.map((side) => Math.max(1, Math.round((SIZE * side) / Math.max(...sides))));
  return { width, height, layer: [...layers(x, y), ...(solid.includes(true) ? [solids] : []), outlines] };
}

/** The outlines of shapes and particles, as SVG. In 3D each is cut through its origin, in x and z. */
export async function plotShapes(
  shapes: readonly Shaped[],
  options: ShapePictureOptions = {},
): Promise<string> {
  knownOptions('plotShapes', options, ['title', 'unit']);
  const bounded = checkList('shapes', shapes).filter((thing) => shapeOf(thing).outerRadius < Infinity);
  if (bounded.length === 0) throw new InputError('Add a bounded shape, such as a box, to say what to show.');
  const cover = boundingBox(bounded);
  const view = cover.grown(0.15 * cover.outerRadius);
  const paths = shapes.flatMap((thing) =>
    outlineOf(thing, view.outerRadius + distance(shapeOf(thing).origin, view.origin)),
  );
  return renderSvg(
    planeSpec(
      [view.low, view.high].map(flattened),
      axisTitles(view.dimension, options.unit),
      () => [],
      paths,
    ),
    options.title,
  );
}

/** One pixel per node, since a rectangle for each would run to megabytes. NaN is left clear. */
async function rasterUrl(
  values: Float64Array,
  columns: number,
  colourOf: (value: number) => Uint8Array,
): Promise<string> {
  const { PNG } = await import('pngjs');
  const image = new PNG({ width: columns, height: values.length / columns });
  values.forEach((value, node) => {
    const pixel = (image.height - 1 - Math.floor(node / columns)) * columns + (node % columns);
    image.data.set(Number.isNaN(value) ? [255, 255, 255, 0] : colourOf(value), 4 * pixel);
  });
  return `data:image/png;base64,${PNG.sync.write(image).toString('base64')}`;
}

/** The picture of values on a grid between two corners, with its colour bar. Each pixel is centred on its node. */
export async function rasterLayers(
  { values, columns, corners: [first, last] }: { values: Float64Array; columns: number; corners: Point[] },
  { title, scheme, domain, isLog }: { title: string; scheme: string; domain: number[]; isLog?: boolean },
): Promise<{ view: Point[]; margins: number[]; layers: Layers }> {
  const palette = await (await import('./vega.js')).paletteOf(scheme);
  const colours = Array.from({ length: SHADES }, (_, shade) =>
    Uint8Array.from([...(palette(shade / (SHADES - 1)).match(/\d+/g) ?? []).map(Number), 255]),
  );
  const level = isLog ? Math.log : (value: number): number => value;
  const [least, most] = domain.map(level);
  const url = await rasterUrl(values, columns, (value) => {
    const share = Math.max(0, Math.min(1, (level(value) - least) / (most - least)));
    return colours[Math.round(share * (SHADES - 1))];
  });
  const margins = [columns, values.length / columns].map(
    (count, axis) => (last[axis] - first[axis]) / (count - 1) / 2,
  );
  const [low, high] = [
    first.map((value, axis) => value - margins[axis]),
    last.map((value, axis) => value + margins[axis]),
  ];
  const color = {
    ...{ field: 'value', type: 'quantitative', legend: { title, labelExpr: NUMBER_LABEL } },
    scale: { scheme, domain, ...(isLog && { type: 'log' }) },
  };
  const layers: Layers = (x, y) => [
    {
      data: { values: [{ x: low[0], y: low[1], x2: high[0], y2: high[1], url }] },
      mark: { type: 'image', aspect: false },
      encoding: { x, y, x2: { field: 'x2' }, y2: { field: 'y2' }, url: { field: 'url' } },
    },
    {
      // An unseen mark, for the sake of its colour bar.
      data: { values: [{ x: low[0], y: low[1], value: domain[1] }] },
      mark: { type: 'circle', size: 0, opacity: 1 },
      encoding: { x, y, color },
    },
  ];
  return { view: [low, high], margins, layers };
}

/** A result of `fieldMap`, or its transform to time, in colour with the particles outlined, as SVG. */
export async function plotField(
  result: FrequencyResult | TimeResult,
  options: FieldPictureOptions = {},
): Promise<string> {
  knownOptions('plotField', options, ['particles', 'frame', 'part', 'phase', 'limit', 'title', 'unit']);
  const { points, grid } = checkResult(result);
  if (!grid?.inside.length)
    throw new InputError('plotField needs the result of fieldMap, with some nodes in its region.');
  const frames = 'omegas' in result ? result.omegas : result.times;
  const frame = integer('frame', options.frame ?? 0, 0, frames.length - 1);
  const part = partOf(options.part);
  const turn = polar(1, -radians(finite('phase', options.phase ?? 0)));
  const values = new Float64Array(points.length).fill(NaN);
  for (const node of grid.inside) {
    values[node] = part.of(
      'omegas' in result ? mul(result.field.at(node, frame), turn) : { re: result.field[node][frame], im: 0 },
    );
  }
  const sizes = Float64Array.from(grid.inside, (node) => Math.abs(values[node])).sort();
  const limit = positive(
    'limit',
    options.limit ?? (sizes[Math.floor(COVERED_SHARE * sizes.length)] || extent(sizes)[1] || 1),
  );
  const [least, scheme] = options.part === 'modulus' ? [0, 'viridis'] : [-limit, 'blueorange'];
  const title = 'omegas' in result ? part.label : part.label.replace('Re ', '');
  const corners = [points[0], points[points.length - 1]].map(flattened);
  const { view, margins, layers } = await rasterLayers(
    { values, columns: grid.columns, corners },
    { title, scheme, domain: [least, limit] },
  );
  const [low, high] = view;
  const { length: dimension, 1: slice } = points[0];
  const paths = checkList('particles', options.particles ?? [], 0).flatMap((thing) =>
    outlineOf(thing, distance(low, high) + distance(flattened(shapeOf(thing).origin), low), slice),
  );
  // A pixel reaches past its node, so a body with no field inside is painted over.
  const nodes = Array.from(grid.inside)
    .filter((node) => values[node] !== 0)
    .map((node) => flattened(points[node]));
  const isSolid = (path: Point[]): boolean => {
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => extent(path.map((point) => point[axis])));
    const near = nodes.filter(([x, y]) => x > left && x < right && y > bottom && y < top);
    const isResolved = Math.min(right - left, top - bottom) > 4 * Math.max(...margins);
    const middle = [(left + right) / 2, (bottom + top) / 2];
    // A node on the surface itself has a field, so each is moved a little outwards.
    const isWithin = (node: Point): boolean =>
      encloses(
        path,
        node.map((value, axis) => value + 0.01 * (value - middle[axis])),
      );
    return isResolved && encloses(path, middle) && !near.some(isWithin);
  };
  const note = `${'omegas' in result ? 'ω' : 't'} = ${rounded(frames[frame])}${dimension === 3 ? `, y = ${rounded(slice)}` : ''}`;
  return renderSvg(
    planeSpec([low, high], axisTitles(dimension, options.unit), layers, paths, { isSolid }),
    options.title ?? 'Field',
    [note],
  );
}

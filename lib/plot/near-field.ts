import { perAxis } from '../geometry/bounds';
import { vectorAt } from '../illumination/points';
import type { Vector3 } from '../math/vector';
import { bordersOf } from './borders';
import { plotCurves } from './curves';
import { COVERED_SHARE, planeSpec, rasterLayers, withUnit } from './maps';
import { renderSvg, rounded } from './render';

/** |E|² along a line, or on an even grid of two dimensions with x fastest. Lengths are in µm. */
interface Intensities {
  readonly points: Float64Array;
  readonly grid?: readonly (readonly number[])[];
  readonly intensity: Float64Array;
  readonly materialAt: (point: Vector3) => number;
}

const [TITLE, LABEL] = ['Near field', '|E|²'];
/** A scale is logarithmic once its top is this many times the median. */
const WIDE_RANGE = 30;
const MOST_LOG_RANGE = 1e6;
/** The field beside a source has no bound, and would leave the rest of its map black. */
const MOST_OVER_MEDIAN = 1e4;

function plotAlongLine({ points, intensity }: Intensities, isLog: boolean, note: string): Promise<string> {
  const offsets = Array.from(intensity, (_, at) => perAxis((axis) => points[3 * at + axis] - points[axis]));
  const varying = [0, 1, 2].filter((axis) =>
    offsets.some((offset) => Math.abs(offset[axis]) > 1e-12 * Math.hypot(...offset)),
  );
  const [axis] = varying.length === 1 ? varying : [];
  const shown = [...intensity.keys()].filter((at) => (isLog ? intensity[at] > 0 : intensity[at] >= 0));
  const x = shown.map((at) => (axis === undefined ? Math.hypot(...offsets[at]) : vectorAt(points, at)[axis]));
  return plotCurves({
    curves: [{ x, y: shown.map((at) => intensity[at]) }],
    title: `${TITLE}, ${note}`,
    x: { label: withUnit(axis === undefined ? 'distance along the line' : 'xyz'[axis], 'µm') },
    y: { label: LABEL, log: isLog },
  });
}

/** A map with the outlines of the materials, or a curve, as SVG. */
export async function plotIntensity(field: Intensities, note: string): Promise<string> {
  const { grid = [], intensity, materialAt } = field;
  const sorted = intensity.filter((value) => value > 0).sort();
  const quantile = (share: number): number => sorted[Math.floor(share * (sorted.length - 1))] ?? 1;
  const top = Math.min(quantile(COVERED_SHARE), MOST_OVER_MEDIAN * quantile(0.5));
  const isLog = top > WIDE_RANGE * quantile(0.5);
  const axes = [...grid.keys()].filter((axis) => grid[axis].length > 1);
  if (axes.length !== 2) return plotAlongLine(field, isLog, note);

  const corners = [0, -1].map((end) => axes.map((axis) => grid[axis].at(end) ?? NaN));
  const bottom = isLog ? Math.max(quantile(0.02), top / MOST_LOG_RANGE) : 0;
  const raster = { values: intensity, columns: grid[axes[0]].length, corners };
  const { view, layers } = await rasterLayers(raster, {
    title: LABEL,
    scheme: 'inferno',
    domain: [bottom, top],
    isLog,
  });
  const paths = bordersOf(
    (point) => materialAt(perAxis((axis) => point[axes.indexOf(axis)] ?? grid[axis][0])),
    view,
  );
  const largest = Number((sorted.at(-1) ?? 0).toPrecision(3));
  const normal = 3 - axes[0] - axes[1];
  const titles = axes.map((axis) => withUnit('xyz'[axis], 'µm'));
  return renderSvg(planeSpec(view, titles, layers, paths, { colour: '#7fe5ff' }), TITLE, [
    `${note}, ${'xyz'[normal]} = ${rounded(grid[normal][0])} µm`,
    `largest ${LABEL} on the map: ${largest < 1e6 ? largest : largest.toExponential()}`,
  ]);
}

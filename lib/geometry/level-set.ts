import { knownOptions, show } from '../checks';
import { InputError } from '../errors';
import type { Vector3 } from '../math/vector';
import { flattenCoordinates } from './arrays';
import { MARGIN, type Traceable, boundsIn } from './body';
import { type Bounds, boxReach, brief, extentOf, length, perAxis } from './bounds';
import { type Level, levelView } from './level-lines';
import { STRIDE } from './line';
import type { Particle } from './particle';
import { bodyParticle } from './solid';
import { hasKinks, inspectSurface, reachByLines, tileLines, volumeByLines } from './survey-lines';

/** Options of `levelSet`. */
export interface LevelSetOptions {
  /** A continuous function that is negative inside the particle and positive outside. */
  readonly level: (x: number, y: number, z: number) => number;
  /** A box that holds the whole particle, with little room to spare. */
  readonly bounds: Bounds;
  /** Rescales the particle to this equal-volume radius. */
  readonly radius?: number;
  readonly description?: string;
}

/** Samples along the longest side of the bounds. */
const SAMPLES = 64;
const VOLUME_LINES = { fewest: 10_000, most: 200_000 };

const place = (point: readonly number[]): string => `(${point.map(brief).join(', ')})`;

function checkBounds(bounds: Bounds): Bounds {
  if (bounds?.min?.length !== 3 || bounds.max?.length !== 3) {
    throw new InputError(`bounds must be { min: [x, y, z], max: [x, y, z] }; got ${show(bounds)}.`);
  }
  const corners = flattenCoordinates('bounds', [...bounds.min, ...bounds.max]);
  const sides = perAxis((axis) =>
    length('Each side of bounds, max − min,', corners[3 + axis] - corners[axis]),
  );
  // The particle may touch the bounds, and rounding may take it a little beyond.
  return {
    min: perAxis((axis) => corners[axis] - 1e-3 * sides[axis]),
    max: perAxis((axis) => corners[3 + axis] + 1e-3 * sides[axis]),
  };
}

/** The user's function, called only within the bounds, with its results checked. Outside it rises at `slope`. */
function guarded(level: LevelSetOptions['level'], { min, max }: Bounds, slope: number): Level['at'] {
  const { isFinite } = Number;
  return (x, y, z) => {
    const p = Math.max(min[0], Math.min(max[0], x));
    const q = Math.max(min[1], Math.min(max[1], y));
    const r = Math.max(min[2], Math.min(max[2], z));
    const value = level(p, q, r);
    if (!isFinite(value)) {
      throw new InputError(
        `level must return a finite number, negative inside the particle; got ${show(value)} at ${place([p, q, r])}.`,
      );
    }
    if (p === x && q === y && r === z) return value;
    if (value >= 0) return value + slope * (Math.abs(x - p) + Math.abs(y - q) + Math.abs(z - r));
    throw new InputError(
      `level is negative at ${place([p, q, r])}, just outside the bounds. Widen them, or check the function's sign.`,
    );
  };
}

/** The median size of the gradient on the surface. It refuses a function that jumps there, and so has no normals. */
function surfaceSlope(level: Level, margin: number): number {
  const slopes: number[] = [];
  let jumps = 0;
  for (let axis = 0; axis < 3; axis++) {
    const net = { bounds: level.bounds, axis, counts: perAxis(() => SAMPLES / 2), margin };
    tileLines({ view: levelView(level) }, net, ({ data, end }, u, v) => {
      const valueAt = (t: number): number =>
        level.at(...perAxis((other) => [t, u, v][(3 + other - axis) % 3]));
      for (let at = 0; at < end; at += STRIDE) {
        const rise = (reach: number): number =>
          Math.abs(valueAt(data[at] + reach) - valueAt(data[at] - reach));
        slopes.push(rise(margin) / (2 * margin));
        if (!(rise(margin) < 0.5 * rise(100 * margin))) jumps++;
      }
    });
  }
  if (slopes.length === 0) {
    throw new InputError(
      'level was nowhere found negative. Check its sign, and draw the bounds closer to the particle.',
    );
  }
  if (jumps > slopes.length / 10) {
    throw new InputError(
      'level jumps at the surface. It must pass through 0 continuously, as a signed distance does.',
    );
  }
  return slopes.sort((a, b) => a - b)[slopes.length >> 1];
}

/** Thin walls need more lines than a compact shape does. */
function settledVolume(region: Traceable, margin: number): number {
  let volume = 0;
  for (let lines = VOLUME_LINES.fewest; lines <= VOLUME_LINES.most; lines *= 2) {
    const before = volume;
    volume = volumeByLines(region, margin, lines);
    if (Math.abs(before / volume - 1) < 5e-5) break;
  }
  return volume;
}

/** The particle in which a function of position is negative. */
export function levelSet(options: LevelSetOptions): Particle {
  knownOptions('levelSet', options, ['level', 'bounds', 'radius', 'description']);
  if (typeof options.level !== 'function') {
    throw new InputError(`level must be a function of x, y and z; got ${show(options.level)}.`);
  }
  const bounds = checkBounds(options.bounds);
  const sides = extentOf(bounds);
  const margin = (MARGIN * Math.min(...sides)) / 2;
  const step = Math.max(...sides) / SAMPLES;
  const slope = surfaceSlope({ at: guarded(options.level, bounds, 0), bounds, step }, margin);
  const view = levelView({ at: guarded(options.level, bounds, slope), bounds, step, slope });
  const reaches = new Map<string, number>();
  const reach = (direction: Vector3): number => {
    const known =
      reaches.get(direction.join()) ?? reachByLines({ view, reach: boxReach(bounds) }, direction, margin);
    reaches.set(direction.join(), known);
    return known;
  };
  const region: Traceable = { view, reach };
  if (!extentOf(boundsIn(region)).every((side) => side > 0)) {
    throw new InputError('The particle is too small for its bounds. Draw them closer to it.');
  }
  const volume = settledVolume(region, margin);
  const surface = inspectSurface(region, margin, SAMPLES);
  return bodyParticle(
    { description: options.description ?? 'level set', radius: options.radius },
    {
      ...region,
      ...surface,
      volumes: [volume],
      hasEdges: hasKinks(region, margin, SAMPLES),
      thickness: (2 * volume) / surface.area,
    },
  );
}

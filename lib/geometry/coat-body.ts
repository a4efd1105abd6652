import { type Body, MARGIN, type Traceable, boundsIn, sum } from './body';
import { equalVolumeRadius, extentOf, perAxis, product, sphereVolume } from './bounds';
import { DistanceField } from './distance-field';
import { levelView } from './level-lines';
import { Line } from './line';
import { volumeByLines } from './survey-lines';

/** Nodes of the distance field per equal-volume radius of the whole, and in all. */
const NODES = { perRadius: 20, most: 2e6 };
const VOLUME_LINES = 10_000;

/** The outer surface of a coat. */
interface Envelope extends Traceable {
  readonly depth: number;
  readonly area: number;
}

/** The depth at which a growing volume reaches `wanted`, by secants from a known point and a guess. */
function solveDepth(
  volumeAt: (depth: number) => number,
  wanted: number,
  start: { depth: number; volume: number },
  guess: number,
  tolerance: number,
): number {
  let [last, depth] = [start, guess];
  for (let pass = 0; pass < 12; pass++) {
    const volume = volumeAt(depth);
    // The equal-volume radius is nearly linear in the depth.
    const slope = (Math.cbrt(volume) - Math.cbrt(last.volume)) / (depth - last.depth);
    if (!(slope > 0)) break;
    last = { depth, volume };
    depth = Math.max(depth / 4, depth + (Math.cbrt(wanted) - Math.cbrt(volume)) / slope);
    if (Math.abs(volume / wanted - 1) < tolerance) break;
  }
  return depth;
}

/** The lines through a core that is painted over its coat. The coat takes the next label. */
const under = (coat: Traceable, core: Body): Traceable['view'] => {
  const labels = core.volumes.map((_, at) => at + 1);
  return (basis, margin) => {
    const [outer, inner] = [coat.view(basis, margin), core.view(basis, margin)];
    const [layer, coatLabel] = [new Line(), [labels.length + 1]];
    return (u, v, line) => {
      layer.clear();
      outer(u, v, layer);
      line.overlay(layer, coatLabel);
      layer.clear();
      inner(u, v, layer);
      line.overlay(layer, labels);
    };
  };
};

function fieldEnvelope(core: Body, volume: number, guess: number): Envelope {
  const radius = equalVolumeRadius(volume);
  const bounds = boundsIn(core);
  const bare = { depth: 0, volume: sum(core.volumes) };
  const fieldTo = (depth: number): DistanceField => {
    const room = product(perAxis((axis) => extentOf(bounds)[axis] + 2 * depth + radius / 2));
    const spacing = Math.max(radius / NODES.perRadius, Math.cbrt(room / NODES.most));
    const field = new DistanceField(core, depth, spacing, MARGIN * radius);
    return field.volumeWithin(depth) >= volume || depth > radius ? field : fieldTo(1.5 * depth);
  };
  const field = fieldTo(guess + radius / 50);
  const { spacing } = field;
  const surfaceAt = (depth: number): Traceable => ({
    reach: (direction) => core.reach(direction) + depth,
    view: levelView({
      at: (x, y, z) => field.at(x, y, z) - depth,
      bounds: {
        min: perAxis((axis) => bounds.min[axis] - depth - spacing),
        max: perAxis((axis) => bounds.max[axis] + depth + spacing),
      },
      step: spacing,
      isDistance: true,
    }),
  });
  const rough = solveDepth((depth) => field.volumeWithin(depth), volume, bare, guess, 1e-3);
  const measure = (depth: number): number => {
    const whole = { reach: surfaceAt(depth + spacing).reach, view: under(surfaceAt(depth), core) };
    return volumeByLines(whole, MARGIN * radius, VOLUME_LINES);
  };
  const depth = solveDepth(measure, volume, bare, rough, 5e-4);
  const area =
    (field.volumeWithin(depth + spacing / 4) - field.volumeWithin(depth - spacing / 4)) / (spacing / 2);
  return { ...surfaceAt(depth), depth, area };
}

function envelope(core: Body, volume: number): Envelope {
  const bare = { depth: 0, volume: sum(core.volumes) };
  // No convex body needs a thicker coat than the sphere of its area does.
  const ball = Math.sqrt(core.area / (4 * Math.PI));
  const guess = equalVolumeRadius(sphereVolume(ball) + volume - bare.volume) - ball;
  const { grown } = core;
  if (!grown) return fieldEnvelope(core, volume, guess);
  const depth = solveDepth((trial) => sum(grown(trial).volumes), volume, bare, guess, 1e-4);
  return { ...grown(depth), depth };
}

/** A body under a coat of even thickness, of which it is `fraction` by volume. */
export function coatBody(core: Body, fraction: number, material: number): Body {
  const { grown, palette } = core;
  const inner = sum(core.volumes);
  const coat = envelope(core, inner / fraction);
  return {
    ...core,
    reach: coat.reach,
    view: under(coat, core),
    volumes: [...core.volumes, inner / fraction - inner],
    palette: palette && [...palette, [material, material, material]],
    area: core.area + coat.area,
    // A line through the particle crosses the coat twice.
    thickness: Math.min(core.thickness, 2 * coat.depth),
    grown: grown && ((distance) => grown(coat.depth + distance)),
  };
}

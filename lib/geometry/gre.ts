import { integer, knownOptions, within } from '../checks';
import { hasAddon } from '../kernels/addon';
import { sumCosines } from '../kernels/geometry';
import { type Random, normal, seededRandom } from '../math/random';
import type { Vector3 } from '../math/vector';
import { brief, optionalLength } from './bounds';
import { traceableShells } from './mesh-lines';
import type { Particle } from './particle';
import { ellipsoidSolid } from './primitives';
import { type Solid, solidParticle } from './solid';
import { type Surface, measureSurface, paintSurface } from './surface';

/** Options of `gre`. The semi-axes a ≥ b ≥ c lie along x, y and z. */
export interface GreOptions {
  /** Equal-volume radius of the finished, rough particle. */
  readonly radius?: number;
  /** b/c, usually from 1 to 7. Default 1. */
  readonly bc?: number;
  /** a/b, usually from 1 to 2. Default 1. */
  readonly ab?: number;
  /** Standard deviation of the roughness field, usually up to 0.3. Default 0, a smooth ellipsoid. */
  readonly beta?: number;
  /** Default 1. */
  readonly seed?: number;
}

// Stored results name their particles by seed: changing these figures, or the order of the draws, changes them.
const WAVES = 256;
/** In units of c, as are all lengths here. */
const CORRELATION_LENGTH = 0.3;

/** The slow twin of `sumCosines`. */
export function sumCosinesPlainly(waves: Float64Array, points: Float64Array): Float64Array {
  return new Float64Array(points.length / 3).map((_, point) => {
    const [x, y, z] = points.subarray(3 * point, 3 * point + 3);
    let sum = 0;
    for (let at = 0; at < waves.length; at += 4)
      sum += Math.cos(waves[at] * x + waves[at + 1] * y + waves[at + 2] * z + waves[at + 3]);
    return sum;
  });
}

/** A field of unit variance and covariance exp(−r²/2l²), as a sum of waves drawn from its spectrum. */
export function gaussianField(random: Random): (points: Float64Array) => Float64Array {
  const waves = Float64Array.from({ length: 4 * WAVES }, (_, at) =>
    at % 4 === 3 ? 2 * Math.PI * random() : normal(random) / CORRELATION_LENGTH,
  );
  // Shapes can be drawn and written where the kernels were never compiled.
  const sum = hasAddon() ? sumCosines : sumCosinesPlainly;
  return (points) => {
    const field = sum(waves, points);
    for (let at = 0; at < field.length; at++) field[at] *= Math.sqrt(2 / WAVES);
    return field;
  };
}

/** Moves points of the ellipsoid with semi-axes a, b and 1 along its normal. */
function displace(points: Float64Array, field: Float64Array, a: number, b: number, beta: number): void {
  for (let point = 0, at = 0; point < field.length; point++, at += 3) {
    const x = points[at] / (a * a);
    const y = points[at + 1] / (b * b);
    const z = points[at + 2];
    const height = (Math.exp(beta * field[point]) - (beta * beta) / 2 - 1) / a;
    const step = height / Math.sqrt(x * x + y * y + z * z);
    points[at] += step * x;
    points[at + 1] += step * y;
    points[at + 2] += step * z;
  }
}

/** Rings around the x axis. The mesh does not depend on the lattice, so every resolution sees one particle. */
function roughSurface([a, b]: Vector3, beta: number, seed: number): Surface {
  const steps = (span: number, least: number, most: number): number =>
    Math.max(least, Math.min(most, Math.ceil((2 * span) / CORRELATION_LENGTH)));
  const bands = steps(Math.PI * a, 96, 192);
  const sectors = steps(2 * Math.PI * b, 192, 256);
  const vertices = new Float64Array(3 * (bands + 1) * sectors);
  const triangles = new Uint32Array(6 * bands * sectors);
  const azimuths = Float64Array.from({ length: sectors }, (_, sector) => (2 * Math.PI * sector) / sectors);
  const [cosines, sines] = [azimuths.map(Math.cos), azimuths.map(Math.sin)];
  for (let ring = 0, at = 0; ring <= bands; ring++) {
    const cos = Math.cos((Math.PI * ring) / bands);
    const sin = ring === bands ? 0 : Math.sin((Math.PI * ring) / bands);
    for (let sector = 0; sector < sectors; sector++) {
      vertices[at++] = a * cos;
      vertices[at++] = b * sin * cosines[sector];
      vertices[at++] = sin * sines[sector];
    }
  }
  displace(vertices, gaussianField(seededRandom(seed))(vertices), a, b, beta);
  for (let here = 0; here < bands * sectors; here++) {
    const next = (here + 1) % sectors === 0 ? here + 1 - sectors : here + 1;
    triangles[6 * here] = here;
    triangles[6 * here + 1] = triangles[6 * here + 4] = here + sectors;
    triangles[6 * here + 2] = triangles[6 * here + 3] = next;
    triangles[6 * here + 5] = next + sectors;
  }
  return { vertices, triangles };
}

/**
 * A Gaussian random ellipsoid, the model of mineral dust: an ellipsoid moved along its normal by
 * (c²/a)(exp(s) − β²/2 − 1), where s is a Gaussian field of deviation β and correlation length 0.3c.
 */
export function gre(options: GreOptions = {}): Particle {
  knownOptions('gre', options, ['radius', 'bc', 'ab', 'beta', 'seed']);
  const radius = optionalLength('radius', options.radius);
  const bc = within('bc', options.bc ?? 1, 1, 1e6);
  const ab = within('ab', options.ab ?? 1, 1, 1e6);
  const beta = within('beta', options.beta ?? 0, 0, 0.5);
  const seed = integer('seed', options.seed ?? 1, 0);
  const description = `Gaussian random ellipsoid (bc ${brief(bc)}, ab ${brief(ab)}, beta ${brief(beta)}, seed ${seed})`;
  return solidParticle({ description, radius, materialCount: 1 }, (): Solid => {
    const semiAxes: Vector3 = [ab * bc, bc, 1];
    const smooth = ellipsoidSolid(semiAxes);
    if (beta === 0) return smooth;
    const surface = roughSurface(semiAxes, beta, seed);
    const measures = measureSurface(surface);
    return {
      ...smooth,
      ...measures,
      paint: (grid) => paintSurface(grid, surface, 1),
      body: () => ({
        ...traceableShells([{ ...surface, label: 1 }]),
        volumes: [measures.volume],
        area: measures.area,
        thickness: smooth.thickness,
        hasEdges: false,
      }),
    };
  });
}

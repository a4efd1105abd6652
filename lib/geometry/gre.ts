import { integer, knownOptions, within } from '../checks';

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

/** cos x to about 1e-16·|x|, several times sooner than `Math.cos`. A surface takes five million of them. */
function cosine(x: number): number {
  const turns = x * (1 / (2 * Math.PI));
  // The sine of an angle within a quarter turn of 0, by its series.
  const t = 2 * Math.PI * (0.25 - Math.abs(turns - Math.floor(turns + 0.5)));
  const s = t * t;
  const s2 = s * s;
  const s4 = s2 * s2;
  const low = 1 - s * (1 / 6) + s2 * (1 / 120 - s * (1 / 5040));
  const middle = 1 / 362880 - s * (1 / 39916800) + s2 * (1 / 6227020800 - s * (1 / 1307674368000));
  const high = 1 / 355687428096000 - s * (1 / 1.21645100408832e17);
  return t * (low + s4 * (middle + s4 * high));
}

/** A field of unit variance and covariance exp(−r²/2l²), as a sum of waves drawn from its spectrum. */
export function gaussianField(random: Random): (x: number, y: number, z: number) => number {
  const waves = Float64Array.from({ length: 4 * WAVES }, (_, at) =>
    at % 4 === 3 ? 2 * Math.PI * random() : normal(random) / CORRELATION_LENGTH,
  );
  return (x, y, z) => {
    let sum = 0;
    for (let at = 0; at < waves.length; at += 4) {
      sum += cosine(waves[at] * x + waves[at + 1] * y + waves[at + 2] * z + waves[at + 3]);
    }
    return sum * Math.sqrt(2 / WAVES);
  };
}

/** Rings around the x axis. The mesh does not depend on the lattice, so every resolution sees one particle. */
function roughSurface([a, b]: Vector3, beta: number, seed: number): Surface {
  const steps = (span: number, least: number, most: number): number =>
    Math.max(least, Math.min(most, Math.ceil((2 * span) / CORRELATION_LENGTH)));
  const bands = steps(Math.PI * a, 96, 192);
  const sectors = steps(2 * Math.PI * b, 192, 256);
  const field = gaussianField(seededRandom(seed));
  const vertices = new Float64Array(3 * (bands + 1) * sectors);
  const triangles = new Uint32Array(6 * bands * sectors);
  const azimuths = Float64Array.from({ length: sectors }, (_, sector) => (2 * Math.PI * sector) / sectors);
  const [cosines, sines] = [azimuths.map(Math.cos), azimuths.map(Math.sin)];
  const addVertex = (at: number, x: number, y: number, z: number): void => {
    const height = (Math.exp(beta * field(x, y, z)) - beta ** 2 / 2 - 1) / a;
    const step = height / Math.hypot(x / a ** 2, y / b ** 2, z);
    vertices[at] = x * (1 + step / a ** 2);
    vertices[at + 1] = y * (1 + step / b ** 2);
    vertices[at + 2] = z * (1 + step);
  };
  for (let ring = 0; ring <= bands; ring++) {
    const cos = Math.cos((Math.PI * ring) / bands);
    const sin = ring === bands ? 0 : Math.sin((Math.PI * ring) / bands);
    for (let sector = 0; sector < sectors; sector++) {
      addVertex(3 * (ring * sectors + sector), a * cos, b * sin * cosines[sector], sin * sines[sector]);
    }
  }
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

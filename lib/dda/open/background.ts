// The light at any point when the particle is away, and what a substrate makes of the field of dipoles. Points
// are in units of 1/k, in the particle's frame.

import { InputError } from '../../errors';
import { brief } from '../../geometry/bounds';
import { gaussianBeam } from '../../illumination/beams';
import { addTo } from '../../illumination/fields';
import { type Illumination, planeWave, pointSource } from '../../illumination/illumination';
import { pointsAt, shifted } from '../../illumination/points';
import type { Samples, Sources } from '../../kernels/dipoles';
import { manyDipoleFields, planeWaveField } from '../../kernels/open';
import type { WorkOptions } from '../../kernels/work';
import { add, type Complex, complex, mul, neg, ONE, scale, sqrt, sub, ZERO } from '../../math/complex';
import { interleave } from '../../math/interleaved';
import { radians } from '../../math/rotation';
import {
  acrossIn,
  backgroundWaves,
  fresnel,
  lightOf,
  phaseOver,
  type PlaneWave,
  planeWaveOf,
  type Substrate,
  travelPermittivity,
} from '../periodic/light';
import { indexOfLight } from './far-field';
import { freeLight, mixturesOf, spectrumOf } from './light';
import type { Setting } from './setting';
import { ANY_ARRAY, type Placement } from './waves';

/** In radians. The integrals over a substrate's waves grow with the distance. */
const FARTHEST = 2e4;
/** Of a difference quotient: in radians, and as a share of the height above the substrate. */
const STEP = { most: 0.003, ofHeight: 0.02 };

type FieldAt = (points: Float64Array) => Promise<Float64Array>;

/** Measured from the substrate's surface. */
const raised = (points: Float64Array, { stage, depth }: Placement): Float64Array =>
  shifted(points, 2, stage.k * depth);

/** The indices of the points above the substrate's surface or on it, and of those below. */
export function sidesOf(points: Float64Array, { stage, depth }: Placement): [number[], number[]] {
  const sides: [number[], number[]] = [[], []];
  const surface = stage.substrate ? -stage.k * depth : -Infinity;
  for (let at = 0; 3 * at < points.length; at++) sides[points[3 * at + 2] < surface ? 1 : 0].push(at);
  return sides;
}

/** Adds the field of the points with these indices to that of all points. */
export function addRecords(
  field: Float64Array,
  indices: readonly number[],
  values: Float64Array,
): Float64Array {
  for (let at = 0; at < indices.length; at++)
    for (let i = 0; i < 12; i++) field[12 * indices[at] + i] += values[12 * at + i];
  return field;
}

function reachOf(points: Float64Array, { stage }: Placement): number {
  let square = 0;
  for (let at = 0; at < points.length; at += 3)
    square = Math.max(
      square,
      points[at] * points[at] + points[at + 1] * points[at + 1] + points[at + 2] * points[at + 2],
    );
  const most = FARTHEST / Math.max(1, stage.substrate?.clearIndex ?? 1);
  if (square <= most ** 2) return Math.sqrt(square);
  throw new InputError(
    `On a substrate, near fields reach ${brief(most / stage.k)} from the particle, and a point lies at ` +
      `${brief(Math.sqrt(square) / stage.k)}. Check its unit, or ask for the far field with directions.`,
  );
}

/** What the substrate adds above it to the field of electric dipoles, and their whole field within it. */
export function substrateField(
  place: Placement,
  { positions, moments }: Sources,
  work: WorkOptions,
  isRough = false,
): FieldAt {
  const request = {
    positions: raised(positions, place),
    moments,
    substrate: { ...place.stage.substrate, isRough },
  };
  return async (points) => {
    reachOf(points, place);
    return manyDipoleFields({ ...request, points: raised(points, place) }, work);
  };
}

/** With the gradient by central differences, if it is wanted. The points must then lie above the substrate. */
export async function sampleOf(
  fieldAt: FieldAt,
  points: Float64Array,
  place: Placement,
  wanted = true,
): Promise<Samples> {
  const field = await fieldAt(points);
  const gradient = new Float64Array(wanted ? 3 * field.length : 0);
  for (let axis = 0; wanted && axis < 3; axis++) {
    const step = Math.min(STEP.most, STEP.ofHeight * place.stage.k * (place.coordinate(2, 0) + place.depth));
    for (const way of [step, -step]) {
      const moved = await fieldAt(shifted(points, axis, way));
      moved.forEach(
        (value, at) => (gradient[36 * Math.floor(at / 12) + 12 * axis + (at % 12)] += value / (2 * way)),
      );
    }
  }
  return { field, gradient };
}

/** The waves above and below the surface that a wave at φ = 0 becomes, for p (0) or s (1), at the surface. */
function wavesAt(substrate: Substrate, theta: number, wave: number): PlaneWave[][] {
  const light = lightOf(1, [theta, 0], ANY_ARRAY, substrate);
  const { bloch: q, direction } = light;
  const isRising = direction[2] > 0;
  const permittivity = isRising ? travelPermittivity(substrate) : substrate.permittivity;
  const above = backgroundWaves(light, wave, 0);
  if (!permittivity) return [above, []];
  const kz = acrossIn(permittivity, q, 1);
  const made = (across: Complex, amplitude: Complex): PlaneWave =>
    planeWaveOf(light, q, across, wave === 0 ? [amplitude, ZERO] : [ZERO, amplitude], sqrt(permittivity));
  if (isRising) return [above, [made(kz, ONE), made(neg(kz), fresnel(light, q, 0, 'below').reflected[wave])]];
  const absorbing = { ...light, substrate: { permittivity, gap: 0 } };
  return [above, [made(neg(kz), fresnel(absorbing, q, 0, 'above').transmitted[wave])]];
}

/** The records of `planeWaveField` for each side of the surface, which is their origin. */
function waveRecords(
  setting: Setting,
  substrate: Substrate,
  place: Placement,
  reach: number,
  mixture: readonly Complex[],
): Float64Array[] {
  const { rings, amplitudes } = spectrumOf(setting, reach / setting.k + 2 * place.depth, mixture);
  const records: Complex[][] = [[], []];
  let first = 0;
  for (const { theta, phis } of rings) {
    const [ps, ss] = [0, 1].map((wave) => (theta === 90 ? [] : wavesAt(substrate, theta, wave)));
    const down = complex(indexOfLight(setting) * Math.cos(radians(theta)));
    const phase = phaseOver(down, -setting.k * place.depth);
    ps.forEach((legs, side) =>
      legs.forEach(({ q: [q], kz, field: p }, leg) =>
        phis.forEach((phi, at) => {
          const [cos, sin] = [Math.cos(radians(phi)), Math.sin(radians(phi))];
          const [a, b] = amplitudes[first + at].map((amplitude) => mul(amplitude, phase));
          const [ex, ey, ez] = [mul(a, p[0]), mul(b, ss[side][leg].field[1]), mul(a, p[2])];
          const turned = (x: Complex, y: Complex): Complex[] => [
            sub(scale(x, cos), scale(y, sin)),
            add(scale(x, sin), scale(y, cos)),
          ];
          const magnetic = [...turned(neg(mul(kz, ey)), sub(mul(kz, ex), scale(ez, q))), scale(ey, q)];
          records[side].push(complex(q * cos, q * sin), kz, ...turned(ex, ey), ez, ...magnetic);
        }),
      ),
    );
    first += phis.length;
  }
  return records.map(interleave);
}

function wavesOnSubstrate(
  setting: Setting,
  substrate: Substrate,
  place: Placement,
  mixture: readonly Complex[],
): Illumination {
  const index = indexOfLight(setting);
  const alone = setting.beam ? gaussianBeam({ waist: setting.beam.waist }) : planeWave();
  let known = { reach: -1, records: [] as Float64Array[] };
  const fieldAt = async (points: Float64Array, work: WorkOptions): Promise<Float64Array> => {
    const reach = reachOf(points, place);
    if (reach > known.reach)
      known = { reach: reach + 1, records: waveRecords(setting, substrate, place, reach + 1, mixture) };
    const field = new Float64Array(4 * points.length);
    for (const [side, indices] of sidesOf(points, place).entries()) {
      const waves = known.records[side];
      const own = raised(pointsAt(points, indices), place);
      addRecords(field, indices, await planeWaveField({ waves, points: own }, work));
    }
    return field;
  };
  return {
    ...alone,
    flux: (wavenumber) => (alone.flux?.(index * wavenumber) ?? NaN) / index,
    sample: ({ points, gradient, work }) => sampleOf((own) => fieldAt(own, work), points, place, gradient),
  };
}

function sourceOnSubstrate(alone: Illumination, place: Placement): Illumination {
  const { positions = new Float64Array(), moments = positions } = alone.emitter?.(place.stage.k) ?? {};
  const emitter = { positions, moments: moments.slice(0, 6), width: 3 } as const;
  return {
    ...alone,
    async sample(request) {
      const { points, gradient, work } = request;
      const samples = await sampleOf(substrateField(place, emitter, work), points, place, gradient);
      const [above] = sidesOf(points, place);
      const direct = await alone.sample({ ...request, points: pointsAt(points, above) });
      addRecords(samples.field, above, direct.field);
      addTo(samples.gradient, direct.gradient);
      return samples;
    },
  };
}

/** The light of one of the fields that were solved. */
export function backgroundOf(setting: Setting, place: Placement, wave: number): Illumination {
  const { source, substrate, illumination } = setting;
  if (source) {
    const alone = pointSource({
      position: place.toParticle(source.position),
      moment: place.fieldToParticle(source.moment),
    });
    return substrate ? sourceOnSubstrate(alone, place) : alone;
  }
  const mixture = mixturesOf(setting)[wave];
  return substrate && !illumination
    ? wavesOnSubstrate(setting, substrate, place, mixture)
    : freeLight(setting, place, mixture);
}

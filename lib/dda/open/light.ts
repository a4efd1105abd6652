// The incident fields at the cells, in the particle's frame.

import { gaussianBeam } from '../../illumination/beams';
import { narrow } from '../../illumination/fields';
import { type Illumination, planeWave, superpose } from '../../illumination/illumination';
import { turnedLight } from '../../illumination/turned';
import type { WorkOptions } from '../../kernels/work';
import { abs2, add, type Complex, complex, I, mul, ONE, polar, scale, ZERO } from '../../math/complex';
import { degrees, radians } from '../../math/rotation';
import { cross, dot, type Vector3 } from '../../math/vector';
import type { IncidentWave } from '../../tmatrix/pose';
import { indexOfLight } from './far-field';
import { criticalSines, piecewiseRule, requireFewDirections } from './quadrature';
import type { Setting } from './setting';
import type { LatticeBeam } from './types';
import { basisAt, type Placement, type Ring } from './waves';

export const LABORATORY: readonly Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** A beam's spectrum is cut where K·waist·sin is this, at 1e-13 of its peak. */
const WIDEST = 11;

/** The shares of θ̂ and φ̂ in each field that is solved. */
export const mixturesOf = ({ isCircular }: Setting): Complex[][] =>
  isCircular
    ? [[complex(Math.SQRT1_2), scale(I, Math.SQRT1_2)]]
    : [
        [ONE, ZERO],
        [ZERO, ONE],
      ];

/** As the polarizabilities see them. */
export function nominalWaves(setting: Setting, place: Placement): IncidentWave[] {
  const [direction, p, s] = basisAt(setting.incidence).map((vector) => place.toParticle(vector));
  return mixturesOf(setting).map(([a, b]) => {
    const part = (axis: number): Complex => complex(a.re * p[axis] + b.re * s[axis], b.im * s[axis]);
    return { direction, field: [part(0), part(1), part(2)], coefficients: new Float64Array() };
  });
}

/** The light in the particle's frame, of unit amplitude. On a substrate only a user's own field can be given so. */
export function freeLight(setting: Setting, place: Placement, mixture: readonly Complex[]): Illumination {
  const inParticle = (light: Illumination, axes: readonly Vector3[]): Illumination =>
    turnedLight(
      light,
      axes.map((axis) => place.toParticle(axis)),
    );
  const { illumination, beam, incidence } = setting;
  const [travel, ...across] = basisAt(incidence);
  if (illumination) return inParticle(illumination, LABORATORY);
  const parts = across.flatMap((a, at) => {
    if (abs2(mixture[at]) === 0) return [];
    const axes = [a, cross(travel, a), travel];
    const [x, y, z] = axes.map((axis) => dot(axis, beam?.focus ?? [0, 0, 0]));
    const light = beam
      ? gaussianBeam({ ...beam, focus: [x, y, z], amplitude: mixture[at] })
      : planeWave({ polarization: [mixture[at], 0, 0] });
    return [inParticle({ ...light, reference: 1 }, axes)];
  });
  const flux: Illumination['flux'] = (...given) =>
    parts.reduce((sum, part) => sum + (part.flux?.(...given) ?? NaN), 0);
  return { ...parts[0], sample: superpose(...parts).sample, flux };
}

/** The plane waves of a beam that meet the substrate from the beam's own side, with their solid angles. */
function beamRings(
  setting: Setting,
  reach: number,
  { waist, focus }: Required<LatticeBeam>,
): (Ring & { weights: number[] })[] {
  const [theta, phi] = setting.incidence;
  const wavenumber = setting.k * indexOfLight(setting);
  const cap = Math.asin(Math.min(1, WIDEST / (wavenumber * waist)));
  const phase = wavenumber * (reach + Math.hypot(...focus));
  const nodesFor = (width: number): number => 16 + width * (24 / cap + 0.6 * phase);
  requireFewDirections(nodesFor(2 * cap), nodesFor(2 * Math.PI * Math.sin(cap)));
  // Angles are from the nearer end of the z axis.
  const tilt = radians(Math.min(theta, 180 - theta));
  const [from, to] = [Math.max(0, tilt - cap), Math.min(Math.PI / 2, tilt + cap)];
  const inner = [cap - tilt, ...criticalSines(setting, theta - 90).map(Math.asin)];
  return piecewiseRule([from, to, ...inner.filter((angle) => angle > from && angle < to)], nodesFor).map(
    ([angle, weight]) => {
      const edge = (Math.cos(cap) - Math.cos(angle) * Math.cos(tilt)) / (Math.sin(angle) * Math.sin(tilt));
      const half = Math.acos(Math.max(-1, Math.min(1, edge || 0)));
      const around = piecewiseRule([-half, half], (width) => 12 + nodesFor(width * Math.sin(angle)));
      return {
        theta: theta < 90 ? degrees(angle) : 180 - degrees(angle),
        phis: around.map(([turn]) => phi + degrees(turn)),
        weights: around.map(([, share]) => share * weight * Math.sin(angle)),
      };
    },
  );
}

/** The plane waves that make up the light within `reach` of the origin, with the amplitudes of their p and s. */
export function spectrumOf(
  setting: Setting,
  reach: number,
  mixture: readonly Complex[],
): { rings: Ring[]; amplitudes: Complex[][] } {
  const { beam, incidence } = setting;
  if (!beam) return { rings: [{ theta: incidence[0], phis: [incidence[1]] }], amplitudes: [[...mixture]] };
  const [travel, ...across] = basisAt(incidence);
  const rings = beamRings(setting, reach, beam);
  const wavenumber = setting.k * indexOfLight(setting);
  const spread = (wavenumber * beam.waist) ** 2 / 4;
  const amplitudes = rings.flatMap(({ theta, phis, weights }) =>
    phis.map((phi, at) => {
      const [q, ...fields] = basisAt([theta, phi]);
      const size =
        ((weights[at] * spread) / Math.PI) * Math.exp(-spread * Math.hypot(...cross(q, travel)) ** 2);
      const strength = polar(size, -wavenumber * dot(q, beam.focus));
      return fields.map((e) => {
        const [p, s] = across.map((a) => dot(a, e) * dot(q, travel) - dot(travel, e) * dot(q, a));
        return mul(strength, add(scale(mixture[0], p), scale(mixture[1], s)));
      });
    }),
  );
  return { rings, amplitudes };
}

/** Those of x and y, or the only one. */
export async function incidentFields(
  setting: Setting,
  place: Placement,
  work: WorkOptions,
): Promise<Float64Array[]> {
  const { illumination, beam, substrate, k } = setting;
  const size = Math.hypot(...place.lattice.box.map((cells, axis) => cells * place.steps[axis])) / 2;
  const fields: Float64Array[] = [];
  for (const mixture of mixturesOf(setting).slice(0, illumination ? 1 : 2)) {
    if (illumination ?? (beam && !substrate)) {
      const request = { points: place.points(LABORATORY, k), wavenumber: k, gradient: false, work };
      fields.push(narrow((await freeLight(setting, place, mixture).sample(request)).field, 3));
    } else {
      const { rings, amplitudes } = spectrumOf(setting, size + 2 * place.depth, mixture);
      fields.push(await place.illuminate(rings, amplitudes, work));
    }
  }
  return fields;
}

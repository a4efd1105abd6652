// The incident fields at the cells, in the particle's frame.

import { gaussianBeam } from '../../illumination/beams';
import { addTo } from '../../illumination/fields';
import type { Illumination } from '../../illumination/illumination';
import type { WorkOptions } from '../../kernels/work';
import { type Complex, complex, I, ONE, polar, scale, ZERO } from '../../math/complex';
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
const mixturesOf = ({ isCircular }: Setting): Complex[][] =>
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

/** E of an illumination whose own x, y and z are these axes of the laboratory. */
async function sampled(
  place: Placement,
  light: Illumination,
  axes: readonly Vector3[],
  work: WorkOptions,
): Promise<Float64Array> {
  const [x, y, z] = axes.map((axis) => place.toParticle(axis));
  const wavenumber = place.stage.k;
  const points = place.points([x, y, z], wavenumber);
  const { field } = await light.sample({ points, wavenumber, gradient: false, work });
  return new Float64Array(2 * points.length).map((_, at) => {
    const [from, axis] = [12 * Math.floor(at / 6) + (at % 2), (at % 6) >> 1];
    return (
      (field[from] * x[axis] + field[from + 2] * y[axis] + field[from + 4] * z[axis]) / (light.reference ?? 1)
    );
  });
}

/** The plane waves of a beam that meet the substrate from the beam's own side, with their solid angles. */
function beamRings(
  setting: Setting,
  place: Placement,
  { waist, focus }: Required<LatticeBeam>,
): (Ring & { weights: number[] })[] {
  const [theta, phi] = setting.incidence;
  const wavenumber = setting.k * indexOfLight(setting);
  const cap = Math.asin(Math.min(1, WIDEST / (wavenumber * waist)));
  const size = Math.hypot(...place.lattice.box.map((cells, axis) => cells * place.steps[axis])) / 2;
  const phase = wavenumber * (size + Math.hypot(...focus) + 2 * place.depth);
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

function beamField(
  setting: Setting,
  place: Placement,
  beam: Required<LatticeBeam>,
  a: Vector3,
  work: WorkOptions,
): Promise<Float64Array> {
  const [travel] = basisAt(setting.incidence);
  if (!setting.substrate) {
    const axes = [a, cross(travel, a), travel];
    const [x, y, z] = axes.map((axis) => dot(axis, beam.focus));
    return sampled(place, gaussianBeam({ ...beam, focus: [x, y, z] }), axes, work);
  }
  const rings = beamRings(setting, place, beam);
  const wavenumber = setting.k * indexOfLight(setting);
  const spread = (wavenumber * beam.waist) ** 2 / 4;
  const amplitudes = rings.flatMap(({ theta, phis, weights }) =>
    phis.map((phi, at) => {
      const [q, ...fields] = basisAt([theta, phi]);
      const size =
        ((weights[at] * spread) / Math.PI) * Math.exp(-spread * Math.hypot(...cross(q, travel)) ** 2);
      const strength = polar(size, -wavenumber * dot(q, beam.focus));
      return fields.map((e) => scale(strength, dot(a, e) * dot(q, travel) - dot(travel, e) * dot(q, a)));
    }),
  );
  return place.illuminate(rings, amplitudes, work);
}

/** Those of x and y, or the only one. */
export async function incidentFields(
  setting: Setting,
  place: Placement,
  work: WorkOptions,
): Promise<Float64Array[]> {
  const { illumination, beam, incidence } = setting;
  if (illumination) return [await sampled(place, illumination, LABORATORY, work)];
  const fields: Float64Array[] = [];
  if (!beam) {
    const rings = [{ theta: incidence[0], phis: [incidence[1]] }];
    for (const mixture of mixturesOf(setting)) fields.push(await place.illuminate(rings, [mixture], work));
    return fields;
  }
  for (const axis of basisAt(incidence).slice(1))
    fields.push(await beamField(setting, place, beam, axis, work));
  if (!setting.isCircular) return fields;
  const [x, y] = fields;
  return [
    addTo(
      y.map((_, at) => Math.SQRT1_2 * (at % 2 ? y[at - 1] : -y[at + 1])),
      x,
      Math.SQRT1_2,
    ),
  ];
}

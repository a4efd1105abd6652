// A lone particle: in free space or on a substrate, under any light.

import { blend } from '../../dda/accuracy/tree';
import type { DdaResult, DdaSeriesOptions, OrientationResult } from '../../dda/types';
import { type PlacedSolution, placedSolution } from '../../dipoles/lattice';
import { ON_SURFACE } from '../../dipoles/smooth-field';
import { boundsOf, perAxis } from '../../geometry/bounds';
import type { Outline } from '../../geometry/outline';
import { vectorAt } from '../../illumination/points';
import type { WorkOptions } from '../../kernels/work';
import { type Frame, laboratoryFrame } from '../../math/rotation';
import { dot, type Vector3 } from '../../math/vector';
import type { Placement } from '../../dda/open/waves';
import type { NearResults } from './report';
import { type FieldScene, HOST, type SceneField, SUBSTRATE, withOutline } from './scene';

/** Turns vectors of the particle into the laboratory, in place. A complex vector has 2 `parts`. */
function toLaboratory(frame: Frame, vectors: Float64Array, parts = 1): Float64Array {
  for (let first = 0; first < vectors.length; first += 3 * parts) {
    for (let at = first; at < first + parts; at++) {
      const vector = [vectors[at], vectors[at + parts], vectors[at + 2 * parts]] as const;
      vectors[at] = dot(frame.x, vector);
      vectors[at + parts] = dot(frame.y, vector);
      vectors[at + 2 * parts] = dot(frame.z, vector);
    }
  }
  return vectors;
}

function withinSurface(outline: Outline, radius: number): (point: Vector3) => number {
  return (point) => {
    const [x, y, z] = point.map((part) => part / radius);
    if ([x, y, z].some((part, axis) => Math.abs(part) > outline.extent[axis] / 2)) return HOST;
    return (
      (outline.spans(0, y, z).find(({ from, to }) => from < x - ON_SURFACE && x + ON_SURFACE < to)
        ?.materials[0] ?? -1) + 1
    );
  };
}

function withinCells({ lattice, steps, origin }: Placement): (point: Vector3) => number {
  const { sites, box, materials, count } = lattice;
  const key = (x: number, y: number, z: number): number => (z * box[1] + y) * box[0] + x;
  const known = new Map<number, number>();
  for (let cell = 0; cell < count; cell++)
    known.set(
      key(sites[3 * cell], sites[3 * cell + 1], sites[3 * cell + 2]),
      1 + materials[(cell * materials.length) / count],
    );
  return (point) => {
    const site = perAxis((axis) => Math.round(point[axis] / steps[axis] + origin[axis]));
    return site.every((layer, axis) => layer >= 0 && layer < box[axis])
      ? (known.get(key(...site)) ?? HOST)
      : HOST;
  };
}

function sceneField(
  job: DdaSeriesOptions,
  result: DdaResult,
  { solution, place }: PlacedSolution,
  frame: Frame,
): SceneField {
  const outline = 'cuts' in place.lattice ? job.particle.outline : undefined;
  const inParticle = outline ? withinSurface(outline, result.radius) : withinCells(place);
  const sides = perAxis((axis) =>
    outline ? outline.extent[axis] * result.radius : place.lattice.box[axis] * place.steps[axis],
  );
  const corners = new Float64Array(24).map(
    (_, at) => sides[at % 3] * (((at / 3) >> (at % 3)) % 2 ? 0.5 : -0.5),
  );
  const source = job.source?.position;
  return {
    bounds: boundsOf(Float64Array.of(...toLaboratory(frame, corners), ...(source ?? []))),
    materialAt: (point) =>
      place.stage.substrate && point[2] < -place.depth ? SUBSTRATE : inParticle(place.toParticle(point)),
    async at(points, work) {
      const turned = new Float64Array(points.length);
      // The field of a source is infinite at the source, which should not spoil a whole map.
      const onSource: number[] = [];
      for (let at = 0; 3 * at < points.length; at++) {
        const point = vectorAt(points, at);
        const isOnSource = source?.every(
          (part, axis) => Math.abs(part - point[axis]) < 1e-9 * result.spacing,
        );
        if (isOnSource) onSource.push(at);
        turned.set(
          place.toParticle(isOnSource ? [point[0], point[1], point[2] + result.spacing] : point),
          3 * at,
        );
      }
      const field = await solution.totalField(turned, work);
      for (const vectors of [field.electric, field.magnetic]) {
        toLaboratory(frame, vectors, 2);
        for (const at of onSource) vectors.fill(NaN, 6 * at, 6 * at + 6);
      }
      return field;
    },
  };
}

const meanOf = (all: readonly NearResults[]): NearResults =>
  blend(
    all.map(({ force, torque }) => ({ force, torque })),
    all.map(() => 1 / all.length),
  );

async function loadsOf(
  { solution, loadUnit }: PlacedSolution,
  frame: Frame,
  work: WorkOptions,
): Promise<NearResults> {
  const { force, torque } = await solution.loads(work);
  const scaled = (vector: Vector3): Vector3 =>
    vectorAt(
      toLaboratory(
        frame,
        Float64Array.from(vector, (part) => part * loadUnit),
      ),
      0,
    );
  return { force: scaled(force), torque: scaled(torque) };
}

export const LONE_PARTICLE: FieldScene = {
  claims: (job) => job.period === undefined,
  *fieldsOf(job, result, wave) {
    const polarization = wave === 'circular' ? undefined : wave;
    for (const [orientation, { euler }] of result.orientations?.entries() ?? [])
      yield sceneField(
        job,
        result,
        placedSolution(withOutline(result, job.particle.outline), { orientation, polarization }),
        laboratoryFrame(euler),
      );
  },
  async withLoads(job, result, work) {
    const orientations: (OrientationResult & NearResults)[] = [];
    const warnings = new Set(result.warnings);
    for (const [orientation, each] of result.orientations?.entries() ?? []) {
      const under = (polarization?: 'x' | 'y'): Promise<NearResults> => {
        const placed = placedSolution(withOutline(result, job.particle.outline), {
          orientation,
          polarization,
        });
        placed.loadWarnings.forEach((warning) => warnings.add(warning));
        return loadsOf(placed, laboratoryFrame(each.euler), work);
      };
      const x = each.x && { ...each.x, ...(await under('x')) };
      const y = each.y && { ...each.y, ...(await under('y')) };
      orientations.push({ ...each, ...(x && y ? { ...meanOf([x, y]), x, y } : await under()) });
    }
    return { ...result, ...meanOf(orientations), orientations, warnings: [...warnings] };
  },
};

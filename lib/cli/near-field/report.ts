// Samples the fields of each result, and puts them into files or into the result.

import { writeFileAtomic } from '../../formats/atomic';
import { formatVtk } from '../../formats/vtk';
import { inChunks } from '../../formats/shapes/site-list';
import { type Field, intensity } from '../../illumination/fields';
import { vectorAt } from '../../illumination/points';
import type { WorkOptions } from '../../kernels/work';
import { significant } from '../../math/numbers';
import type { Vector3 } from '../../math/vector';
import type { Layout } from '../common/output';
import type { Row } from '../common/tables';
import { extensionOf, type NearFieldFlags } from './options';
import type { Places } from './places';
import type { SceneField, Wave } from './scene';

/** The field of one orientation, as `--json` prints it. */
interface Samples extends Field {
  readonly points: Float64Array;
  readonly material: Float64Array;
  readonly intensity: Float64Array;
}

/** What the flags add to a result. */
export interface NearResults {
  readonly nearField?: readonly Samples[];
  readonly force?: Vector3;
  readonly torque?: Vector3;
}

const COMPONENTS = ['Ex', 'Ey', 'Ez', 'Hx', 'Hy', 'Hz'];

function* rowsOf(all: readonly Samples[]): Generator<Row> {
  for (const [turn, { points, material, intensity: squares, electric, magnetic }] of all.entries()) {
    for (let at = 0; at < material.length; at++) {
      const [x, y, z] = vectorAt(points, at);
      const parts = COMPONENTS.map((name, i) => {
        const [re, im] = (i < 3 ? electric : magnetic).subarray(6 * at + 2 * (i % 3));
        return [name, { re, im }];
      });
      const orientation = all.length > 1 ? turn + 1 : undefined;
      yield {
        orientation,
        x,
        y,
        z,
        material: material[at],
        intensity: squares[at],
        ...Object.fromEntries(parts),
      };
    }
  }
}

/** The columns of `rowsOf`, several times sooner. */
function* csvOf({ points, material, intensity: squares, electric, magnetic }: Samples): Generator<string> {
  yield `x,y,z,material,intensity,${COMPONENTS.map((name) => `${name}Re,${name}Im`).join()}\n`;
  const own = (values: Float64Array, width: number, at: number): string =>
    values.subarray(width * at, width * (at + 1)).join();
  yield* inChunks(
    material.length,
    (at) =>
      `${own(points, 3, at)},${material[at]},${squares[at]},${own(electric, 6, at)},${own(magnetic, 6, at)}`,
  );
}

function vtkOf(samples: Samples, places: Places): Iterable<string | Uint8Array> {
  const part = (values: Float64Array, offset: number): Float64Array =>
    new Float64Array(values.length / 2).map((_, at) => values[2 * at + offset]);
  return formatVtk(places, {
    ...{ intensity: samples.intensity, material: samples.material },
    ...{ ERe: part(samples.electric, 0), EIm: part(samples.electric, 1) },
    ...{ HRe: part(samples.magnetic, 0), HIm: part(samples.magnetic, 1) },
  });
}

/** Tables with the force in each result's line, and a line for each point of a field that goes to no file. */
export function withNearFields<Result extends object>(
  flags: NearFieldFlags,
  layout: Layout<Result>,
): Layout<Result> {
  const columns = (name: 'force' | 'torque', result: NearResults): Row =>
    Object.fromEntries(result[name]?.map((value, axis) => [name + 'XYZ'[axis], value]) ?? []);
  return {
    summary: (result) => ({
      ...layout.summary(result),
      ...columns('force', result),
      ...columns('torque', result),
    }),
    details:
      flags.field && !flags.fieldOut
        ? (result) => rowsOf((result as NearResults).nearField ?? [])
        : layout.details,
  };
}

interface Reported {
  readonly wavelength: number;
  readonly warnings: string[];
}

/** Takes a result and its fields, of which the first has this position among all `count` of the command. */
type Reporter = <Result extends Reported>(
  result: Result,
  fields: Iterable<SceneField>,
  first: number,
  work: WorkOptions,
) => Promise<Result>;

export function fieldReporter(
  { field: region, fieldOut }: NearFieldFlags,
  count: number,
  wave?: Wave,
): Reporter {
  const numbered = (path: string, position: number): string =>
    count === 1
      ? path
      : path.replace(/(?=\.\w+$)/, `-${String(position + 1).padStart(String(count).length, '0')}`);
  return async (result, fields, first, work) => {
    if (!region) return result;
    const nearField: Samples[] = [];
    const warnings = new Set(result.warnings);
    let position = first;
    for (const scene of fields) {
      const places = region.around(scene.bounds);
      const { points } = places;
      const field = await scene.at(points, work);
      const material = new Float64Array(points.length / 3).map((_, at) =>
        scene.materialAt(vectorAt(points, at)),
      );
      const samples = { points, material, intensity: intensity(field.electric), ...field };
      scene.warnings?.forEach((warning) => warnings.add(warning));
      const picture = async (): Promise<string> => {
        const { plotIntensity } = await import('../../plot/near-field.js');
        const note = `wavelength ${significant(result.wavelength, 5)} µm${wave ? `, ${wave} light` : ''}`;
        return plotIntensity({ ...places, intensity: samples.intensity, materialAt: scene.materialAt }, note);
      };
      for (const path of fieldOut ?? []) {
        const kind = extensionOf(path);
        const content =
          kind === '.svg' ? await picture() : kind === '.vtk' ? vtkOf(samples, places) : csvOf(samples);
        writeFileAtomic(numbered(path, position), content);
      }
      if (!fieldOut) nearField.push(samples);
      position++;
    }
    return { ...result, warnings: [...warnings], ...(!fieldOut && { nearField }) };
  };
}

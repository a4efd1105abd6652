// Near fields and forces for the `mie` command.

import { centred } from '../../geometry/bounds';
import { mieField } from '../../illumination/sphere';
import { wavenumberOf } from '../../illumination/host';
import type { WorkOptions } from '../../kernels/work';
import { complex } from '../../math/complex';
import type { IndexInput } from '../../materials/material';
import type { MieResult } from '../../mie/types';
import type { NearFieldFlags } from './options';
import { fieldReporter, type NearResults } from './report';
import type { SceneField, Wave } from './scene';

export { withNearFields } from './report';

type Layers = readonly { readonly radius: number; readonly index: IndexInput }[];

const POLARIZATIONS = { x: [1, 0], y: [0, 1], circular: [Math.SQRT1_2, complex(0, Math.SQRT1_2)] } as const;

function sceneOf(layers: Layers, { wavelength, medium, radius }: MieResult, wave: Wave): SceneField {
  return {
    at: (points, work) =>
      mieField({
        layers,
        wavelength,
        medium,
        points,
        polarization: POLARIZATIONS[wave],
        signal: work.signal,
      }),
    materialAt: (point) => 1 + layers.findIndex((layer) => Math.hypot(...point) < layer.radius * (1 - 1e-14)),
    bounds: centred([2 * radius, 2 * radius, 2 * radius]),
  };
}

/** A sphere is turned only by the spin of the light that it absorbs. */
const loadsOf = (result: MieResult, wave: Wave): NearResults => ({
  force: [0, 0, result.cExt - result.g * result.cSca],
  torque: [0, 0, wave === 'circular' ? result.cAbs / wavenumberOf(result) : 0],
});

/** Does what the flags ask for one of `count` spheres. */
export function sphereReporter(flags: NearFieldFlags, count: number) {
  const wave = flags.fieldPolarization ?? 'x';
  const report = fieldReporter(flags, count, wave);
  return <Result extends MieResult>(
    result: Result,
    layers: Layers,
    position: number,
    work: WorkOptions,
  ): Promise<Result> =>
    report(
      { ...result, ...(flags.force && loadsOf(result, wave)) },
      [sceneOf(layers, result, wave)],
      position,
      work,
    );
}

import { integer, knownOptions, oneOf } from '../checks';
import type { DdaResult } from '../dda/types';
import { InputError } from '../errors';
import { wavenumberOf } from '../illumination/host';
import { planeWave } from '../illumination/illumination';
import { LatticeScatterer } from './lattice-scatterer';
import { DipoleSolution } from './solution';

/** Which of a result's solutions to take. */
export interface LatticeSolutionOptions {
  /** An index into the result's `orientations`. Default 0. */
  readonly orientation?: number;
  /** Which of the two linear waves; default `'x'`. Leave it out for circular light. */
  readonly polarization?: 'x' | 'y';
  /** The default of every later call on the solution. */
  readonly threads?: number;
}

/**
 * The observables of a result of `dda({ fields: true })`. Points and vectors are in the particle's frame, with
 * the origin at the centre of its box, and the incident wave has unit amplitude.
 */
export function latticeSolution(result: DdaResult, options: LatticeSolutionOptions = {}): DipoleSolution {
  knownOptions('latticeSolution', options, ['orientation', 'polarization', 'threads']);
  const noFields = 'latticeSolution needs a result of dda with fields: true, for fixed orientations.';
  if (!result?.lattice || !result.orientations) throw new InputError(noFields);
  const solved =
    result.orientations[integer('orientation', options.orientation ?? 0, 0, result.orientations.length - 1)];
  if (!solved.x && options.polarization !== undefined) {
    throw new InputError(
      'This result is for circular light, so it has no x or y wave. Leave polarization out.',
    );
  }
  const { fields, cExt } = solved[oneOf('polarization', options.polarization ?? 'x', ['x', 'y'])] ?? solved;
  if (!fields) throw new InputError(noFields);
  const host = { wavelength: result.wavelength, medium: result.medium };
  const wavenumber = wavenumberOf(host);
  const wave = planeWave({ direction: fields.direction, polarization: fields.polarization });
  const scatterer = new LatticeScatterer(
    result.lattice,
    { fields, cExt },
    wavenumber * result.spacing,
    wavenumber,
    wave,
  );
  return new DipoleSolution(scatterer, wave, {
    host,
    threads: options.threads,
    warnings: [...result.warnings],
  });
}

import { integer, knownOptions, oneOf } from '../checks';
import { indexOfLight } from '../dda/open/far-field';
import type { LitFields } from '../dda/open/fields';
import type { OpenResult, SourceResult } from '../dda/open/types';
import { Placement } from '../dda/open/waves';
import type { DdaResult, OrientationResult } from '../dda/types';
import { InputError } from '../errors';
import type { CutLattice } from '../geometry/outline';
import { wavenumberOf } from '../illumination/host';
import { planeWave } from '../illumination/illumination';
import { type EulerAngles, laboratoryFrame } from '../math/rotation';
import { LatticeScatterer } from './lattice-scatterer';
import { OpenScatterer } from './open-scatterer';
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

/** A solution with where its cells lie. */
export interface PlacedSolution {
  readonly solution: DipoleSolution;
  readonly place: Placement;
  /** Turns a force into an area, as for a cross section. Under a source it refers the force to the source's power. */
  readonly loadUnit: number;
  readonly loadWarnings: readonly string[];
}

/** In cells. Nearer than this, the pull of a particle's own image depends on the lattice. */
const LEAST_GAP_FOR_FORCES = 1;
const TOUCHING =
  'The particle is within a cell of the substrate, where the force towards it depends on the lattice. ' +
  'Compare two resolutions, or leave a gap.';

type Solved = Partial<Pick<OrientationResult, 'cExt' | 'fields'>>;

export function placedSolution(
  result: DdaResult | OpenResult | SourceResult,
  options: LatticeSolutionOptions,
): PlacedSolution {
  const noFields = 'latticeSolution needs a result of dda with fields: true, for fixed orientations.';
  if (!result?.lattice || !result.orientations) throw new InputError(noFields);
  const { lattice, spacing, wavelength, medium } = result;
  const solved: Solved & { euler: EulerAngles; x?: Solved; y?: Solved } =
    result.orientations[integer('orientation', options.orientation ?? 0, 0, result.orientations.length - 1)];
  if (!solved.x && options.polarization !== undefined) {
    throw new InputError(
      'This result is for circular light or one whole field, so it has no x or y wave. Leave polarization out.',
    );
  }
  const { fields, cExt = NaN } =
    solved[oneOf('polarization', options.polarization ?? 'x', ['x', 'y'])] ?? solved;
  if (!fields) throw new InputError(noFields);
  const host = { wavelength, medium };
  const k = wavenumberOf(host);
  const frame = laboratoryFrame(solved.euler);
  const inherited = { host, threads: options.threads, warnings: [...result.warnings] };
  const { light } = fields as LitFields;
  if (!light) {
    const wave = planeWave({ direction: fields.direction, polarization: fields.polarization });
    const scatterer = new LatticeScatterer(lattice, { fields, cExt }, k * spacing, k, wave);
    const place = new Placement({ k }, lattice, spacing, frame);
    return {
      solution: new DipoleSolution(scatterer, wave, inherited),
      place,
      loadUnit: (8 * Math.PI) / k ** 2,
      loadWarnings: [],
    };
  }
  const { substrate, source } = light.setting;
  const scatterer = new OpenScatterer({ lattice, spacing }, fields, light, frame);
  const { place } = scatterer;
  const { outline, resolution = 1 }: Partial<CutLattice> = lattice;
  const gap = outline
    ? place.depth / spacing - (outline.extent[2] * resolution) / 2
    : (substrate?.gap ?? 0) / place.steps[2];
  return {
    solution: new DipoleSolution(scatterer, scatterer.light, {
      ...inherited,
      onSubstrate: Boolean(substrate),
    }),
    place,
    loadUnit: source ? 3 : (8 * Math.PI) / (k ** 2 * indexOfLight(light.setting)),
    loadWarnings: substrate && gap < LEAST_GAP_FOR_FORCES ? [TOUCHING] : [],
  };
}

/**
 * The observables of a result of `dda({ fields: true })`. Points and vectors are in the particle's frame, with
 * the origin at its centre. The incident wave or beam has unit amplitude, and a source a unit moment.
 */
export function latticeSolution(
  result: DdaResult | OpenResult | SourceResult,
  options: LatticeSolutionOptions = {},
): DipoleSolution {
  knownOptions('latticeSolution', options, ['orientation', 'polarization', 'threads']);
  return placedSolution(result, options).solution;
}

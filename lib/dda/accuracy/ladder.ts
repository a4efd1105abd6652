// The lattices on which a particle is solved, from coarse to fine.

import { brief, product } from '../../geometry/bounds';
import type { Outline } from '../../geometry/outline';
import type { Particle } from '../../geometry/particle';
import { type Drawing, isFixedLattice, smoothCells, splitCells, staircase } from '../drawing';
import { LADDER } from './tuning';

export interface Ladder {
  /** The levels that are always solved, ascending. A level is a resolution, or the parts of a split cell's side. */
  readonly first: readonly number[];
  /** The levels that could follow one, the finest first. */
  after(level: number): number[];
  drawing(level: number): Drawing;
  /** The error falls as this power of the cell's side. */
  readonly order: number;
  /** Whether cheap lattices are added unasked, to get below the usual error. */
  readonly refines: boolean;
  readonly warnings: readonly string[];
}

export interface LadderRequest {
  readonly particle: Particle;
  readonly cutsCells: boolean;
  readonly hasStrongMetal: boolean;
  /** The particle's equal-volume radius, over the wavelength in its densest material and over that in the host. */
  readonly innerWavelengths: number;
  readonly hostWavelengths: number;
  readonly dpl?: number;
  readonly resolution?: number;
  /** Whether there is to be an estimate of the error, which takes three lattices. */
  readonly estimates: boolean;
  /** Fields are not extrapolated, so they need the cells of a single lattice. */
  readonly showsFields: boolean;
}

/** Of a staircase. */
export const DEFAULT_DPL = 17;

const rungOf = (resolution: number): number => LADDER.rungsPerDoubling * Math.log2(resolution / LADDER.base);
const atRung = (rung: number): number => LADDER.base * 2 ** (rung / LADDER.rungsPerDoubling);

/** `rungs` higher, and exactly on a rung if the level was on one. */
function climbed(level: number, rungs: number): number {
  const rung = rungOf(level) + rungs;
  return atRung(Math.abs(rung - Math.round(rung)) < 1e-9 ? Math.round(rung) : rung);
}

const idleDpl = (dpl: number, wanted: number, used: number): string =>
  `A dpl of ${brief(dpl)} changes nothing here: it asks for ${brief(wanted)} cells per radius, and the particle's ` +
  `form takes ${brief(used)}. Ask for an accuracy, or set the resolution.`;

const thinWarnings = (cells: number): string[] =>
  cells < LADDER.fewestCellsUnwarned
    ? [
        `The thin parts of the particle are only ${cells.toPrecision(2)} cells thick; raise the resolution to check the result.`,
      ]
    : [];

/** What the particle's form needs, as far as that is affordable. */
function formResolution(outline: Outline, { hasStrongMetal, showsFields }: LadderRequest): number {
  const { dipoles, box } = LADDER.mostCellsForForm;
  let resolution = Math.max(
    LADDER.cellsPerThickness / outline.thickness,
    hasStrongMetal ? LADDER.leastInStrongMetal : 0,
    showsFields ? LADDER.leastForFields : 0,
  );
  const isAffordable = (): boolean => {
    const size = outline.size(resolution);
    return size.count <= dipoles && product(size.box) <= box;
  };
  while (resolution > LADDER.leastResolution && !isAffordable()) resolution = climbed(resolution, -1);
  return Math.max(resolution, LADDER.leastResolution);
}

function smoothLadder(request: LadderRequest, outline: Outline): Ladder {
  const { innerWavelengths, hostWavelengths, dpl, resolution, estimates } = request;
  const form = resolution ?? formResolution(outline, request);
  // With no coarser lattices to extrapolate from, one needs the cells of a staircase.
  const usualDpl = estimates && !request.showsFields ? LADDER.cellsPerWavelength : DEFAULT_DPL;
  const wave = resolution === undefined ? innerWavelengths * (dpl ?? usualDpl) : 0;
  const isIdle = dpl !== undefined && wave <= form;
  const isExact = resolution !== undefined || (dpl !== undefined && !isIdle);
  const finest = outline.fit(
    isExact ? Math.max(form, wave) : atRung(Math.ceil(rungOf(Math.max(form, wave)))),
  );
  const coarsest = (2 * Math.PI * hostWavelengths) / LADDER.mostKd;
  const strideDownTo = (least: number): number => Math.floor((rungOf(finest) - rungOf(least)) / 2);
  const forForm = Math.max(
    LADDER.stride / 2,
    strideDownTo(LADDER.fewestCellsPerThickness / outline.thickness),
  );
  const stride = Math.max(1, Math.min(LADDER.stride, forForm, strideDownTo(coarsest)));
  // Laying flat faces on cell faces makes a lattice finer, and could bring it up to the next.
  const below = (level: number): number => {
    const wanted = climbed(level, -stride);
    for (let lower = 0; lower <= 2; lower++) {
      const fitted = outline.fit(climbed(wanted, -lower));
      if (fitted <= climbed(wanted, stride / 3)) return fitted;
    }
    return wanted;
  };
  return {
    first: estimates ? [below(below(finest)), below(finest), finest] : [finest],
    after: (level) => [LADDER.stride, LADDER.stride / 2].map((rungs) => outline.fit(climbed(level, rungs))),
    drawing: (level) => smoothCells(outline, level),
    order: 2,
    refines: resolution === undefined && (isIdle || (dpl ?? Infinity) >= usualDpl),
    warnings: [...(isIdle ? [idleDpl(dpl, wave, finest)] : []), ...thinWarnings(outline.thickness * finest)],
  };
}

function fixedLadder({ particle, dpl, resolution, estimates }: LadderRequest): Ladder {
  const idle = [dpl !== undefined && 'dpl', resolution !== undefined && 'resolution'].filter(Boolean);
  return {
    first: estimates ? [1, 2, 3] : [1],
    after: (parts) => [...new Set([Math.round(1.4 * parts), parts + 1])],
    drawing: (parts) => (parts === 1 ? staircase(particle, 1) : splitCells(particle.lattice(1), parts)),
    order: 1,
    refines: false,
    warnings: idle.map(
      (name) =>
        `The ${name} changes nothing here: the particle is a lattice already. An accuracy splits its cells.`,
    ),
  };
}

function staircaseLadder({ particle, innerWavelengths, dpl, resolution, estimates }: LadderRequest): Ladder {
  const wanted = resolution ?? innerWavelengths * (dpl ?? DEFAULT_DPL);
  const named = dpl !== undefined || resolution !== undefined;
  // A particle goes finer than asked where its form needs it.
  const used = named || estimates ? Math.cbrt(particle.size(wanted).count / ((4 / 3) * Math.PI)) : wanted;
  const isIdle =
    named &&
    used > wanted &&
    particle.size(1.05 * wanted).count === particle.size(wanted).count &&
    used > 1.05 * wanted;
  const idle =
    dpl === undefined
      ? `A resolution of ${brief(wanted)} is too coarse for a staircase of this form, which takes ${brief(used)}.`
      : idleDpl(dpl, wanted, used);
  const start = Math.max(wanted, used);
  return {
    first: estimates ? [0, 1, 2].map((step) => climbed(start, step * LADDER.stride)) : [wanted],
    after: (level) => [climbed(level, LADDER.stride)],
    drawing: (level) => staircase(particle, level),
    order: 1,
    refines: false,
    warnings: isIdle ? [idle] : [],
  };
}

export function ladderFor(request: LadderRequest): Ladder {
  const { particle, cutsCells, dpl, resolution, estimates } = request;
  if (cutsCells && particle.outline) return smoothLadder(request, particle.outline);
  const matters = estimates || dpl !== undefined || resolution !== undefined;
  return matters && isFixedLattice(particle) ? fixedLadder(request) : staircaseLadder(request);
}

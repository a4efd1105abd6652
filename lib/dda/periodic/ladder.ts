// The lattices of a repeated particle. Cells must divide a period along which it touches its images.

import { brief } from '../../geometry/bounds';
import type { CutLattice, Outline } from '../../geometry/outline';
import type { Lattice } from '../../geometry/particle';
import type { Ladder } from '../accuracy/ladder';
import { type Drawing, smoothCells } from '../drawing';
import { type Problem, spacingOf } from '../problem';
import { standingCells } from '../standing';
import { requireShapeApart, TOUCHING } from './overlap';
import { imagesWithin, mapRepeat, nearlyWhole, type Repeat } from './repeat';

/** In cells. A period so near a whole number of them is set to it. */
const SNAP = 1e-3;
/** A staircase is scaled to its volume, so with a smaller gap, in cells, it could run into its images. */
const STAIRCASE_GAP = 2;
/** Beyond this gap, in cells, and a gap of the particle's own width, images act as point dipoles. */
const DISTANT_GAP = 6;
/** Successive lattices differ at least by this factor, and one may be this much finer than was asked. */
const STEP = 1.25;

/** How much of a cut cell the particle fills. */
const cutShare = ({ shares, starts }: CutLattice['cuts'], at: number): number =>
  shares.subarray(starts[at], starts[at + 1]).reduce((a, b) => a + b, 0);

/** The cells that are at least half full, as whole ones. */
function wholeCells({ cuts, ...lattice }: CutLattice): Lattice {
  const isKept = new Uint8Array(lattice.count).fill(1);
  cuts.cells.forEach((cell, at) => {
    if (cutShare(cuts, at) < 0.5) isKept[cell] = 0;
  });
  const width = lattice.materials.length / lattice.count;
  const sites = lattice.sites.filter((_, at) => isKept[Math.floor(at / 3)]);
  const materials = lattice.materials.filter((_, at) => isKept[Math.floor(at / width)]);
  return { ...lattice, count: sites.length / 3, sites, materials };
}

/** Cells of exactly 1/resolution radii. */
function exactDrawing(outline: Outline, resolution: number, cutsCells: boolean, stands: boolean): Drawing {
  const plain = smoothCells(outline, resolution);
  const cells = (threads?: number): CutLattice =>
    stands ? standingCells(outline, resolution, 0, threads) : (plain.lattice(threads) as CutLattice);
  return { ...plain, cutsCells, lattice: cutsCells ? cells : (threads) => wholeCells(cells(threads)) };
}

/** Levels at which `unit`, in radii, is a whole number of cells; of those, the ones that suit the shape. */
function dividingLevels(
  base: Ladder,
  outline: Outline,
  unit: number,
  axes: readonly number[],
): Pick<Ladder, 'first' | 'after'> {
  const { extent } = outline;
  const misfit = (level: number): number => {
    const { box } = outline.size(level);
    const spilt = axes.filter((axis) => box[axis] > Math.ceil(extent[axis] * level - SNAP)).length;
    if (!outline.hasEdges) return spilt;
    const offsets = extent.map((side) => Math.abs(side * level - Math.round(side * level)));
    const isFlush = outline.fit(level) < level * (1 + 1e-9);
    return spilt + offsets.reduce((a, b) => a + b) + (isFlush ? 0 : 0.25);
  };
  const above = (wanted: number, last = 0): number => {
    const fewest = Math.ceil(Math.max(wanted, STEP * last) * unit - SNAP) || 1;
    const spare = Math.min(64, Math.max(fewest > 1 ? 1 : 0, Math.floor((STEP - 1) * fewest)));
    return Array.from({ length: spare + 1 }, (_, extra) => (fewest + extra) / unit).reduce((best, level) =>
      misfit(level) < misfit(best) - SNAP ? level : best,
    );
  };
  return {
    first: base.first.reduce((made: number[], level) => [...made, above(level, made.at(-1))], []),
    after: (level: number) => [...new Set(base.after(level).map((next) => above(next, level)))],
  };
}

export interface Fitted {
  readonly ladder: Ladder;
  /** As it is used. */
  readonly repeat: Repeat;
  /** Whether the images can act as point dipoles. */
  readonly distant: boolean;
}

const snapped = (repeat: Repeat, spacing: number): Repeat =>
  mapRepeat(repeat, (value) => {
    const cells = Math.round(value / spacing);
    const isMoved = Math.abs(value / spacing - cells) <= SNAP && (cells !== 0 || value === repeat.shift);
    return isMoved && Math.abs(cells * spacing - value) > 1e-13 * Math.abs(value) ? cells * spacing : value;
  });

function shapeLadder(problem: Problem, outline: Outline, given: Repeat, stands: boolean): Fitted {
  const { radius, ladder: base } = problem;
  const { cutsCells } = problem.drawing;
  const { extent } = outline;
  const inRadii = mapRepeat(given, (value) => value / radius);
  requireShapeApart(outline, inRadii, radius);
  const periods = [inRadii.alongX, inRadii.alongY];
  const touches = (axis: number): boolean => Math.abs(extent[axis] / periods[axis] - 1) <= TOUCHING;
  const isTight = (axis: number): boolean =>
    periods[axis] > 0 && (periods[axis] - extent[axis]) * base.first[0] < STAIRCASE_GAP;
  const axes = [0, 1].filter(cutsCells ? touches : isTight);
  const drawing = (level: number): Drawing => exactDrawing(outline, level, cutsCells, stands);
  if (axes.length === 0) {
    const gap = Math.max(extent[0], extent[1], DISTANT_GAP / base.first[0]);
    const distant =
      cutsCells && imagesWithin(inRadii, [extent[0] + gap, extent[1] + gap]).next().done === true;
    return { ladder: cutsCells ? { ...base, drawing } : base, repeat: given, distant };
  }

  const [own, other = own] = axes.map((axis) => (touches(axis) ? extent[axis] : periods[axis]));
  const mostParts = Math.max(4, own * Math.max(...base.first));
  const isCommon = (parts: number): boolean =>
    Number.isInteger(nearlyWhole((parts * other) / own, Math.min(SNAP, (TOUCHING * parts * other) / own)));
  const parts = Array.from({ length: Math.min(mostParts, 1e4) }, (_, at) => at + 1).find(isCommon);
  const unit = own / (parts ?? 1);
  const levels = dividingLevels(base, outline, unit, axes);
  const unequal =
    `The periods ${brief(given.alongX)} and ${brief(given.alongY)} have no common cell of a usable size, so the ` +
    `joints along y are drawn poorly. Choose periods in a ratio of small whole numbers.`;
  const used = (axis: number, period: number): number =>
    axes.includes(axis) && (parts || axis === 0)
      ? Math.round(period / radius / unit) * unit * radius
      : period;
  return {
    ladder: { ...base, ...levels, drawing, warnings: !parts && touches(1) ? [unequal] : [] },
    repeat: { ...given, alongX: used(0, given.alongX), alongY: used(1, given.alongY) },
    distant: false,
  };
}

/** The problem on lattices that suit its period. With `stands` the particle is to have a substrate. */
export function fitToPeriod(problem: Problem, given: Repeat, stands: boolean): Fitted & { problem: Problem } {
  const { outline } = problem.particle;
  const fitted = outline
    ? shapeLadder(problem, outline, given, stands)
    : { ladder: problem.ladder, repeat: given, distant: false };
  const { ladder } = fitted;
  const coarsest = ladder.drawing(ladder.first[0]);
  // The lattices of a shape differ in their cells, and must all have one period.
  const snaps = !outline || ladder.first.length === 1;
  const added = ladder.warnings.filter((warning) => !problem.ladder.warnings.includes(warning));
  return {
    ...fitted,
    ...(snaps && {
      repeat: snapped(fitted.repeat, spacingOf({ ...problem, drawing: coarsest }, coarsest.size())),
    }),
    problem: {
      ...{ ...problem, ladder, drawing: ladder.drawing(Math.max(...ladder.first)) },
      warnings: problem.warnings.map((own) => [...own, ...added]),
    },
  };
}

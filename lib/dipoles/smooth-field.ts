// The field of smooth cells. Inside the particle and close to it, a sum over the dipoles would show the lattice.

import { liftOf } from '../dda/standing';
import type { InternalFields } from '../dda/types';
import type { CutLattice, Span } from '../geometry/outline';
import type { Lattice } from '../geometry/particle';
import type { Sources } from '../kernels/dipoles';
import { manyDipoleFields } from '../kernels/open';
import { pacer } from '../kernels/pace';
import { quietly, type WorkOptions } from '../kernels/work';
import { Halo, HOST } from './halo';
import { Fits, forCorners, NEAR_LAYERS } from './local-fit';

/** In radii. A point this near the surface lies on it, and takes the field outside. */
export const ON_SURFACE = 1e-9;

/** Lengths are in units of 1/k, from the centre of the lattice's box. */
export class SmoothField {
  private readonly halo: Halo;
  private readonly fits: Fits;
  private readonly lines = new Map<string, Span[]>();

  constructor(
    private readonly lattice: Lattice & Partial<CutLattice>,
    fields: InternalFields,
    private readonly sources: Sources,
    private readonly kd: number,
  ) {
    this.halo = new Halo(lattice, fields);
    this.fits = new Fits(this.halo);
  }

  /** The particle's own E and H at each point, except that E is the total one at the points listed as `inside`. */
  async at(points: Float64Array, work: WorkOptions): Promise<{ field: Float64Array; inside: number[] }> {
    const { halo, kd, sources } = this;
    const inCells = points.map((value, at) => value / kd + halo.box[at % 3] / 2);
    const pace = pacer(quietly(work));
    const near: { point: number; medium: number }[] = [];
    const far: number[] = [];
    for (let point = 0; 3 * point < points.length; point++) {
      const medium = this.mediumNear(inCells.subarray(3 * point, 3 * point + 3));
      if (medium === undefined) far.push(point);
      else near.push({ point, medium });
    }
    this.lines.clear();

    // H is continuous, and between the dipoles it is interpolated from the cells' centres.
    const centres = new Map<number, number>();
    const summed = far.flatMap((point) => [points[3 * point], points[3 * point + 1], points[3 * point + 2]]);
    const forCentres = (point: number, visit: (weight: number, sample: number) => void): void =>
      forCorners(
        [0, 1, 2].map((axis) => inCells[3 * point + axis] - 0.5),
        (weight, ...cell) => {
          const place = halo.place(...cell);
          if (!centres.has(place)) {
            centres.set(place, summed.length / 3);
            summed.push(...cell.map((index, axis) => (index - (halo.box[axis] - 1) / 2) * kd));
          }
          visit(weight, centres.get(place) as number);
        },
      );
    for (const { point } of near) forCentres(point, () => {});
    const sums = await manyDipoleFields({ ...sources, points: new Float64Array(summed) }, work);
    if (near.some(({ medium }) => medium === HOST))
      await halo.lightHost(() => sources.moments.map((value) => value / kd ** 3), kd, work);

    const field = new Float64Array(4 * points.length);
    far.forEach((point, at) => field.set(sums.subarray(12 * at, 12 * at + 12), 12 * point));
    for (const [at, { point, medium }] of near.entries()) {
      const own = field.subarray(12 * point, 12 * point + 12);
      this.fits.put(inCells.subarray(3 * point, 3 * point + 3), medium, own);
      forCentres(point, (weight, sample) => {
        for (let i = 6; i < 12; i++) own[i] += weight * sums[12 * sample + i];
      });
      if (at % 1024 === 0) await pace(0);
    }
    return { field, inside: near.flatMap(({ point, medium }) => (medium === HOST ? [] : [point])) };
  }

  /** The medium at a point of the halo's box, or nothing if the point is far from the particle. */
  private mediumNear(point: Float64Array): number | undefined {
    const { halo } = this;
    const { outline, resolution = 1 } = this.lattice;
    if (point.some((value, axis) => !(value >= 0 && value < halo.box[axis]))) return undefined;
    const place = halo.place(Math.floor(point[0]), Math.floor(point[1]), Math.floor(point[2]));
    if (halo.layers[place] > NEAR_LAYERS) return undefined;
    const main = halo.mainMedium(place);
    if (!outline || halo.layers[place] > 1) return main;
    if (this.isDeepIn(main, place)) return main;
    const [x, y, z] = point.map((value, axis) => (value - halo.box[axis] / 2) / resolution);
    const spans = this.lines.get(`${y} ${z}`) ?? outline.spans(0, y, z - liftOf(this.lattice) / resolution);
    this.lines.set(`${y} ${z}`, spans);
    const span = spans.find(({ from, to }) => from < x - ON_SURFACE && x + ON_SURFACE < to);
    const medium = span ? halo.mediumOf(span.materials) : HOST;
    // A part that is too fine for the cells has no field of its own.
    return this.holdsNear(medium, place) ? medium : main;
  }

  /** A surface may graze a cell that counts as whole, but then it cuts a neighbour. */
  private isDeepIn(medium: number, place: number): boolean {
    return this.halo.withNeighbours(place).every((each) => this.halo.share(each, medium) === 1);
  }

  private holdsNear(medium: number, place: number): boolean {
    return this.halo.withNeighbours(place).some((each) => this.halo.share(each, medium) > 0);
  }
}

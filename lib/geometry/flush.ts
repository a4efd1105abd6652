import type { Vector3 } from '../math/vector';
import { type FlatFace, MARGIN } from './body';

/** Smaller flat faces, as a share of all interfaces, are not worth a finer lattice. */
const LEAST_FACE = 0.005;
const MOST_REFINEMENT = 1.25;

/** Lays the flat faces of a body on the faces of cells. Lengths are from the centre of its bounds. */
export class FlatFaces {
  private readonly faces: { axis: number; level: number; area: number }[];

  constructor(
    faces: readonly FlatFace[],
    private readonly extent: Vector3,
    area: number,
  ) {
    this.faces = faces
      .flatMap(({ normal, level, area }) => {
        const axis = normal.findIndex((component) => Math.abs(component) > 1 - 1e-12);
        return axis < 0 ? [] : [{ axis, level: level * Math.sign(normal[axis]), area }];
      })
      .filter((face) => face.area >= LEAST_FACE * area)
      .sort((a, b) => b.area - a.area);
  }

  /** Whether the centre is the middle of a cell along this axis, and not a corner. */
  isOdd(axis: number, resolution: number): boolean {
    const cells = this.extent[axis] * resolution;
    const isWhole = Math.abs(cells - Math.round(cells)) < MARGIN * resolution;
    return isWhole && Math.round(cells) % 2 === 1 && this.faces.some((face) => face.axis === axis);
  }

  /** All faces if that can be done, or else the largest. */
  fit(resolution: number): number {
    const suitsAll = (candidate: number): boolean =>
      this.faces.every((face) => this.isFlush(face, candidate));
    const candidates = this.candidates(resolution);
    return (
      candidates.find(suitsAll) ??
      // One that would itself be refined further is no answer.
      candidates.find((candidate) => !this.candidates(candidate).some(suitsAll)) ??
      resolution
    );
  }

  private isFlush({ axis, level }: { axis: number; level: number }, resolution: number): boolean {
    const cells = level * resolution + (this.isOdd(axis, resolution) ? 0.5 : 0);
    return Math.abs(cells - Math.round(cells)) < (MARGIN / 2) * resolution;
  }

  /** The first resolutions in range at which the largest face off the centre is flush. */
  private candidates(resolution: number): number[] {
    const face = this.faces.find(({ level }) => Math.abs(level) > MARGIN);
    if (!face) return [];
    const span = 2 * Math.abs(face.level);
    const fewest = Math.max(1, Math.ceil(span * resolution - 1e-9));
    return Array.from({ length: 64 }, (_, extra) => Math.max(resolution, (fewest + extra) / span)).filter(
      (candidate) => candidate <= MOST_REFINEMENT * resolution && this.isFlush(face, candidate),
    );
  }
}

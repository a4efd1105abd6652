/** Finds the rectangles that may hold a point of the plane. */
export class Bins {
  /** The rectangles of bin b, in ascending order, are `members[starts[b]]` up to `members[starts[b + 1]]`. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
  private readonly lowU: number;
  private readonly lowV: number;
  private readonly perU: number;
  private readonly perV: number;
  private readonly side: number;

  /** Each rectangle is its least u, greatest u, least v and greatest v. */
  constructor(rectangles: Float64Array, binsPerRectangle: number) {
    const count = rectangles.length / 4;
    let [lowU, highU, lowV, highV] = [Infinity, -Infinity, Infinity, -Infinity];
    let [areas, widths, heights] = [0, 0, 0];
    for (let at = 0; at < rectangles.length; at += 4) {
      if (rectangles[at] < lowU) lowU = rectangles[at];
      if (rectangles[at + 1] > highU) highU = rectangles[at + 1];
      if (rectangles[at + 2] < lowV) lowV = rectangles[at + 2];
      if (rectangles[at + 3] > highV) highV = rectangles[at + 3];
      const width = rectangles[at + 1] - rectangles[at];
      const height = rectangles[at + 3] - rectangles[at + 2];
      areas += width * height;
      widths += width;
      heights += height;
    }
    const area = areas / ((highU - lowU) * (highV - lowV));
    const girth = widths / (highU - lowU) + heights / (highV - lowV);
    // Long slivers lie in many bins each, so they get coarser ones.
    const entries = 16 * count + 1e4;
    const side = Math.min(Math.sqrt(count * binsPerRectangle), Math.sqrt(entries / area), entries / girth);
    this.side = Math.ceil(side);
    [this.lowU, this.lowV] = [lowU, lowV];
    this.perU = (this.side * (1 - 1e-9)) / (highU - lowU);
    this.perV = (this.side * (1 - 1e-9)) / (highV - lowV);
    // The last bin stays empty, for points outside.
    const starts = (this.starts = new Int32Array(this.side ** 2 + 2));
    this.enter(rectangles);
    for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
    this.members = new Int32Array(starts[starts.length - 1]);
    this.enter(rectangles, this.members);
  }

  binAt(u: number, v: number): number {
    const { side } = this;
    const i = (u - this.lowU) * this.perU;
    const j = (v - this.lowV) * this.perV;
    return i >= 0 && i < side && j >= 0 && j < side ? (j | 0) * side + (i | 0) : side * side;
  }

  /** Counts the rectangles of each bin, or with `members` files them from the end of each bin down. */
  private enter(rectangles: Float64Array, members?: Int32Array): void {
    const { lowU, lowV, perU, perV, side, starts } = this;
    for (let id = rectangles.length / 4 - 1; id >= 0; id--) {
      const first = ((rectangles[4 * id] - lowU) * perU) | 0;
      const last = ((rectangles[4 * id + 1] - lowU) * perU) | 0;
      const top = ((rectangles[4 * id + 3] - lowV) * perV) | 0;
      for (let j = ((rectangles[4 * id + 2] - lowV) * perV) | 0; j <= top; j++) {
        for (let bin = j * side + first; bin <= j * side + last; bin++) {
          if (members) members[--starts[bin]] = id;
          else starts[bin]++;
        }
      }
    }
  }
}

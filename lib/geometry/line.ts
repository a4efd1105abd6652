/** Numbers per crossing: its position, the label beyond it, and the three components of the normal. */
export const STRIDE = 5;

/** Crossings this near, as a share of a stroke's length, coincide. */
const SEAM = 1e-9;

/** The interfaces that a straight line crosses, in order. Label 0 is empty space. */
export class Line {
  data = new Float64Array(16 * STRIDE);
  /** Numbers in use. */
  end = 0;
  /** Set if the line may run along a face or through an edge, so that its neighbours on either side differ. */
  grazes = false;
  /** The unit normals at the two ends of the next stroke of `paint`. */
  readonly normals = new Float64Array(6);

  clear(): void {
    this.end = 0;
    this.grazes = false;
  }

  /** Adds a crossing beyond all others. */
  push(position: number, label: number, x: number, y: number, z: number): void {
    const { end } = this;
    if (end === this.data.length) this.reserve(STRIDE);
    const { data } = this;
    data[end] = position;
    data[end + 1] = label;
    data[end + 2] = x;
    data[end + 3] = y;
    data[end + 4] = z;
    this.end = end + STRIDE;
  }

  /** Covers whatever lies between two positions. */
  paint(from: number, to: number, label: number): void {
    this.reserve(2 * STRIDE);
    const { data, end, normals } = this;
    let last = end;
    while (last > 0 && data[last - STRIDE] > to) last -= STRIDE;
    let first = last;
    while (first > 0 && data[first - STRIDE] >= from) first -= STRIDE;
    for (let at = Math.max(0, first - STRIDE); at <= last && at < end; at += STRIDE) {
      if (Math.abs(data[at] - from) < SEAM * (to - from)) this.noteSeam(at, 0);
      if (Math.abs(data[at] - to) < SEAM * (to - from)) this.noteSeam(at, 3);
    }
    const beyond = last > 0 ? data[last - STRIDE + 1] : 0;
    const shift = first + 2 * STRIDE - last;
    if (shift > 0) for (let at = end - 1; at >= last; at--) data[at + shift] = data[at];
    else if (shift < 0) for (let at = last; at < end; at++) data[at + shift] = data[at];
    this.end = first;
    this.push(from, label, normals[0], normals[1], normals[2]);
    this.push(to, beyond, normals[3], normals[4], normals[5]);
    this.end = end + shift;
  }

  /** Paints the matter of another line, whose label n becomes `labels[n − 1]`. */
  overlay({ data, end, grazes }: Line, labels: ArrayLike<number>): void {
    this.grazes ||= grazes;
    for (let at = 0; at < end - STRIDE; at += STRIDE) {
      if (data[at + 1] === 0) continue;
      for (let axis = 0; axis < 3; axis++) {
        this.normals[axis] = data[at + 2 + axis];
        this.normals[3 + axis] = data[at + STRIDE + 2 + axis];
      }
      this.paint(data[at], data[at + STRIDE], labels[data[at + 1] - 1]);
    }
  }

  /** Removes pieces shorter than `margin`, which rounding leaves at tangents and contacts, and idle crossings. */
  tidy(margin: number): void {
    const { data, end } = this;
    this.end = 0;
    for (let at = 0, before = 0; at < end; at += STRIDE) {
      const start = data[at];
      while (at + STRIDE < end && data[at + STRIDE] - data[at] < margin) at += STRIDE;
      if (data[at + 1] === before) continue;
      before = data[at + 1];
      this.push((start + data[at]) / 2, before, data[at + 2], data[at + 3], data[at + 4]);
    }
  }

  /** Adds the length of each label to `lengths`. */
  measure(lengths: Float64Array): void {
    const { data, end } = this;
    for (let at = 0; at < end - STRIDE; at += STRIDE) lengths[data[at + 1]] += data[at + STRIDE] - data[at];
  }

  /** Where two surfaces cross on the line, the normal depends on the side. */
  private noteSeam(at: number, start: number): void {
    const { data, normals } = this;
    const cosine =
      data[at + 2] * normals[start] + data[at + 3] * normals[start + 1] + data[at + 4] * normals[start + 2];
    if (Math.abs(cosine) < 1 - 1e-9) this.grazes = true;
  }

  private reserve(numbers: number): void {
    if (this.end + numbers <= this.data.length) return;
    const larger = new Float64Array(2 * this.data.length);
    larger.set(this.data);
    this.data = larger;
  }
}

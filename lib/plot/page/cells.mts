// The particle's cells, and the rectangles that cover their open faces.

export type Triple = readonly [number, number, number];

/** What the page holds of the particle. `runs` are pairs of label and length over the box, x fastest. */
export interface ParticleData {
  readonly box: Triple;
  readonly runs: readonly number[];
  readonly colours: readonly string[];
  /** The side of a cell in µm, if the particle has a size. */
  readonly spacing?: number;
}

/** Cells in cubic blocks, with an empty border. Label 0 is empty. */
export interface Blocks {
  readonly sides: readonly number[];
  readonly strides: Triple;
  readonly labels: Uint16Array;
  /** The filled blocks at each x. */
  readonly slices: readonly (readonly number[])[];
}

/** The faces that look one way. Neighbours in a line `along` another axis share a rectangle. */
export interface Facing {
  readonly axis: number;
  readonly sign: -1 | 1;
  readonly along: number;
}

/** The cells of the labels that are not hidden, in blocks of scale³. */
export function blocksOf({ box, runs }: ParticleData, hidden: ReadonlySet<number>, scale: number): Blocks {
  const sides = box.map((side) => Math.ceil(side / scale) + 2);
  const strides = [1, sides[0], sides[0] * sides[1]] as const;
  const labels = new Uint16Array(strides[2] * sides[2]);
  const counts = scale > 1 ? new Uint32Array(labels.length) : undefined;
  const slices = Array.from({ length: sides[0] - 2 }, (): number[] => []);
  const blockAt = (cell: number): number => Math.floor(cell / scale) + 1;
  let [cells, blocks] = [0, 0];
  for (let run = 0, start = 0; run < runs.length; start += runs[run + 1], run += 2) {
    if (runs[run] === 0 || hidden.has(runs[run])) continue;
    for (let cell = start; cell < start + runs[run + 1]; cell++) {
      const row = Math.floor(cell / box[0]);
      const x = blockAt(cell % box[0]);
      const at = x + blockAt(row % box[1]) * strides[1] + blockAt(Math.floor(row / box[1])) * strides[2];
      if (!labels[at]) {
        slices[x - 1].push(at);
        blocks++;
      }
      labels[at] = runs[run];
      cells++;
      if (counts) counts[at]++;
    }
  }
  // Half of the mean filling keeps both the size of a solid and the thin arms of an aggregate.
  if (counts) for (const at of slices.flat()) if (counts[at] < cells / blocks / 2) labels[at] = 0;
  return { sides, strides, labels, slices };
}

/** The first block and the length of each rectangle in a slice. A lid also has the faces that are covered. */
export function rectanglesOf(blocks: Blocks, slice: number, facing: Facing, kind: 'open' | 'lid'): number[] {
  const { strides, labels } = blocks;
  const out = facing.sign * strides[facing.axis];
  const step = strides[facing.along];
  const openLabel = (at: number): number => (kind === 'lid' || !labels[at + out] ? labels[at] : 0);
  const rectangles: number[] = [];
  for (const at of blocks.slices[slice]) {
    const label = openLabel(at);
    if (!label || openLabel(at - step) === label) continue;
    let length = 1;
    while (openLabel(at + length * step) === label) length++;
    rectangles.push(at, length);
  }
  return rectangles;
}

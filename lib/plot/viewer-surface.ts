/**
 * The part of the viewer's script that turns cells into faces. It reads the lattice from the element #particle, as
 * runs of (label, length) over the box with x fastest.
 *
 * Only faces in the open are drawn, and neighbours in a line share one rectangle. Each of the six directions has a
 * mesh of its own, in order of x, so that a cut only moves the start of what is drawn and adds a lid.
 */
export const SURFACE_SCRIPT = `
const { box, runs, colours } = JSON.parse(document.getElementById('particle').textContent);
const shown = new Uint8Array(colours.length + 1).fill(1, 1);
const tints = colours.map((colour) => new THREE.Color(colour).toArray());

const outline = texture(32, 32, (pen) => {
  pen.fillStyle = '#d4d4d4';
  pen.fillRect(0, 0, 32, 32);
  pen.fillStyle = '#ffffff';
  pen.fillRect(2, 2, 28, 28);
});
outline.wrapS = THREE.RepeatWrapping;
// Faces of one direction are equally bright, so they need no lighting of their own.
const DIRECTIONS = [0, 1, 2].flatMap((axis) =>
  [0, 1].map((side) => ({
    axis,
    side,
    along: axis === 1 ? 2 : 1,
    normal: new THREE.Vector3().setComponent(axis, 2 * side - 1),
    paint: new THREE.MeshBasicMaterial({ vertexColors: true, map: outline }),
  })),
);

function eachShownCell(visit) {
  for (let run = 0, at = 0; run < runs.length; at += runs[run + 1], run += 2) {
    if (!shown[runs[run]]) continue;
    for (let cell = at; cell < at + runs[run + 1]; cell++) {
      const row = Math.floor(cell / box[0]), k = Math.floor(row / box[1]);
      visit(cell - row * box[0], row - k * box[1], k, runs[run]);
    }
  }
}

/** The shown cells in blocks of scale³, with an empty border. slices[i] lists the filled blocks at one x. */
function blocksOf(scale) {
  const sides = box.map((side) => Math.ceil(side / scale) + 2);
  const strides = [1, sides[0], sides[0] * sides[1]];
  const labels = new Uint16Array(strides[2] * sides[2]);
  const counts = scale > 1 ? new Uint32Array(labels.length) : undefined;
  const slices = Array.from({ length: sides[0] - 2 }, () => []);
  let cells = 0, blocks = 0;
  eachShownCell((i, j, k, label) => {
    const slice = Math.floor(i / scale);
    const at = slice + 1 + (Math.floor(j / scale) + 1) * strides[1] + (Math.floor(k / scale) + 1) * strides[2];
    if (!labels[at]) {
      slices[slice].push(at);
      blocks++;
    }
    labels[at] = label;
    cells++;
    if (counts) counts[at]++;
  });
  // Half of the mean filling keeps both the size of a solid and the thin arms of an aggregate.
  if (counts) for (const slice of slices) for (const at of slice) if (counts[at] < cells / blocks / 2) labels[at] = 0;
  return { sides, strides, labels, slices };
}

/** Adds the first block and the length of each rectangle in a slice. A lid also has the faces that are covered. */
function addRectangles(list, { strides, labels }, slice, { axis, side, along }, isLid) {
  const out = (2 * side - 1) * strides[axis], step = strides[along];
  const openLabel = (at) => (isLid || !labels[at + out] ? labels[at] : 0);
  for (const at of slice) {
    const label = openLabel(at);
    if (!label || openLabel(at - step) === label) continue;
    let length = 1;
    while (openLabel(at + length * step) === label) length++;
    list.push(at, length);
  }
  return list;
}

// Where a corner meets another rectangle's side, rounding opens a crack unless they overlap.
const LAP = 0.015;

function meshOf(list, { sides, strides, labels }, { axis, side, along, paint }) {
  const count = list.length / 2, across = 3 - axis - along;
  const [position, color, uv] = [12, 12, 8].map((each) => new Float32Array(each * count));
  const index = new Uint32Array(6 * count);
  const winding = (along === (axis + 1) % 3) === (side === 1) ? [0, 1, 2, 1, 3, 2] : [0, 2, 1, 1, 2, 3];
  const first = [0, 0, 0];
  for (let face = 0; face < count; face++) {
    const at = list[2 * face], tint = tints[labels[at] - 1];
    for (let n = 0; n < 3; n++) first[n] = (Math.floor(at / strides[n]) % sides[n]) - 1;
    for (let corner = 0; corner < 4; corner++) {
      const vertex = 4 * face + corner, u = (corner & 1) * list[2 * face + 1], v = corner >> 1;
      position[3 * vertex + axis] = first[axis] + side;
      position[3 * vertex + along] = first[along] + u + (u ? LAP : -LAP);
      position[3 * vertex + across] = first[across] + v + (v ? LAP : -LAP);
      for (let n = 0; n < 3; n++) color[3 * vertex + n] = tint[n];
      uv[2 * vertex] = u;
      uv[2 * vertex + 1] = v;
    }
    for (let n = 0; n < 6; n++) index[6 * face + n] = 4 * face + winding[n];
  }
  const geometry = new THREE.BufferGeometry().setIndex(new THREE.BufferAttribute(index, 1));
  for (const [name, values] of Object.entries({ position, color, uv })) {
    geometry.setAttribute(name, new THREE.BufferAttribute(values, values === uv ? 2 : 3));
  }
  return Object.assign(new THREE.Mesh(geometry, paint), { frustumCulled: false });
}

class Surface extends THREE.Group {
  constructor(scale) {
    super();
    this.blocks = blocksOf(scale);
    this.scale.setScalar(scale);
    this.position.fromArray(box).multiplyScalar(-0.5);
    this.rectangles = this.faces = 0;
    this.parts = DIRECTIONS.map((direction) => {
      const list = [];
      const ends = this.blocks.slices.map((slice) => addRectangles(list, this.blocks, slice, direction).length / 2);
      this.rectangles += list.length / 2;
      for (let at = 1; at < list.length; at += 2) this.faces += list[at];
      return { direction, starts: [0, ...ends], mesh: meshOf(list, this.blocks, direction) };
    });
    this.add(...this.parts.map(({ mesh }) => mesh));
  }

  /** Leaves out the cells before the cut, and the directions in which no face can be seen from the eye. */
  arrange(cut, eye) {
    const first = Math.floor(cut / this.scale.x);
    for (const { direction, starts, mesh } of this.parts) {
      const { axis, side } = direction;
      mesh.visible = (2 * side - 1) * eye.getComponent(axis) > -box[axis] / 2;
      // The lid holds all faces of the first slice that look back along x.
      mesh.geometry.setDrawRange(6 * starts[axis === 0 && side === 0 ? first + 1 : first], Infinity);
    }
    if (first === this.first) return;
    this.first = first;
    this.lid?.removeFromParent().geometry.dispose();
    const list = addRectangles([], this.blocks, this.blocks.slices[first], DIRECTIONS[0], true);
    this.add((this.lid = meshOf(list, this.blocks, DIRECTIONS[0])));
  }

  dispose() {
    for (const mesh of this.children) mesh.geometry.dispose();
  }
}

const surfaces = new Map();

/** The finest surface with no more rectangles than these. */
function surfaceWithin(rectangles) {
  for (let scale = 1; ; scale = Math.ceil(1.3 * scale)) {
    if (!surfaces.has(scale)) surfaces.set(scale, new Surface(scale));
    if (surfaces.get(scale).rectangles <= rectangles) return surfaces.get(scale);
  }
}

function showMaterial(label, isShown) {
  shown[label] = isShown;
  for (const surface of surfaces.values()) surface.dispose();
  surfaces.clear();
}
`;

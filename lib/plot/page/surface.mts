// Each of the six facings has a mesh of its own, in order of x, so that a cut only moves the start of what is
// drawn and adds a lid.

import * as THREE from 'three';
import { type Blocks, blocksOf, type Facing, type ParticleData, rectanglesOf } from './cells.mjs';
import { texture } from './texture.mjs';

type Faces = THREE.Mesh<THREE.BufferGeometry, THREE.MeshBasicMaterial>;
type PaintedFacing = Facing & { readonly paint: THREE.MeshBasicMaterial };

const outline = texture(32, 32, (pen) => {
  pen.fillStyle = '#d4d4d4';
  pen.fillRect(0, 0, 32, 32);
  pen.fillStyle = '#ffffff';
  pen.fillRect(2, 2, 28, 28);
});
outline.wrapS = THREE.RepeatWrapping;

const FACINGS = [0, 1, 2].flatMap((axis) =>
  ([-1, 1] as const).map((sign): PaintedFacing => ({
    axis,
    sign,
    along: axis === 1 ? 2 : 1,
    paint: new THREE.MeshBasicMaterial({ vertexColors: true, map: outline }),
  })),
);

/** Looks back along x, at the viewer of a cut. */
const LID_FACING = FACINGS[0];

/** Where a corner meets another rectangle's side, rounding opens a crack unless they overlap. */
const LAP = 0.015;

/** Faces of one facing are equally bright, so they need no lighting of their own. */
export function lightFrom(direction: THREE.Vector3): void {
  for (const { axis, sign, paint } of FACINGS)
    paint.color.setScalar(0.32 + 0.83 * Math.max(0, sign * direction.getComponent(axis)));
}

function meshOf(
  rectangles: readonly number[],
  blocks: Blocks,
  facing: PaintedFacing,
  tints: readonly number[][],
): Faces {
  const { axis, sign, along } = facing;
  const count = rectangles.length / 2;
  const across = 3 - axis - along;
  const [position, color, uv] = [12, 12, 8].map((each) => new Float32Array(each * count));
  const index = new Uint32Array(6 * count);
  const winding = (along === (axis + 1) % 3) === (sign === 1) ? [0, 1, 2, 1, 3, 2] : [0, 2, 1, 1, 2, 3];
  for (let face = 0; face < count; face++) {
    const at = rectangles[2 * face];
    const start = (n: number): number => (Math.floor(at / blocks.strides[n]) % blocks.sides[n]) - 1;
    const tint = tints[blocks.labels[at] - 1];
    for (let corner = 0; corner < 4; corner++) {
      const vertex = 4 * face + corner;
      const u = (corner & 1) * rectangles[2 * face + 1];
      const v = corner >> 1;
      position[3 * vertex + axis] = start(axis) + Math.max(0, sign);
      position[3 * vertex + along] = start(along) + u + (u ? LAP : -LAP);
      position[3 * vertex + across] = start(across) + v + (v ? LAP : -LAP);
      for (let n = 0; n < 3; n++) color[3 * vertex + n] = tint[n];
      uv[2 * vertex] = u;
      uv[2 * vertex + 1] = v;
    }
    for (let n = 0; n < 6; n++) index[6 * face + n] = 4 * face + winding[n];
  }
  const geometry = new THREE.BufferGeometry()
    .setIndex(new THREE.BufferAttribute(index, 1))
    .setAttribute('position', new THREE.BufferAttribute(position, 3))
    .setAttribute('color', new THREE.BufferAttribute(color, 3))
    .setAttribute('uv', new THREE.BufferAttribute(uv, 2));
  return Object.assign(new THREE.Mesh(geometry, facing.paint), { frustumCulled: false });
}

/** The open faces of a particle, in blocks of scale³ cells. */
export class Surface {
  readonly group = new THREE.Group();
  rectangles = 0;
  faces = 0;
  private readonly blocks: Blocks;
  private readonly tints: number[][];
  /** `starts` counts the rectangles before each slice. */
  private readonly parts: { facing: Facing; starts: number[]; mesh: Faces }[];
  private lid?: { slice: number; mesh: Faces };

  constructor(
    private readonly particle: ParticleData,
    hidden: ReadonlySet<number>,
    private readonly scale: number,
  ) {
    this.blocks = blocksOf(particle, hidden, scale);
    this.tints = particle.colours.map((colour) => new THREE.Color(colour).toArray());
    this.parts = FACINGS.map((facing) => {
      const slices = this.blocks.slices.map((_, slice) => rectanglesOf(this.blocks, slice, facing, 'open'));
      const starts = [0];
      slices.forEach((slice, i) => starts.push(starts[i] + slice.length / 2));
      const all = slices.flat();
      this.rectangles += all.length / 2;
      for (let at = 1; at < all.length; at += 2) this.faces += all[at];
      return { facing, starts, mesh: meshOf(all, this.blocks, facing, this.tints) };
    });
    this.group.scale.setScalar(scale);
    this.group.position.fromArray(particle.box).multiplyScalar(-0.5);
    this.group.add(...this.parts.map(({ mesh }) => mesh));
  }

  /** Leaves out the cells before the cut, and the facings of which no face can be seen from the eye. */
  arrange(cut: number, eye: THREE.Vector3): void {
    const slice = Math.floor(cut / this.scale);
    for (const { facing, starts, mesh } of this.parts) {
      mesh.visible = facing.sign * eye.getComponent(facing.axis) > -this.particle.box[facing.axis] / 2;
      mesh.geometry.setDrawRange(6 * starts[facing === LID_FACING ? slice + 1 : slice], Infinity);
    }
    if (slice === this.lid?.slice) return;
    this.lid?.mesh.removeFromParent().geometry.dispose();
    const rectangles = rectanglesOf(this.blocks, slice, LID_FACING, 'lid');
    this.lid = { slice, mesh: meshOf(rectangles, this.blocks, LID_FACING, this.tints) };
    this.group.add(this.lid.mesh);
  }

  dispose(): void {
    for (const { mesh } of this.parts) mesh.geometry.dispose();
    this.lid?.mesh.geometry.dispose();
  }
}

/** Ever coarser surfaces of one particle, each made when it is first wanted. */
export class Surfaces {
  private readonly byScale = new Map<number, Surface>();
  private readonly hidden = new Set<number>();

  constructor(private readonly particle: ParticleData) {}

  /** The finest with no more rectangles than these. */
  within(rectangles: number): Surface {
    for (let scale = 1; ; scale = Math.ceil(1.3 * scale)) {
      const surface = this.byScale.get(scale) ?? new Surface(this.particle, this.hidden, scale);
      this.byScale.set(scale, surface);
      if (surface.rectangles <= rectangles) return surface;
    }
  }

  show(label: number, isShown: boolean): void {
    if (isShown) this.hidden.delete(label);
    else this.hidden.add(label);
    for (const surface of this.byScale.values()) surface.dispose();
    this.byScale.clear();
  }
}

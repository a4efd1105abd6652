import { finite, integer, knownOptions, show } from '../checks';
import { InputError } from '../errors';
import { type EulerAngles, laboratoryFrame } from '../math/rotation';
import { type Vector3, combine, dot } from '../math/vector';
import { AXES, type Basis, type Body, materialsOf, sum } from './body';
import { equalVolumeRadius, length, optionalLength, perAxis } from './bounds';
import { withDoubts } from './doubts';
import { MOST_MATERIALS } from './lattice';
import { STRIDE } from './line';
import { BodyOutline } from './outline';
import { type Particle, checkParticle } from './particle';
import { bodySolid, solidParticle } from './solid';
import { union } from './union';

/** Options of `place`. They apply in this order: size, turn, move. */
export interface PlaceOptions {
  /** Multiplies all lengths. */
  readonly scale?: number;
  /** The equal-volume radius, in place of `scale`. */
  readonly radius?: number;
  /** Degrees, about the origin: Rz(α) Ry(β) Rz(γ), as for an orientation. */
  readonly turn?: EulerAngles;
  readonly move?: Vector3;
  /** Counted from 0: one material for the whole particle, or a new number for each of its own. */
  readonly material?: number | readonly number[];
}

/** Takes the point r to scale · rows r + shift. */
interface Motion {
  readonly scale: number;
  readonly rows: Basis;
  readonly shift: Vector3;
}

/** For each axis, the one that a rotation takes to it, or −1 if it is a mixture. */
const sourceAxes = (rows: Basis): Vector3 =>
  perAxis((axis) => rows[axis].findIndex((entry) => Math.abs(entry) === 1));

function moved(body: Body, motion: Motion): Body {
  const { scale, rows, shift } = motion;
  const { grains, grown, mirrors } = body;
  const turn = (vector: Vector3): Vector3 => perAxis((axis) => dot(rows[axis], vector));
  const turnBack = (vector: Vector3): Vector3 =>
    perAxis((axis) => sum(rows.map((row, at) => row[axis] * vector[at])));
  const carry = (point: Vector3): Vector3 => combine(scale, turn(point), 1, shift);
  const sources = sourceAxes(rows);
  return {
    volumes: body.volumes.map((volume) => volume * scale ** 3),
    palette: body.palette,
    area: body.area * scale ** 2,
    thickness: body.thickness * scale,
    hasEdges: body.hasEdges,
    isMadeOfBalls: body.isMadeOfBalls,
    mirrors: mirrors && sources.map((source) => source >= 0 && mirrors[source]),
    centre: body.centre && carry(body.centre),
    faces: body.faces?.map(({ normal, level, area }) => ({
      normal: turn(normal),
      level: level * scale + dot(turn(normal), shift),
      area: area * scale ** 2,
    })),
    grains:
      grains &&
      ((largest) =>
        grains(largest / scale).map(({ centre, radius }) => ({
          centre: carry(centre),
          radius: radius * scale,
        }))),
    grown: grown && ((distance) => moved(grown(distance / scale), motion)),
    reach: (direction) => scale * body.reach(turnBack(direction)) + dot(direction, shift),
    view(basis, margin) {
      const trace = body.view([turnBack(basis[0]), turnBack(basis[1]), turnBack(basis[2])], margin / scale);
      const [along, alongU, alongV] = basis.map((direction) => dot(direction, shift));
      return (u, v, line) => {
        trace((u - alongU) / scale, (v - alongV) / scale, line);
        for (let at = 0; at < line.end; at += STRIDE) line.data[at] = line.data[at] * scale + along;
      };
    },
  };
}

/** The body of a particle, and the factor that gives it the particle's size. */
function sizedBody(name: string, particle: Particle): () => { body: Body; scale: number } {
  const { outline, radius, description } = checkParticle(name, particle);
  if (outline instanceof BodyOutline) {
    return () => ({ body: outline.body(), scale: (radius ?? 1) / outline.ownRadius() });
  }
  throw new InputError(`The ${description} is only a lattice, and has no surface to place or join.`);
}

function threeNumbers(name: string, value: unknown): Vector3 {
  if (Array.isArray(value) && value.length === 3) return perAxis((axis) => finite(name, value[axis]));
  throw new InputError(`${name} must be three numbers; got ${show(value)}.`);
}

function rotation(turn: EulerAngles): Basis {
  const { x, y, z } = laboratoryFrame(threeNumbers('turn', turn));
  // Quarter turns must keep flat faces exactly along the axes.
  const exact = (row: Vector3): Vector3 =>
    perAxis((axis) =>
      Math.abs(row[axis] - Math.round(row[axis])) < 1e-15 ? Math.round(row[axis]) : row[axis],
    );
  return [exact(x), exact(y), exact(z)];
}

function renumbering(material: PlaceOptions['material'], count: number): number[] {
  const numbers = Array.isArray(material)
    ? material
    : Array.from({ length: count }, (_, own) => material ?? own);
  if (numbers.length === count)
    return numbers.map((number) => integer('material', number, 0, MOST_MATERIALS - 1));
  throw new InputError(
    `material must be one number, or one for each of ${count} materials; got ${show(material)}.`,
  );
}

const NO_SIZE = 'has no size. Give it one, as in place(particle, { radius: 0.1 }).';

/** A particle scaled, turned, moved or given other materials, to compute as it is or to `join` with others. */
export function place(particle: Particle, options: PlaceOptions): Particle {
  const source = sizedBody('particle', particle);
  knownOptions('place', options, ['scale', 'radius', 'turn', 'move', 'material']);
  if (options.scale !== undefined && options.radius !== undefined) {
    throw new InputError('Give scale or radius, not both: one fixes the other.');
  }
  const factor = length('scale', options.scale ?? 1);
  const radius = optionalLength('radius', options.radius ?? (particle.radius && particle.radius * factor));
  if (radius === undefined && (options.scale ?? options.move) !== undefined) {
    throw new InputError(`The ${particle.description} ${NO_SIZE}`);
  }
  const rows = rotation(options.turn ?? [0, 0, 0]);
  const shift = threeNumbers('move', options.move ?? [0, 0, 0]);
  const numbers = renumbering(options.material, particle.materialCount);
  const description = `${particle.description}${options.turn ? `, turned by ${options.turn.join(', ')}°` : ''}`;
  const placed = solidParticle({ description, radius, materialCount: Math.max(...numbers) + 1 }, () => {
    const { body, scale } = source();
    const palette = body.volumes.map((_, at) => perAxis((axis) => numbers[materialsOf(body, at + 1)[axis]]));
    const sources = sourceAxes(rows);
    // The axes that a turn mixes must share their material.
    const keepsAxes = (materials: Vector3): boolean =>
      new Set(materials.filter((_, axis) => !sources.includes(axis))).size <= 1;
    if (!palette.every(keepsAxes)) {
      throw new InputError(
        'A birefringent particle can be placed only with its material axes along x, y and z. Use an orientation to turn it further.',
      );
    }
    const mixed = [0, 1, 2].find((axis) => !sources.includes(axis)) ?? 0;
    const turned = palette.map((materials) =>
      perAxis((axis) => materials[sources[axis] < 0 ? mixed : sources[axis]]),
    );
    const motion = { scale: (scale * (radius ?? 1)) / (particle.radius ?? 1), rows, shift };
    return bodySolid(union([{ ...moved(body, motion), palette: turned }]));
  });
  return withDoubts(placed, particle.doubts);
}

/**
 * One particle made of several, each where it stands and with its own material numbers. Where two overlap, the
 * smaller decides the material; of equal ones, the later.
 */
export function join(
  particles: readonly Particle[],
  options: { readonly description?: string } = {},
): Particle {
  knownOptions('join', options, ['description']);
  if (!Array.isArray(particles) || particles.length === 0) {
    throw new InputError(`join takes a list of particles; got ${show(particles)}.`);
  }
  const members = particles.map((particle: Particle, at) => {
    const { body, scale } = sizedBody(`Particle ${at + 1}`, particle)();
    if (particle.radius === undefined)
      throw new InputError(`Particle ${at + 1}, the ${particle.description}, ${NO_SIZE}`);
    // Sizes that differ only by rounding count as equal.
    return {
      size: Number(particle.radius.toPrecision(12)),
      body: moved(body, { scale, rows: AXES, shift: [0, 0, 0] }),
    };
  });
  const body = union(members.sort((a, b) => b.size - a.size).map((member) => member.body));
  const identity = {
    description: options.description ?? `${particles.length} particles joined`,
    radius: equalVolumeRadius(sum(body.volumes)),
    materialCount: particles.reduce(
      (most: number, { materialCount }: Particle) => Math.max(most, materialCount),
      1,
    ),
  };
  const doubts = particles.flatMap((particle: Particle) => particle.doubts ?? []);
  return withDoubts(
    solidParticle(identity, () => bodySolid(body)),
    doubts,
  );
}

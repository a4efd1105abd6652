import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { positive } from '../checks';
import { FileError, InputError } from '../errors';
import { requireWritablePath, writeFileAtomic } from '../formats/atomic';
import { isSameFile, locate } from '../formats/locate';
import { readShape } from '../formats/shapes/read';
import { parseParticle } from '../formats/shapes/spec';
import type { ShapeFile } from '../formats/shapes/types';
import { OUTPUT_FORMATS, type WriteShapeOptions, outputFormat, writeShape } from '../formats/shapes/write';
import { type Bounds, equalVolumeRadius, perAxis } from '../geometry/bounds';
import { cluster, isCluster, ownRadius } from '../geometry/cluster';
import { isAnisotropic, materialCounts } from '../geometry/lattice';
import { isMesh } from '../geometry/mesh';
import { DEFAULT_RESOLUTION, type Lattice, type Particle } from '../geometry/particle';
import { formatComplex } from '../math/complex';
import { significant } from '../math/numbers';
import { addExamples } from './common/options';
import { type OutputFlags, addOutputOptions, printResults } from './common/output';
import { addShapeHelp } from './common/shapes';
import type { Row } from './common/tables';
import { asNumber } from './common/values';
import { viewPath } from './common/view';

interface Flags extends OutputFlags {
  readonly resolution?: number;
  readonly radius?: number;
  readonly out?: string;
  readonly view?: string;
  readonly format?: WriteShapeOptions['format'];
}

/** What was understood. Lengths are in µm, except `bounds` and a mesh's `volume`, which are as in the file. */
interface Facts {
  readonly description: string;
  readonly dipoles: number;
  readonly box: readonly number[];
  /** The relative sides of cells that are not cubes. */
  readonly cell?: readonly number[];
  readonly materials: number[];
  readonly materialLabels?: ShapeFile['materialLabels'];
  readonly bounds?: Bounds;
  readonly warnings: readonly string[];
}

/** The measures of a cluster or a mesh. Those of a cluster follow `radius`, and without one are in monomer radii. */
function ownFacts(particle: Particle, radius?: number): Row {
  if (isMesh(particle))
    return { triangles: particle.triangles, vertices: particle.vertices, volume: particle.volume };
  if (!isCluster(particle)) return {};
  const { radii, monomers, monomerRadius, gyrationRadius } = particle;
  const scale = radius === undefined ? 1 : radius / ownRadius(particle);
  return {
    spheres: radii.length,
    monomers,
    monomerRadius: scale * monomerRadius,
    gyrationRadius: scale * gyrationRadius,
  };
}

function describe(particle: Particle & Partial<ShapeFile>, lattice: Lattice, flags: Flags): Facts {
  const { description, format, origin, materialLabels } = particle;
  const radius = flags.radius === undefined ? particle.radius : positive('--radius', flags.radius);
  const indices = origin && { min: origin, max: perAxis((axis) => origin[axis] + lattice.box[axis] - 1) };
  const facts = {
    description,
    format,
    dipoles: lattice.count,
    box: lattice.box,
    cell: particle.cuboids?.sides,
    materials: materialCounts(lattice),
    materialLabels,
    anisotropic: isAnisotropic(lattice) || undefined,
    radius,
    spacing: radius && radius / equalVolumeRadius(lattice.count),
    ...ownFacts(particle, radius),
    bounds: isCluster(particle) || isMesh(particle) ? particle.bounds : indices,
    warnings: particle.size(flags.resolution ?? DEFAULT_RESOLUTION).warnings ?? [],
  };
  return facts;
}

function summary(facts: Facts): Row {
  const { box, cell, materials, materialLabels, bounds } = facts;
  const corner = (point: readonly number[]): string =>
    `(${point.map((value) => significant(value, 6)).join(', ')})`;
  return {
    ...(facts as object),
    box: box.join(' × '),
    cell: cell?.join(' : '),
    materials: materials.map((count, material) => `${material + 1}: ${count}`).join(', '),
    materialLabels: materialLabels
      ?.map(
        (label, material) => `${material + 1}: ${typeof label === 'string' ? label : formatComplex(label)}`,
      )
      .join(', '),
    bounds: bounds && `${corner(bounds.min)} to ${corner(bounds.max)}`,
    warnings: undefined,
  };
}

/** A list of spheres is the one output that holds lengths. */
function resized(particle: Particle, radius?: number): Particle {
  if (radius === undefined || !isCluster(particle)) return particle;
  const { centres, radii, materials } = particle;
  return cluster({ centres, radii, materials, radius });
}

/** Every stretch of a shape's text that could name a file, such as the core in `coated:0.3,of=core.obj`. */
function namedFiles(shape: string): string[] {
  const cuts = [...shape.matchAll(/[=:,]/g)].map(({ index }) => index);
  const [starts, ends] = [
    [0, ...cuts.map((cut) => cut + 1)],
    [...cuts, shape.length],
  ];
  const stretches = starts.flatMap((start) =>
    ends.filter((end) => end > start).map((end) => shape.slice(start, end)),
  );
  return stretches.flatMap((text) => [text, text.trim()]).map((text) => locate(text, {}));
}

function isShapeOrEmpty(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  try {
    return !stats?.isFile() || stats.size === 0 || readShape(path) !== undefined;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Fails now, and not once the shape is drawn. */
function checkOutputs(shape: string, { out, view }: Flags): void {
  for (const target of [out, view].filter((path) => path !== undefined)) {
    if (namedFiles(shape).some((input) => isSameFile(input, target))) {
      throw new InputError(
        `${target} is the file being read, and would be overwritten. Choose another name.`,
      );
    }
    requireWritablePath(target);
  }
  if (view !== undefined) viewPath(view);
  if (out !== undefined && view !== undefined && (resolve(out) === resolve(view) || isSameFile(out, view)))
    throw new InputError(`--out and --view both name ${out}. Give each a file of its own.`);
  if (out !== undefined && !isShapeOrEmpty(out))
    throw new FileError(out, 'exists and is not a shape, so it is left alone. Choose another --out.');
}

async function run(shape: string, flags: Flags): Promise<void> {
  const format = flags.out === undefined ? undefined : outputFormat(flags.out, flags.format);
  checkOutputs(shape, flags);
  const particle = parseParticle(shape);
  const resolution = positive('--resolution', flags.resolution ?? DEFAULT_RESOLUTION);
  const radius = flags.radius === undefined ? undefined : positive('--radius', flags.radius);
  let lattice: Lattice | undefined;
  const drawn = {
    description: particle.description,
    materialCount: particle.materialCount,
    targetAxes: (particle as Partial<ShapeFile>).targetAxes,
    size: () => lattice ?? particle.size(resolution),
    lattice: () => (lattice ??= particle.lattice(resolution)),
  };
  // The viewer refuses by the size alone, so it goes first.
  const page =
    flags.view === undefined
      ? ''
      : (await import('../plot/viewer.js')).viewParticle(particle, { resolution, radius });
  const facts = describe(
    particle,
    particle.cuboids?.unstretched.lattice(resolution) ?? drawn.lattice(),
    flags,
  );
  if (flags.out !== undefined)
    writeShape(flags.out, format === 'spheres' ? resized(particle, flags.radius) : drawn, { format });
  if (flags.view !== undefined) writeFileAtomic(flags.view, page);
  await printResults(flags, [facts], { summary });
}

export function register(program: Command): void {
  const command = program
    .command('shape')
    .description('Describe, convert or view a particle')
    .argument('<shape>', 'a file or a named shape')
    .option(
      '--resolution <cells>',
      `cells per equal-volume radius, unless the shape is a lattice (default: ${DEFAULT_RESOLUTION})`,
      asNumber('--resolution'),
    )
    .option('--radius <µm>', 'equal-volume radius at which to report and write lengths', asNumber('--radius'))
    .option('--out <file>', 'write the shape: .geom is ADDA, .dat is DDSCAT, .pos is a list of spheres')
    .addOption(
      new Option('--format <name>', 'the format of --out, whatever its name').choices(OUTPUT_FORMATS),
    )
    .option('--view <file.html>', 'write a page on which the particle turns in 3D; it works offline')
    .action(run);
  addExamples(
    addShapeHelp(addOutputOptions(command)),
    'shape shape.dat',
    'shape grain.stl --resolution 24 --out grain.geom',
    'shape aggregate:100,1.8,1.3 --view soot.html',
  );
}

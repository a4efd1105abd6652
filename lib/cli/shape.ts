import { type Command, Option } from 'commander';
import { positive } from '../checks';
import { InputError } from '../errors';
import { writeFileAtomic } from '../formats/atomic';
import { isSameFile } from '../formats/locate';
import { parseParticle } from '../formats/shapes/spec';
import type { ShapeFile } from '../formats/shapes/types';
import { OUTPUT_FORMATS, type WriteShapeOptions, outputFormat, writeShape } from '../formats/shapes/write';
import { type Bounds, equalVolumeRadius, perAxis } from '../geometry/bounds';
import { cluster, isCluster, ownRadius } from '../geometry/cluster';
import { fixedParticle, isAnisotropic, materialCounts } from '../geometry/lattice';
import { isMesh } from '../geometry/mesh';
import { DEFAULT_RESOLUTION, type Lattice, type Particle } from '../geometry/particle';
import { formatComplex } from '../math/complex';
import { significant } from '../math/numbers';
import { addExamples } from './common/options';
import { type OutputFlags, addOutputOptions, printResults } from './common/output';
import { addShapeHelp } from './common/shapes';
import type { Row } from './common/tables';
import { asNumber } from './common/values';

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
  const { box, materials, materialLabels, bounds } = facts;
  const corner = (point: readonly number[]): string =>
    `(${point.map((value) => significant(value, 6)).join(', ')})`;
  return {
    ...(facts as object),
    box: box.join(' × '),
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

async function run(shape: string, flags: Flags): Promise<void> {
  const format = flags.out === undefined ? undefined : outputFormat(flags.out, flags.format);
  for (const target of [flags.out, flags.view]) {
    if (target !== undefined && isSameFile(shape, target)) {
      throw new InputError(
        `${target} is the file being read, and would be overwritten. Choose another name.`,
      );
    }
  }
  if (flags.view !== undefined && !/\.html?$/i.test(flags.view)) {
    throw new InputError(`${flags.view}: the view is a web page, so end its name in .html.`);
  }
  const particle = parseParticle(shape);
  const lattice = particle.lattice(positive('--resolution', flags.resolution ?? DEFAULT_RESOLUTION));
  const facts = describe(particle, lattice, flags);
  const drawn = fixedParticle(lattice, particle.description);
  if (flags.out !== undefined)
    writeShape(flags.out, format === 'spheres' ? resized(particle, flags.radius) : drawn, { format });
  if (flags.view !== undefined) {
    const { viewParticle } = await import('../plot/viewer.js');
    writeFileAtomic(flags.view, viewParticle(drawn));
  }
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

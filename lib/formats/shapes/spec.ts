import { knownOptions, positive, show } from '../../checks';
import { FileError, InputError } from '../../errors';
import { fractalAggregate } from '../../geometry/aggregate';
import { optionalLength } from '../../geometry/bounds';
import { coated } from '../../geometry/coated';
import { gre } from '../../geometry/gre';
import type { Particle } from '../../geometry/particle';
import { box, coatedSphere, cylinder, ellipsoid, sphere } from '../../geometry/primitives';
import type { Vector3 } from '../../math/vector';
import { type LocateOptions, isFile, locate } from '../locate';
import { type Signature, type Values, parseParameters } from './parameters';
import { readShape } from './read';

interface NamedShape extends Signature {
  /** Undefined if the values do not define one particle. */
  build(values: Values): Particle | undefined;
}

const RADIUS = 'radius r rv req aeff';

/** A shape given by ratios has no size but the stated one. */
const sized = (particle: Particle, radius?: number): Particle => ({
  ...particle,
  radius: optionalLength('radius', radius),
});

/** Three lengths, or ADDA's two ratios y/x and z/x. */
function threeAxes({ x, y, z, radius }: Values, make: (lengths: Vector3) => Particle): Particle | undefined {
  if (y === undefined || z === undefined) return undefined;
  const particle = make([x ?? 1, y, z]);
  return x === undefined || radius !== undefined ? sized(particle, radius) : particle;
}

const axisPositions = (count: number): string[] => (count === 2 ? ['y', 'z'] : ['x', 'y', 'z']);

const SHAPES: Record<string, NamedShape> = {
  sphere: {
    usage: 'sphere[:radius]',
    names: [RADIUS, 'diameter d'],
    positions: () => ['radius'],
    build({ radius, diameter }) {
      if (diameter === undefined) return sphere({ radius });
      return radius === undefined ? sphere({ radius: positive('diameter', diameter) / 2 }) : undefined;
    },
  },
  ellipsoid: {
    usage: 'ellipsoid:x,y,z (semi-axes) or ellipsoid:y/x,z/x',
    names: ['x a', 'y b y/x', 'z c z/x', 'bc', 'ab', RADIUS],
    positions: axisPositions,
    build({ bc, ab, ...values }) {
      if (bc === undefined && ab === undefined)
        return threeAxes(values, (semiAxes) => ellipsoid({ semiAxes }));
      if ((values.x ?? values.y ?? values.z) !== undefined) return undefined;
      const b = positive('bc', bc ?? 1);
      return sized(ellipsoid({ semiAxes: [positive('ab', ab ?? 1) * b, b, 1] }), values.radius);
    },
  },
  spheroid: {
    usage: 'spheroid:aspect (the z axis over the others)',
    names: ['aspect ratio aspectRatio', RADIUS],
    positions: () => ['aspect'],
    build: ({ aspect, radius }) => sized(ellipsoid({ semiAxes: [1, 1, positive('aspect', aspect)] }), radius),
  },
  box: {
    usage: 'box:x,y,z (sides) or box:y/x,z/x',
    names: ['x a length', 'y b width y/x', 'z c height z/x', RADIUS],
    positions: axisPositions,
    build(values) {
      const isCube = (values.x ?? values.y ?? values.z) === undefined;
      return threeAxes(isCube ? { ...values, y: 1, z: 1 } : values, (sides) => box({ sides }));
    },
  },
  cube: {
    usage: 'cube[:side]',
    names: ['side a size edge', RADIUS],
    positions: () => ['side'],
    build: ({ side, radius }) =>
      threeAxes({ x: side, y: side ?? 1, z: side ?? 1, radius }, (sides) => box({ sides })),
  },
  cylinder: {
    usage: 'cylinder:diameter,height or cylinder:aspect (height over diameter)',
    names: ['diameter d', 'height h length l', 'aspect ratio aspectRatio h/d', 'radius r'],
    positions: (count) => (count === 1 ? ['aspect'] : ['diameter', 'height']),
    build({ diameter, height, aspect, radius }) {
      if (radius !== undefined && diameter !== undefined) return undefined;
      // A cylinder's radius is that of its cross section.
      const across = radius === undefined ? diameter : 2 * positive('radius', radius);
      if (aspect === undefined) {
        return across === undefined || height === undefined
          ? undefined
          : cylinder({ diameter: across, height });
      }
      if ((across ?? height) !== undefined) return undefined;
      return sized(cylinder({ diameter: 1, height: positive('aspect', aspect) }));
    },
  },
  gre: {
    usage: 'gre:bc,ab,beta,seed',
    names: ['bc bcRatio b/c', 'ab abRatio a/b', 'beta β greBeta', 'seed', RADIUS],
    positions: () => ['bc', 'ab', 'beta', 'seed'],
    build: gre,
  },
  coated: {
    usage: 'coated:ratio (core over outer radius) or coated:fraction=F,of=SHAPE (the core by volume)',
    names: ['ratio coreRatio', 'coreRadius core inner', 'fraction coreFraction f', `${RADIUS} outer`],
    positions: () => ['ratio'],
    build({ ratio, coreRadius, fraction, radius }) {
      if ([ratio, coreRadius, fraction].filter((value) => value !== undefined).length !== 1) return undefined;
      const outer = radius ?? 1;
      const core = coreRadius ?? outer * (ratio ?? Math.cbrt(positive('fraction', fraction)));
      return sized(coatedSphere({ radius: outer, coreRadius: core }), radius);
    },
  },
  aggregate: {
    usage: 'aggregate:N,Df,k0,seed[,a=monomer radius]',
    names: [
      'monomers N Np',
      'fractalDimension Df D dimension',
      'prefactor k0 kf k',
      'seed',
      'monomerRadius a r0 rm',
      RADIUS,
    ],
    positions: () => ['monomers', 'fractalDimension', 'prefactor', 'seed'],
    build({ monomers, ...values }) {
      if (monomers === undefined) return undefined;
      const particle = fractalAggregate({ monomers, ...values });
      return (values.monomerRadius ?? values.radius) === undefined ? sized(particle) : particle;
    },
  },
};

const SYNONYMS = new Map([
  ['fractal', 'aggregate'],
  ['coatedsphere', 'coated'],
  ['coated-sphere', 'coated'],
]);

/** How each named shape is written. */
export const SHAPE_USAGES = Object.values(SHAPES).map(({ usage }) => usage);

const MOST_COATS = 8;

function coatedShape(parameters: string, core: string, options: LocateOptions): Particle {
  if (core.split(/\bof\s*=/i).length > MOST_COATS)
    throw new InputError(`A shape can have at most ${MOST_COATS} coats.`);
  const { fraction, radius } = parseParameters(parameters, {
    usage: SHAPES.coated.usage,
    names: ['fraction coreFraction f', RADIUS],
    positions: () => ['fraction'],
  });
  return coated({ core: parseParticle(core, options), coreFraction: positive('fraction', fraction), radius });
}

/**
 * A particle from text: the path of a shape file, or a named shape such as `sphere`, `ellipsoid:1,2,3` or
 * `gre:bc=3,beta=0.2,seed=1`. To read a file that has a shape's name, write `./sphere`.
 */
export function parseParticle(text: string, options: LocateOptions = {}): Particle {
  knownOptions('parseParticle', options, ['directory']);
  if (typeof text !== 'string' || text.trim() === '') {
    throw new InputError(`A shape is a file or a name such as sphere, got ${show(text)}.`);
  }
  const [, word = '', parameters = ''] = /^([a-z-]+)(?::(.*))?$/is.exec(text.trim()) ?? [];
  const name = SYNONYMS.get(word.toLowerCase()) ?? word.toLowerCase();
  if (!Object.hasOwn(SHAPES, name)) {
    const path = locate(text, options);
    if (word === '' || isFile(path)) return readShape(path);
    throw new FileError(text, `neither a file nor one of the shapes ${Object.keys(SHAPES).join(', ')}.`);
  }
  const core = name === 'coated' ? /(?:^|,)\s?of\s?=/i.exec(parameters) : null;
  if (core)
    return coatedShape(
      parameters.slice(0, core.index),
      parameters.slice(core.index + core[0].length),
      options,
    );
  const shape = SHAPES[name];
  const particle = shape.build(parseParameters(parameters, shape));
  if (particle) return particle;
  throw new InputError(`${show(text)} does not define one ${name}. Write ${shape.usage}.`);
}

import { knownOptions, positive, show } from '../../checks';
import { FileError, InputError } from '../../errors';
import { fractalAggregate } from '../../geometry/aggregate';
import { coated } from '../../geometry/coated';
import { gre } from '../../geometry/gre';
import type { Particle } from '../../geometry/particle';
import { place } from '../../geometry/place';
import { box, coatedSphere, cylinder, ellipsoid, sphere } from '../../geometry/primitives';
import { type LocateOptions, isFile, locate } from '../locate';
import {
  ASPECT,
  type NamedShape,
  RADIUS,
  axisLengths,
  given,
  orEqualAxes,
  roundShape,
  sized,
  threeAxes,
} from './named';
import { parseParameters, simplified } from './parameters';
import { readShape } from './read';
import { SURFACE_SHAPES } from './surface-shapes';

const axisPositions = (count: number): string[] => (count === 2 ? ['y', 'z'] : ['x', 'y', 'z']);

const SHAPES: Record<string, NamedShape> = {
  sphere: {
    usage: 'sphere[:radius]',
    names: [RADIUS, 'diameter d'],
    lengths: () => ['radius', 'diameter'],
    positions: () => ['radius'],
    build({ radius, diameter }) {
      if (diameter === undefined) return sphere({ radius });
      return radius === undefined ? sphere({ radius: positive('diameter', diameter) / 2 }) : undefined;
    },
  },
  ellipsoid: {
    usage: 'ellipsoid:x,y,z (semi-axes) or ellipsoid:y/x,z/x',
    names: ['x a', 'y b y/x', 'z c z/x', 'bc', 'ab', RADIUS],
    lengths: axisLengths,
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
    names: [ASPECT, RADIUS],
    positions: () => ['aspect'],
    build: ({ aspect, radius }) => sized(ellipsoid({ semiAxes: [1, 1, positive('aspect', aspect)] }), radius),
  },
  box: {
    usage: 'box:x,y,z (sides) or box:y/x,z/x',
    names: ['x a length', 'y b width y/x', 'z c height z/x', RADIUS],
    lengths: axisLengths,
    positions: axisPositions,
    build: (values) => threeAxes(orEqualAxes(values), (sides) => box({ sides })),
  },
  cube: {
    usage: 'cube[:side]',
    names: ['side a size edge', RADIUS],
    lengths: () => ['side', 'radius'],
    positions: () => ['side'],
    build: ({ side, radius }) =>
      threeAxes({ x: side, y: side ?? 1, z: side ?? 1, radius }, (sides) => box({ sides })),
  },
  cylinder: roundShape('cylinder', 'height', (diameter, height) => cylinder({ diameter, height })),
  ...SURFACE_SHAPES,
  gre: {
    usage: 'gre:bc,ab,beta,seed',
    names: ['bc bcRatio b/c', 'ab abRatio a/b', 'beta β greBeta', 'seed', RADIUS],
    positions: () => ['bc', 'ab', 'beta', 'seed'],
    build: gre,
  },
  coated: {
    usage: 'coated:ratio (core over outer radius) or coated:fraction=F,of=SHAPE (the core by volume)',
    names: ['ratio coreRatio', 'coreRadius core inner', 'fraction coreFraction f', `${RADIUS} outer`],
    lengths: () => ['coreRadius', 'radius'],
    positions: () => ['ratio'],
    build({ ratio, coreRadius, fraction, radius }) {
      if (given(ratio, coreRadius, fraction) !== 1) return undefined;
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
    lengths: () => ['monomerRadius', 'radius'],
    positions: () => ['monomers', 'fractalDimension', 'prefactor', 'seed'],
    build({ monomers, ...values }) {
      if (monomers === undefined) return undefined;
      const particle = fractalAggregate({ monomers, ...values });
      return (values.monomerRadius ?? values.radius) === undefined ? sized(particle) : particle;
    },
  },
  turned: {
    usage: 'turned:alpha,beta,gamma,of=SHAPE (Euler angles; 0,90,0 lays z along x)',
    names: ['alpha', 'beta', 'gamma'],
    positions: () => ['alpha', 'beta', 'gamma'],
    // Without `of` there is nothing to turn.
    build: () => undefined,
  },
};

const SYNONYMS: Partial<Record<string, string>> = {
  aggregate: 'fractal',
  coated: 'coated-sphere',
  capsule: 'nanorod spherocylinder',
  'hexagonal-prism': 'hexagon hexprism',
  'triangular-prism': 'triangle triprism',
  'rounded-box': 'rounded-cube',
  torus: 'ring',
  dimer: 'two-spheres bisphere',
};

const NAMES = new Map(
  Object.keys(SHAPES).flatMap((name) =>
    [name, ...(SYNONYMS[name]?.split(' ') ?? [])].map((word) => [simplified(word), name]),
  ),
);

/** The release read files of any other name, so these names alone win over a file. */
const RESERVED = /^(sphere|ellipsoid|spheroid|box|cube|cylinder|gre|coated(-?sphere)?|aggregate|fractal)$/i;

/** How each named shape is written. */
export const SHAPE_USAGES = Object.values(SHAPES).map(({ usage }) => usage);

const MOST_WRAPPERS = 8;

function coatedShape(parameters: string, core: Particle): Particle {
  const { fraction, radius } = parseParameters(parameters, {
    usage: SHAPES.coated.usage,
    names: ['fraction coreFraction f', RADIUS],
    positions: () => ['fraction'],
  });
  return coated({ core, coreFraction: positive('fraction', fraction), radius });
}

function turnedShape(parameters: string, particle: Particle): Particle {
  const { alpha, beta, gamma } = parseParameters(parameters, SHAPES.turned);
  // One bare angle would be α, which leaves a rod upright, and is seldom what was meant.
  if (!parameters.includes('=') && gamma === undefined)
    throw new InputError(`A turn takes three angles, or named ones. Write ${SHAPES.turned.usage}.`);
  return place(particle, { turn: [alpha ?? 0, beta ?? 0, gamma ?? 0] });
}

/** The shapes that are made from another, which follows `of=`. */
const WRAPPERS: Partial<Record<string, typeof coatedShape>> = { coated: coatedShape, turned: turnedShape };

/**
 * A particle from text: the path of a shape file, or a named shape such as `sphere`, `ellipsoid:1,2,3` or
 * `gre:bc=3,beta=0.2,seed=1`. A length may have a unit, as in `capsule:20nm,60nm`. To read a file that has a
 * shape's name, write `./sphere`.
 */
export function parseParticle(text: string, options: LocateOptions = {}): Particle {
  knownOptions('parseParticle', options, ['directory']);
  if (typeof text !== 'string' || text.trim() === '') {
    throw new InputError(`A shape is a file or a name such as sphere, got ${show(text)}.`);
  }
  const [, word = '', parameters = ''] = /^([a-z_-]+)(?::(.*))?$/is.exec(text.trim()) ?? [];
  if (!RESERVED.test(word)) {
    const path = locate(text, options);
    if (word === '' || isFile(path)) return readShape(path);
  }
  const name = NAMES.get(simplified(word));
  if (name === undefined) {
    throw new FileError(text, `neither a file nor one of the shapes ${Object.keys(SHAPES).join(', ')}.`);
  }
  const [wrap, mark] = [WRAPPERS[name], /(?:^|,)\s?of\s?=/i.exec(parameters)];
  if (wrap && mark) {
    const inner = parameters.slice(mark.index + mark[0].length);
    if (inner.split(/\bof\s*=/i).length > MOST_WRAPPERS)
      throw new InputError(`A shape can have at most ${MOST_WRAPPERS} coats and turns.`);
    return wrap(parameters.slice(0, mark.index), parseParticle(inner, options));
  }
  const shape = SHAPES[name];
  const particle = shape.build(parseParameters(parameters, shape));
  if (particle) return particle;
  throw new InputError(`${show(text)} does not define one ${name}. Write ${shape.usage}.`);
}

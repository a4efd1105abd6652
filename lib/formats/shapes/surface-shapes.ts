// The text forms of the shapes in geometry/shapes.ts.
import { integer, positive } from '../../checks';
import { capsule, cone, dimer, prism, roundedBox, superellipsoid, torus } from '../../geometry/shapes';
import {
  ASPECT,
  type NamedShape,
  RADIUS,
  acrossAndAlong,
  axisLengths,
  given,
  orEqualAxes,
  roundShape,
  sized,
  threeAxes,
} from './named';

/** A prism's diameter is that of the circle through its corners. */
function namedPrism(usage: string, fixed?: number): NamedShape {
  const first = fixed ? [] : ['corners'];
  return {
    usage,
    names: [
      'side a edge',
      'diameter d',
      'height h length l',
      ASPECT,
      RADIUS,
      ...(fixed ? [] : ['corners n sides']),
    ],
    lengths: () => ['side', 'diameter', 'height', 'radius'],
    positions: (count) => [...first, ...(count === first.length + 1 ? ['aspect'] : ['side', 'height'])],
    build({ corners = fixed, side, radius, ...values }) {
      if (corners === undefined || given(side, values.diameter) > 1) return undefined;
      const chord = Math.sin(Math.PI / integer('corners', corners, 3, 100));
      const diameter = side === undefined ? values.diameter : positive('side', side) / chord;
      const particle = acrossAndAlong({ ...values, diameter }, (across, height) =>
        prism({ corners, side: side ?? positive('diameter', across) * chord, height }),
      );
      return particle && radius !== undefined ? sized(particle, radius) : particle;
    },
  };
}

export const SURFACE_SHAPES: Record<string, NamedShape> = {
  capsule: roundShape('capsule', 'length', (diameter, length) => capsule({ diameter, length })),
  cone: roundShape('cone', 'height', (diameter, height) => cone({ diameter, height })),
  'hexagonal-prism': namedPrism(
    'hexagonal-prism:side,height or hexagonal-prism:aspect (height over twice the side)',
    6,
  ),
  'triangular-prism': namedPrism('triangular-prism:side,height', 3),
  prism: namedPrism('prism:corners,side,height'),
  'rounded-box': {
    usage:
      'rounded-box:x,y,z,edge (sides and edge radius), rounded-box:side,edge or rounded-box:ratio (edge over side)',
    names: [
      'x a length',
      'y b width',
      'z c height',
      'side size',
      'edgeRadius edge rounding cornerRadius corner fillet',
      'ratio',
      RADIUS,
    ],
    lengths: () => ['x', 'y', 'z', 'side', 'edgeRadius', 'radius'],
    positions: (count, named) =>
      count > 2
        ? ['x', 'y', 'z', 'edgeRadius']
        : count === 1 && named.every((name) => name === 'radius')
          ? ['ratio']
          : ['side', 'edgeRadius'],
    build({ x, y, z, side, edgeRadius, ratio, radius }) {
      const axes = given(x, y, z);
      if (given(edgeRadius, ratio) !== 1 || (axes > 0 && (axes < 3 || side !== undefined))) return undefined;
      if ((x ?? side ?? ratio) === undefined) return undefined;
      return threeAxes({ x: x ?? side, y: y ?? side ?? 1, z: z ?? side ?? 1, radius }, (sides) =>
        roundedBox({ sides, edgeRadius: edgeRadius ?? positive('ratio', ratio) * Math.min(...sides) }),
      );
    },
  },
  torus: {
    usage: 'torus:ring,tube (their radii) or torus:ratio (tube over ring)',
    names: [
      'ringRadius ring major majorRadius',
      'tubeRadius tube minor minorRadius',
      'ratio',
      'radius rv req aeff',
    ],
    lengths: () => ['ringRadius', 'tubeRadius', 'radius'],
    positions: (count) => (count === 1 ? ['ratio'] : ['ringRadius', 'tubeRadius']),
    build({ ringRadius, tubeRadius, ratio, radius }) {
      if (given(ringRadius, tubeRadius) !== (ratio === undefined ? 2 : 0)) return undefined;
      const particle = torus({
        ringRadius: ringRadius ?? 1,
        tubeRadius: tubeRadius ?? positive('ratio', ratio),
      });
      return given(ratio, radius) > 0 ? sized(particle, radius) : particle;
    },
  },
  dimer: {
    usage: 'dimer:radius,gap[,second radius] (of each sphere) or dimer:ratio (gap over radius)',
    names: ['radius r a monomerRadius r1', 'diameter d', 'gap g', 'secondRadius r2 b', 'ratio'],
    lengths: () => ['radius', 'diameter', 'gap', 'secondRadius'],
    positions: (count, named) =>
      count === 1 && named.length === 0 ? ['ratio'] : ['radius', 'gap', 'secondRadius'],
    build({ radius, diameter, gap, secondRadius, ratio }) {
      if (given(radius, diameter) > 1 || given(gap, ratio) > 1) return undefined;
      const own = diameter === undefined ? radius : positive('diameter', diameter) / 2;
      if (own !== undefined)
        return dimer({ monomerRadius: own, secondRadius, gap: gap ?? (ratio ?? 0) * own });
      return gap || secondRadius !== undefined ? undefined : sized(dimer({ monomerRadius: 1, gap: ratio }));
    },
  },
  superellipsoid: {
    usage: 'superellipsoid:x,y,z,p[,q] (semi-axes and exponents) or superellipsoid:p[,q]',
    names: ['x a', 'y b y/x', 'z c z/x', 'exponent p', 'polarExponent q', RADIUS],
    lengths: axisLengths,
    positions: (count) => [...(count > 2 ? ['x', 'y', 'z'] : []), 'exponent', 'polarExponent'],
    build({ exponent, polarExponent, ...values }) {
      if (exponent === undefined) return undefined;
      return threeAxes(orEqualAxes(values), (semiAxes) =>
        superellipsoid({ semiAxes, exponent, polarExponent }),
      );
    },
  },
};

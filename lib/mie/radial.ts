import { add, type Complex, complex, div, entry, mul, ONE, scale, setEntry, ZERO } from '../math/complex';
import { outgoingShare, slopeOf } from '../math/special/layers';
import { type BesselRatios, besselRatios, growth } from '../math/special/ratios';
import { besselSequences } from '../math/special/sequences';
import { layerFaces, type RelativeLayer, slopesBeyond, upperIndex } from './coefficients';

/** One kind of wave in a region. It is measured on the face from which it dies away, so nothing overflows. */
interface Part {
  readonly wave: 'regular' | 'outgoing';
  readonly face: BesselRatios;
  /** Of the electric and of the magnetic multipoles, by order. */
  readonly values: readonly Complex[][];
}

/** A layer or the host. A conductor has no parts, and the host only the scattered one. */
export interface Region {
  readonly outerSize: number;
  readonly index: Complex;
  readonly parts: readonly Part[];
}

/** Fields converge as j_n(x) does, and cross sections as its square, so fields need more terms. */
const fieldOrder = (x: number): number => Math.ceil(x + 12 * Math.cbrt(x) + 6);

/** The waves that a plane wave sets up in each layer, from the centre outward, and last in the host. */
export function regionsOf(layers: readonly RelativeLayer[]): Region[] {
  const x = layers[layers.length - 1].sizeParameter;
  const order = fieldOrder(x);
  const faces = layerFaces(layers, order);
  const ratios = (index: Complex, size: number): BesselRatios =>
    besselRatios('spherical', order, scale(index, size));
  const table = (value: (kind: number, n: number) => Complex): Complex[][] =>
    [0, 1].map((kind) => Array.from({ length: order + 1 }, (_, n) => (n > 0 ? value(kind, n) : ZERO)));

  const host = ratios(ONE, x);
  const incident = besselSequences('spherical', order, complex(x)).regular;
  const slopes = faces[layers.length - 1].map((face) => slopesBeyond(face, ONE));
  const scattered = table((kind, n) =>
    mul(entry(incident, n), outgoingShare(entry(slopes[kind], n), host, n)),
  );
  const regions: Region[] = [
    { outerSize: Infinity, index: ONE, parts: [{ wave: 'outgoing', face: host, values: scattered }] },
  ];

  // What is continuous: f of a magnetic multipole, and index·f of an electric one.
  let continuous = table((kind, n) => add(entry(incident, n), scattered[kind][n]));
  for (let depth = layers.length - 1; depth >= 0; depth--) {
    const { sizeParameter: outerSize, index: given } = layers[depth];
    if (given === 'pec') return [{ outerSize, index: ONE, parts: [] }, ...regions];
    const index = upperIndex(given);
    const weights = [index, ONE];
    const outer = ratios(index, outerSize);
    const whole = table((kind, n) => div(continuous[kind][n], weights[kind]));
    const innerSlopes = faces[depth].flatMap((face) => (face.innerSlopes ? [face.innerSlopes] : []));
    if (innerSlopes.length === 0) {
      return [{ outerSize, index, parts: [{ wave: 'regular', face: outer, values: whole }] }, ...regions];
    }
    const inner = ratios(index, layers[depth - 1].sizeParameter);
    const [inward, outward] = [growth('regular', outer, inner), growth('outgoing', inner, outer)];
    // The outgoing wave on the inner face, over the regular one on the outer face.
    const share = table((kind, n) =>
      mul(outgoingShare(entry(innerSlopes[kind], n), inner, n), entry(inward, n)),
    );
    const regular = table((kind, n) => div(whole[kind][n], add(ONE, mul(share[kind][n], entry(outward, n)))));
    const outgoing = table((kind, n) => mul(regular[kind][n], share[kind][n]));
    continuous = table((kind, n) =>
      mul(weights[kind], add(mul(regular[kind][n], entry(inward, n)), outgoing[kind][n])),
    );
    const parts: Part[] = [
      { wave: 'regular', face: outer, values: regular },
      { wave: 'outgoing', face: inner, values: outgoing },
    ];
    regions.unshift({ outerSize, index, parts });
  }
  return regions;
}

/** The radial factors of the vector harmonics by order, at z = index·kr. */
export interface RadialFactors {
  readonly value: Float64Array;
  /** f/z */
  readonly overArgument: Float64Array;
  /** (z·f)′/z */
  readonly derivative: Float64Array;
}

/** Those of the electric and of the magnetic multipoles, in a region that has parts. */
export function radialFactors({ index, parts }: Region, size: number): RadialFactors[] {
  const order = parts[0].values[0].length - 1;
  const here = besselRatios('spherical', order, scale(index, size));
  const inverse = div(ONE, here.z);
  const carried = parts.map(({ wave, face }) => growth(wave, face, here));
  return [0, 1].map((kind) => {
    const [value, overArgument, derivative] = [0, 1, 2].map(() => new Float64Array(2 * order + 2));
    for (let n = 1; n <= order; n++) {
      let [sum, slope] = [ZERO, ZERO];
      for (let i = 0; i < parts.length; i++) {
        const term = mul(parts[i].values[kind][n], entry(carried[i], n));
        const { re, im } = slopeOf(parts[i].wave, here, n);
        sum = add(sum, term);
        slope = add(slope, mul(term, complex(n + 1 - re, -im)));
      }
      setEntry(value, n, sum);
      setEntry(overArgument, n, mul(sum, inverse));
      setEntry(derivative, n, mul(slope, inverse));
    }
    return { value, overArgument, derivative };
  });
}

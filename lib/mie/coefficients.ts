import {
  abs,
  abs2,
  type Complex,
  complex,
  div,
  entry,
  exp,
  mul,
  neg,
  ONE,
  scale,
  setEntry,
  sub,
} from '../math/complex';
import {
  crossInterface,
  crossShell,
  NODE_SLOPE,
  outgoingShare,
  regularSlopes,
  slopeOf,
} from '../math/special/layers';
import { type BesselRatios, besselRatios } from '../math/special/ratios';

/** One region of a sphere, described relative to the host. */
export interface RelativeLayer {
  /** The host's wavenumber times the outer radius. */
  readonly sizeParameter: number;
  /** √(εμ), or a perfect conductor. */
  readonly index: Complex | 'pec';
  /** Default 1. */
  readonly permeability?: Complex;
}

/** Bohren and Huffman's a_n and b_n, interleaved, with order n at entry n − 1. */
export interface MieSeries {
  readonly a: Float64Array;
  readonly b: Float64Array;
}

export interface MieCoefficients extends MieSeries {
  /** Σ(2n + 1)(Re a_n − |a_n|² + Re b_n − |b_n|²), found without that subtraction. */
  readonly absorption: number;
}

/** The terms needed for ten digits; the customary x + 4x^(1/3) + 2 gives fewer. */
export const seriesLength = (x: number): number => Math.ceil(x + 8 * Math.cbrt(x) + 4);

type Multipole = 'electric' | 'magnetic';

/** The wave just inside the outer face of a layer. */
interface Face {
  readonly slopes: Float64Array;
  /** Those just inside the layer's inner face, if it has one. */
  readonly innerSlopes?: Float64Array;
  /** ε for electric multipoles and μ for magnetic ones; a conductor has none. */
  readonly constant?: Complex;
  readonly lossless: boolean;
}

function conductorFace(multipole: Multipole, order: number): Face {
  const slopes = new Float64Array(2 * order + 2);
  for (let n = 0; n <= order; n++)
    setEntry(slopes, n, multipole === 'electric' ? complex(n + 1) : NODE_SLOPE);
  return { slopes, lossless: true };
}

/** (z·f)'/(constant·f) is continuous. */
export function slopesBeyond(face: Face, constant: Complex): Float64Array {
  const slopes = face.constant ? crossInterface(face.slopes, div(constant, face.constant), 1) : face.slopes;
  // Rounding must not pass for absorption, which in a small sphere would outweigh the scattering.
  return face.lossless && constant.im === 0 ? slopes.map((value, i) => (i % 2 ? 0 : value)) : slopes;
}

/** Only the square of the index matters, so gain can be moved to the upper half plane. */
export const upperIndex = (index: Complex): Complex => (index.im < 0 ? neg(index) : index);

/** For each layer, the faces of its electric and its magnetic multipoles. */
export function layerFaces(layers: readonly RelativeLayer[], order: number): Face[][] {
  const multipoles = ['electric', 'magnetic'] as const;
  let faces: Face[] = [];
  return layers.map(({ sizeParameter, index, permeability = ONE }, depth) => {
    if (index === 'pec') {
      faces = multipoles.map((multipole) => conductorFace(multipole, order));
      return faces;
    }
    const at = (x: number): BesselRatios => besselRatios('spherical', order, scale(upperIndex(index), x));
    const constants = [div(mul(index, index), permeability), permeability];
    const lossless = constants.every(({ im }) => im === 0) && faces.every((face) => face.lossless);
    const outer = at(sizeParameter);
    const inner = depth > 0 ? at(layers[depth - 1].sizeParameter) : undefined;
    faces = constants.map((constant, i) => {
      if (!inner) return { slopes: regularSlopes(outer), constant, lossless };
      const innerSlopes = slopesBeyond(faces[i], constant);
      return { slopes: crossShell(innerSlopes, inner, outer), innerSlopes, constant, lossless };
    });
    return faces;
  });
}

/** The coefficients of a sphere whose layers are listed from the centre outward. */
export function mieCoefficients(layers: readonly RelativeLayer[], terms?: number): MieCoefficients {
  const x = layers[layers.length - 1].sizeParameter;
  const order = terms ?? seriesLength(x);
  const host = besselRatios('spherical', order, complex(x));
  let absorption = 0;
  const [a, b] = layerFaces(layers, order)[layers.length - 1].map((face) => {
    const slopes = slopesBeyond(face, ONE);
    const coefficients = new Float64Array(2 * order);
    let regularOverOutgoing = mul(div(host.regularSeed, host.outgoingSeed), exp(complex(0, -2 * x)));
    let inverseModulus = 1; // 1/|x·h_n(x)|
    for (let n = 1; n <= order; n++) {
      const step = entry(host.outgoing, n - 1);
      regularOverOutgoing = mul(regularOverOutgoing, div(entry(host.regular, n - 1), step));
      inverseModulus /= abs(step);
      const slope = entry(slopes, n);
      const value = neg(mul(regularOverOutgoing, outgoingShare(slope, host, n)));
      const absorbed = x * slope.im * (inverseModulus / abs(sub(slope, slopeOf('outgoing', host, n)))) ** 2;
      absorption += (2 * n + 1) * absorbed;
      // Energy balance gives the real part in full even where it is far below the imaginary one.
      setEntry(coefficients, n - 1, complex(abs2(value) + absorbed, value.im));
    }
    return coefficients;
  });
  return { a, b, absorption };
}

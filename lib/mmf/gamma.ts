import { gaussLegendre } from '../math/quadrature';

const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188];

/** Γ(a) for a > 0: Stirling's series, after raising the argument until it is exact to rounding. */
export function gamma(a: number): number {
  let [z, raised] = [a, 1];
  for (; z < 16; z++) raised *= z;
  const correction = STIRLING.reduceRight((sum, term) => term + sum / (z * z), 0) / z;
  return (Math.sqrt((2 * Math.PI) / z) * (z / Math.E) ** z * Math.exp(correction)) / raised;
}

/** Γ(a, x) for x > 0 and a of either sign and of order 1, as an integral over ln t. */
export function upperGamma(a: number, x: number): number {
  const { nodes, weights } = gaussLegendre(16);
  let sum = 0;
  for (let t = x; t < x + 40 && Math.exp(-t) > 0;) {
    const width = Math.min(1, 4 / t);
    nodes.forEach((node, i) => {
      const point = t * Math.exp((width * (node + 1)) / 2);
      sum += (weights[i] * width * point ** a * Math.exp(-point)) / 2;
    });
    t *= Math.exp(width);
  }
  return sum;
}

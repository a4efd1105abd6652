import type { Complex } from '../math/complex';
import { gaussLegendre } from '../math/quadrature';
import { type PairDistribution, pairTransform } from './correlation';

/** A node of the quadrature over cos θ that serves both the mean field and the phase function. */
export interface AngleNode {
  readonly angle: number;
  readonly weight: number;
  /** The mean of exp(iqr)/(iqr) over pairs, q = 2k sin(θ/2). Its real part is the structure factor. */
  readonly coupling: Complex;
}

const PANEL = gaussLegendre(16);
/** A structure factor below this is rounding noise, whatever its sign. */
const NEGLIGIBLE = 1e-13;
const LEAST_TRANSFER = 1e-100;

/** Panels double in width from inside the forward peak, until the monomer's own pattern limits them. */
function panelEdges(size: number, order: number): number[] {
  const widest = Math.min(1, 8 / order);
  const edges = [0];
  for (let edge = Math.min(widest, 0.5 / size); edge < Math.PI; edge += Math.min(edge, widest)) {
    edges.push(edge);
  }
  return [...edges, Math.PI];
}

function signChange(value: (angle: number) => number, from: number, to: number): number {
  const startsNegative = value(from) < 0;
  let [low, high] = [from, to];
  for (let halving = 0; halving < 24; halving++) {
    const middle = (low + high) / 2;
    if (value(middle) < 0 === startsNegative) low = middle;
    else high = middle;
  }
  return low;
}

/** The `coupling` at any angle, in radians, of an aggregate with k·Rg = `size`. */
export function pairCoupling(pairs: PairDistribution, size: number): (angle: number) => Complex {
  const transform = pairTransform(pairs);
  return (angle) => {
    // Straight ahead the structure factor is the limit of a quotient.
    const q = Math.max(2 * size * Math.sin(angle / 2), LEAST_TRANSFER);
    const { re, im } = transform(q);
    return { re: im / q, im: -re / q };
  };
}

/** The quadrature for an aggregate with k·Rg = `size`, whose monomers have multipoles up to `order`. */
export function angleGrid(pairs: PairDistribution, size: number, order: number): AngleNode[] {
  const couplingAt = pairCoupling(pairs, size);
  const fill = (edges: number[]): AngleNode[] =>
    edges.slice(1).flatMap((end, panel) => {
      const half = (end - edges[panel]) / 2;
      return Array.from(PANEL.nodes, (node, i) => {
        const angle = edges[panel] + half * (node + 1);
        return { angle, weight: half * PANEL.weights[i] * Math.sin(angle), coupling: couplingAt(angle) };
      });
    });
  const edges = panelEdges(size, order);
  const nodes = fill(edges);
  // The phase function drops the negative lobes of the structure factor, so a panel must end at each kink.
  const kinks = nodes.slice(1).flatMap((node, i) => {
    const [before, after] = [nodes[i].coupling.re, node.coupling.re];
    if (before * after >= 0 || Math.abs(after - before) < NEGLIGIBLE) return [];
    return [signChange((angle) => couplingAt(angle).re, nodes[i].angle, node.angle)];
  });
  return kinks.length === 0 ? nodes : fill([...edges, ...kinks].sort((a, b) => a - b));
}

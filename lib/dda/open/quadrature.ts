// Rules over directions, whose integrands have square-root cusps at the critical angle.

import { TooLargeError } from '../../errors';
import { gaussLegendre } from '../../math/quadrature';
import { indexTowards, type Stage } from './waves';

const MOST_DIRECTIONS = 1e6;
const MOST_NODES = 5000;

export function requireFewDirections(rings: number, perRing: number): void {
  if (rings <= MOST_NODES && rings * perRing <= MOST_DIRECTIONS) return;
  throw new TooLargeError(
    'The particle, its gap and its source or focus span too many wavelengths to sum over directions. ' +
      'Are all lengths in the unit of the wavelength?',
  );
}

/** The sine of the angle to the z axis beyond which light on this side is wholly reflected, if there is one. */
export function criticalSines(stage: Stage, sign: number): number[] {
  const sine = indexTowards(stage, -sign) / indexTowards(stage, sign);
  return sine > 0 && sine < 1 ? [sine] : [];
}

/** Nodes and weights between each break and the next. They crowd at the breaks, which smooths a cusp there. */
export function piecewiseRule(
  breaks: readonly number[],
  nodesFor: (width: number) => number,
): [number, number][] {
  const sorted = [...new Set(breaks)].sort((a, b) => a - b);
  return sorted.slice(1).flatMap((to, piece) => {
    const width = to - sorted[piece];
    const { nodes, weights } = gaussLegendre(Math.ceil(nodesFor(width)));
    return Array.from(nodes, (node, at): [number, number] => {
      const angle = (Math.PI * (node + 1)) / 2;
      return [to - width * Math.cos(angle / 2) ** 2, (weights[at] * width * Math.PI * Math.sin(angle)) / 4];
    });
  });
}

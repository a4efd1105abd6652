// The borders between regions of a plane, from a function that says which region holds a point.

import type { Point } from '../acoustics/point';

const CELLS = 160;
const BISECTIONS = 6;

/** Joins links between named places into as few chains as it readily can. */
function chains(links: Map<string, Set<string>>): string[][] {
  const found: string[][] = [];
  const ends = [...links.keys()].filter((name) => links.get(name)?.size !== 2);
  for (const start of [...ends, ...links.keys()]) {
    while (links.get(start)?.size) {
      const chain = [start];
      for (let here = start; links.get(here)?.size; chain.push(here)) {
        const [next] = links.get(here) ?? [];
        links.get(here)?.delete(next);
        links.get(next)?.delete(here);
        here = next;
      }
      found.push(chain);
    }
  }
  return found;
}

/** Marching squares between the corners `low` and `high`, with each crossing found by bisection. */
export function bordersOf(regionAt: (point: Point) => number, [low, high]: readonly Point[]): Point[][] {
  const pointAt = (node: Point): Point =>
    node.map((i, axis) => low[axis] + ((high[axis] - low[axis]) * i) / CELLS);
  const regions = Array.from({ length: CELLS + 1 }, (_, i) =>
    Array.from({ length: CELLS + 1 }, (__, j) => regionAt(pointAt([i, j]))),
  );
  const places = new Map<string, Point>();
  const links = new Map<string, Set<string>>();
  const link = (a: string, b: string): void => {
    links.set(a, (links.get(a) ?? new Set<string>()).add(b));
    links.set(b, (links.get(b) ?? new Set<string>()).add(a));
  };
  const crossing = (i: number, j: number, right: number, up: number): string[] => {
    if (regions[i][j] === regions[i + right][j + up]) return [];
    const name = `${i} ${j} ${up}`;
    if (places.has(name)) return [name];
    const along = (share: number): Point => pointAt([i + right * share, j + up * share]);
    let share = 0.5;
    for (let pass = 2; pass < 2 + BISECTIONS; pass++)
      share += (regionAt(along(share)) === regions[i][j] ? 1 : -1) / 2 ** pass;
    places.set(name, along(share));
    return [name];
  };
  for (let i = 0; i < CELLS; i++) {
    for (let j = 0; j < CELLS; j++) {
      const met = crossing(i, j, 1, 0).concat(
        crossing(i, j, 0, 1),
        crossing(i, j + 1, 1, 0),
        crossing(i + 1, j, 0, 1),
      );
      if (met.length === 2) link(met[0], met[1]);
      else if (met.length > 2) {
        places.set(`${i} ${j}`, pointAt([i + 0.5, j + 0.5]));
        for (const name of met) link(name, `${i} ${j}`);
      }
    }
  }
  return chains(links).map((chain) => chain.map((name) => places.get(name) ?? []));
}

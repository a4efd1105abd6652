import type { Vector3 } from '../math/vector';
import { Bins } from './bins';
import { type Body, MARGIN, type Traceable, boundsIn, grainIn, materialsOf, sum } from './body';
import { type Bounds, equalVolumeRadius } from './bounds';
import { Line, STRIDE } from './line';
import { OBLIQUE, linesEach, spreadLines } from './survey-lines';

/** Surfaces this near, in the thickness of the thinner body, count as touching. */
const CONTACT_GAP = 0.005;

/** Regions painted in order. Label n of region i becomes `labels[i][n − 1]`. */
function layered(regions: readonly Traceable[], labels: readonly number[][]): Traceable['view'] {
  return (basis, margin) => {
    const shadows = regions.flatMap((region) => {
      const { min, max } = boundsIn(region, basis);
      return [min[1] - margin, max[1] + margin, min[2] - margin, max[2] + margin];
    });
    const bins = new Bins(Float64Array.from(shadows), 16);
    const tracers = regions.map((region) => region.view(basis, margin));
    const layer = new Line();
    return (u, v, line) => {
      const bin = bins.binAt(u, v);
      for (let at = bins.starts[bin]; at < bins.starts[bin + 1]; at++) {
        layer.clear();
        tracers[bins.members[at]](u, v, layer);
        line.overlay(layer, labels[bins.members[at]]);
      }
    };
  };
}

/** One label for each distinct set of materials. Without birefringence, label n is material n − 1. */
function mergeLabels(members: readonly Body[]): { labels: number[][]; count: number; palette?: Vector3[] } {
  const own = members.map((body) => body.volumes.map((_, at) => materialsOf(body, at + 1)));
  const distinct = new Map(own.flat().map((materials) => [materials.join(), materials]));
  const palette = [...distinct.values()];
  if (palette.every(([x, y, z]) => x === y && y === z)) {
    const labels = own.map((list) => list.map(([material]) => material + 1));
    return { labels, count: Math.max(...palette.map(([material]) => material)) + 1 };
  }
  const numbers = new Map([...distinct.keys()].map((key, at) => [key, at + 1]));
  const labels = own.map((list) => list.map((materials) => numbers.get(materials.join()) ?? 0));
  return { labels, count: palette.length, palette };
}

const meet = (a: Bounds, b: Bounds, gap: number): boolean =>
  a.min.every((low, axis) => low <= b.max[axis] + gap && b.min[axis] <= a.max[axis] + gap);

function nearestCrossings(first: Line, second: Line): number {
  let nearest = Infinity;
  for (let a = 0, b = 0; a < first.end && b < second.end;) {
    nearest = Math.min(nearest, Math.abs(first.data[a] - second.data[b]));
    if (first.data[a] < second.data[b]) a += STRIDE;
    else b += STRIDE;
  }
  return nearest;
}

/** What each label of a body keeps under some others, and how near their surfaces come to its own. */
function underOthers(body: Body, others: Body[], lines: number): { volumes: number[]; gap: number } {
  const margin = MARGIN * equalVolumeRadius(sum(body.volumes));
  const count = body.volumes.length;
  const traceOwn = body.view(OBLIQUE, margin);
  const traceOthers = layered(
    others,
    others.map(({ volumes }) => volumes.map(() => 1)),
  )(OBLIQUE, margin);
  const [own, cover] = [new Line(), new Line()];
  const [whole, kept] = [0, 1].map(() => new Float64Array(count + 2));
  const hidden = [count + 1];
  let gap = Infinity;
  spreadLines(boundsIn(body, OBLIQUE), lines, (u, v) => {
    own.clear();
    traceOwn(u, v, own);
    if (own.end === 0) return;
    cover.clear();
    traceOthers(u, v, cover);
    gap = Math.min(gap, nearestCrossings(own, cover));
    own.measure(whole);
    own.overlay(cover, hidden);
    own.measure(kept);
  });
  const share = (label: number): number => (whole[label] > 0 ? kept[label] / whole[label] : 1);
  return { volumes: body.volumes.map((volume, at) => volume * share(at + 1)), gap };
}

/** Bodies painted over one another, in order. Of a single body it only tidies the labels. */
export function union(members: readonly Body[]): Body {
  const { labels, count, palette } = mergeLabels(members);
  const boxes = members.map((body) => boundsIn(body));
  const volumes = new Array<number>(count).fill(0);
  let hasEdges = members.some((body) => body.hasEdges);
  members.forEach((body, rank) => {
    const near = CONTACT_GAP * body.thickness;
    const others = members.filter((_, other) => other > rank && meet(boxes[rank], boxes[other], near));
    const left =
      others.length > 0
        ? underOthers(body, others, linesEach(members.length))
        : { volumes: body.volumes, gap: Infinity };
    left.volumes.forEach((volume, at) => (volumes[labels[rank][at] - 1] += volume));
    hasEdges ||= others.some(({ thickness }) => left.gap < CONTACT_GAP * Math.min(thickness, body.thickness));
  });
  return {
    ...(members.length === 1 && members[0]),
    volumes,
    palette,
    hasEdges,
    isMadeOfBalls: members.every((body) => body.isMadeOfBalls),
    area: sum(members.map(({ area }) => area)),
    thickness: members.reduce((least, { thickness }) => Math.min(least, thickness), Infinity),
    faces: members.flatMap(({ faces }) => faces ?? []),
    grains: (largest) =>
      members.flatMap((body, rank) => {
        const grain = grainIn(boxes[rank]);
        return grain.radius <= largest ? [grain] : (body.grains?.(largest) ?? []);
      }),
    reach: (direction) => members.reduce((most, body) => Math.max(most, body.reach(direction)), -Infinity),
    view: layered(members, labels),
  };
}

// The points that `--field` names.

import { integer, positive } from '../../checks';
import { InputError } from '../../errors';
import { readPointList } from '../../formats/point-list';
import { type Bounds, centreOf, extentOf } from '../../geometry/bounds';
import { requireMemory } from '../../kernels/memory';
import { parseNumber, parseValues } from '../common/values';

export interface Places {
  /** x, y, z of each. */
  readonly points: Float64Array;
  /** If they form a grid, its values along each axis. x runs fastest. */
  readonly grid?: readonly (readonly number[])[];
}

export interface Region {
  /** A line can be drawn as a curve and a plane as a map. */
  readonly kind: 'line' | 'plane' | 'points';
  /** That of a list of points. */
  readonly file?: string;
  /** The most points. */
  readonly count: number;
  around(particle: Bounds): Places;
}

const FLAG = '--field';
const DEFAULT_COUNT = 201;
const BYTES_PER_POINT = 900;
const PLANE_FORM = 'xz[:at=Y,width=W,height=H,count=N]';

function fail(form: string, text: string): never {
  throw new InputError(`${FLAG} takes ${form}; got "${text}".`);
}

const lengthOf = (text: string): number => parseNumber(FLAG, text, 'length');

const countOf = (text?: string): number =>
  text === undefined ? DEFAULT_COUNT : integer(`The count of ${FLAG}`, parseNumber(FLAG, text), 2);

const requireRoom = (count: number): void =>
  requireMemory(count * BYTES_PER_POINT, `The field at ${count} points`, 'Ask for fewer.');

const spread = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => (from * (count - 1 - i) + to * i) / (count - 1));

function gridPlaces(grid: readonly (readonly number[])[]): Places {
  const points = new Float64Array(3 * grid[0].length * grid[1].length * grid[2].length);
  let at = 0;
  for (const z of grid[2]) for (const y of grid[1]) for (const x of grid[0]) points.set([x, y, z], 3 * at++);
  return { points, grid };
}

function planeOf(name: string, list: string | undefined, text: string): Region {
  const given = new Map<string, string>();
  for (const item of list?.split(',') ?? []) {
    const [, key, value] = /^\s*(at|width|height|count)\s*=(.+)$/.exec(item) ?? fail(PLANE_FORM, text);
    if (given.has(key)) fail(`${key} once`, text);
    given.set(key, value);
  }
  const [width, height] = ['width', 'height'].map((key) => {
    const value = given.get(key);
    return value === undefined ? undefined : positive(`The ${key} of ${FLAG}`, lengthOf(value));
  });
  const [level, count] = [lengthOf(given.get('at') ?? '0'), countOf(given.get('count'))];
  requireRoom(count ** 2);
  const axes = [...name].map((letter) => 'xyz'.indexOf(letter));
  return {
    kind: 'plane',
    count: count ** 2,
    around(particle) {
      const usual = width ?? height ?? 2 * Math.max(...axes.map((axis) => extentOf(particle)[axis]));
      const sides = [width ?? usual, height ?? usual];
      const grid = [[level], [level], [level]];
      axes.forEach((axis, i) => {
        const nodes = Math.max(2, 1 + Math.round(((count - 1) * sides[i]) / Math.max(...sides)));
        const centre = (width ?? height) ? 0 : centreOf(particle)[axis];
        grid[axis] = spread(centre - sides[i] / 2, centre + sides[i] / 2, nodes);
      });
      return gridPlaces(grid);
    },
  };
}

function lineOf(list: string, text: string): Region {
  const [first, last, countText, ...more] = list.split('/');
  const [from, to] = [first, last ?? ''].map((end) => end.split(','));
  if (from.length !== 3 || to.length !== 3 || more.length > 0) fail('line:X,Y,Z/X,Y,Z[/count]', text);
  const count = countOf(countText);
  requireRoom(count);
  const runs = from.map((start, axis) => spread(lengthOf(start), lengthOf(to[axis]), count));
  const points = new Float64Array(3 * count).map((_, at) => runs[at % 3][Math.floor(at / 3)]);
  return { kind: 'line', count, around: () => ({ points }) };
}

const risesEvenly = (values: readonly number[]): boolean =>
  values.every((value, i) => {
    const step = values[1] - values[0];
    return i === 0 || Math.abs(value - values[i - 1] - step) < 1e-6 * step;
  });

function gridOf(list: string, text: string): Region {
  const lists = list.split('/');
  if (lists.length !== 3) fail('grid:Xs/Ys/Zs, such as grid:-1:1:50/0/0:2:50', text);
  const grid = lists.map((values) => parseValues(FLAG, values, 'length'));
  const count = grid[0].length * grid[1].length * grid[2].length;
  requireRoom(count);
  const dimension = grid.filter((values) => values.length > 1).length;
  const kind = dimension === 1 ? 'line' : dimension === 2 && grid.every(risesEvenly) ? 'plane' : 'points';
  return { kind, count, around: () => gridPlaces(grid) };
}

export function regionOf(text: string): Region {
  const [, word, list] = /^(xy|xz|yz|line|grid|points)(?::(.*))?$/s.exec(text) ?? [];
  if (word === 'line') return lineOf(list ?? '', text);
  if (word === 'grid') return gridOf(list ?? '', text);
  if (word && word !== 'points') return planeOf(word, list, text);
  if (!list) fail(`a plane such as ${PLANE_FORM}, line:X,Y,Z/X,Y,Z, grid:Xs/Ys/Zs or points:FILE`, text);
  const points = readPointList(list);
  requireRoom(points.length / 3);
  return { kind: 'points', file: list, count: points.length / 3, around: () => ({ points }) };
}

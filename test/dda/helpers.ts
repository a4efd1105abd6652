import { join } from 'node:path';
import { readShape } from '../../lib/formats/shapes/read';
import { latticeParticle } from '../../lib/geometry/lattice';
import { abs, type Complex, sub } from '../../lib/math/complex';
import { seededRandom } from '../../lib/math/random';

export const fixture = (name: string) => join(__dirname, '../fixtures/dda', name);

/** A lumpy body without any symmetry. */
export const grain = readShape(fixture('grain.geom'));
export const cored = readShape(fixture('cored.geom'));

/** Random cells of a box, two opposite corners among them. */
export function scattered(box: readonly number[], share: number, seed = 1) {
  const random = seededRandom(seed);
  const total = box[0] * box[1] * box[2];
  const sites = [];
  for (let i = 0; i < total; i++) {
    if (i > 0 && i < total - 1 && random() >= share) continue;
    sites.push(i % box[0], Math.floor(i / box[0]) % box[1], Math.floor(i / box[0] / box[1]));
  }
  return latticeParticle({ sites });
}

export function expectNear(actual: number, expected: number, tolerance: number, scale = Math.abs(expected)) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * scale);
}

/** Each entry within `tolerance` of the largest one. */
export function expectRowNear(actual: readonly Complex[], expected: readonly Complex[], tolerance: number) {
  expect(actual).toHaveLength(expected.length);
  const scale = Math.max(...expected.map(abs));
  expected.forEach((value, i) => expectNear(abs(sub(actual[i], value)), 0, tolerance, scale));
}

/** Each element within `tolerance` of S11 at its angle. */
export function expectMuellerNear(actual: number[][] | undefined, expected: number[][], tolerance: number) {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((row, angle) =>
    row.forEach((value, i) => expectNear(actual?.[angle][i] ?? NaN, value, tolerance, row[0])),
  );
}

type Sections = { cExt: number; cAbs: number; cSca: number; g: number };

export function expectSectionsNear(actual: Sections, expected: Sections, tolerance: number) {
  for (const key of ['cExt', 'cAbs', 'cSca'] as const)
    expectNear(actual[key], expected[key], tolerance, Math.abs(expected.cExt));
  expectNear(actual.g, expected.g, tolerance, 1);
}

/** Narrows an optional part of a result. */
export function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('the result lacks a part that was asked for');
  return value;
}

export function withMemory<T>(megabytes: number, run: () => T): T {
  process.env.WAVESCATTER_MEMORY_MB = String(megabytes);
  const restore = () => void delete process.env.WAVESCATTER_MEMORY_MB;
  try {
    const result = run();
    if (result instanceof Promise) return result.finally(restore) as T;
    restore();
    return result;
  } catch (error) {
    restore();
    throw error;
  }
}

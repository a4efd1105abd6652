import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COLUMN_NAMES, type SweepTable } from '../../lib/sweep/table';

/** Makes folders that are removed after the file's tests. Their names hold what a shell or Slurm would expand. */
export function scratch(): () => string {
  const root = mkdtempSync(join(tmpdir(), 'wavescatter-sweep-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, `it's "$HOME" 100%j `));
}

/** Writes a job on a lattice of five cells, which solves in a moment. */
export function writeJob(folder: string, changes: object = {}): string {
  writeFileSync(join(folder, 'hook.geom'), '0 0 0\n1 0 0\n2 0 0\n2 1 0\n2 1 1\n');
  const job = {
    wavelengths: [0.5, [0.8, 1.33]],
    indices: [1.5, '1.6+0.1i', '1.5/1.6/1.7+0.01i'],
    radii: [0.02, 0.04],
    shapes: 'hook.geom',
    orientation: { count: 3, seed: 5 },
    tolerance: 1e-8,
    ...changes,
  };
  writeFileSync(join(folder, 'job.json'), JSON.stringify(job));
  return join(folder, 'job.json');
}

/** Every point is done, with the values of `expected` to well within the jobs' tolerance. */
export function expectSameTable(actual: SweepTable, expected: SweepTable): void {
  expect(actual.axes).toEqual(expected.axes);
  expect(actual.status).toEqual(new Uint8Array(expected.status.length).fill(1));
  for (const name of COLUMN_NAMES.filter((column) => column !== 'residual')) {
    const values = expected.columns[name];
    if (values.every(Number.isNaN) && actual.columns[name].every(Number.isNaN)) continue;
    const scale = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const misses = actual.columns[name].filter((value, i) => !(Math.abs(value - values[i]) <= 1e-7 * scale));
    expect({ name, misses: misses.length }).toEqual({ name, misses: 0 });
  }
}

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mergeSweep, readSweep } from '../../dist/index.js';
import { SweepPlan } from '../../dist/sweep/plan.js';
import { Store } from '../../dist/sweep/store.js';
import { COLUMN_NAMES, columnWidth, DONE } from '../../dist/sweep/table.js';

export const name = 'sweep-table';

const ORIENTATIONS = 10;
const SIZES = [25_000, 100_000];
/** Four times the points may cost this many times as much. */
const MOST_GROWTH = 5;

/** Saves and merges a table of made-up numbers, so that only the storage is measured. */
async function store(points, out) {
  const plan = new SweepPlan({
    wavelengths: Array.from({ length: 10 }, (_, i) => 0.5 + i / 10),
    indices: Array.from({ length: 50 }, (_, i) => 1.3 + i / 100),
    radii: Array.from({ length: points / 500 }, (_, i) => 0.1 + i / 1000),
    gre: {},
    orientation: { count: ORIENTATIONS },
  });
  const disk = new Store(out);
  const start = performance.now();
  await disk.open(plan.layout);
  for (const piece of plan.pieces()) {
    const records = piece.indices.map((index) => {
      const point = plan.point(piece, index);
      const filled = (column) => [column, Array(columnWidth(column, ORIENTATIONS)).fill(Math.sqrt(point))];
      return { point, status: DONE, values: Object.fromEntries(COLUMN_NAMES.map(filled)) };
    });
    disk.parts.save(plan.layout, piece.number, records);
  }
  await mergeSweep(out);
  const measured = {
    seconds: (performance.now() - start) / 1000,
    megabytes: process.resourceUsage().maxRSS / 1000,
  };
  const { columns } = await readSweep(out);
  assert.ok(columns.cExt.every((value, i) => value === Math.sqrt(Math.floor(i / ORIENTATIONS))));
  return measured;
}

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'wavescatter-bench-'));
  try {
    // A process for each size, as peak memory never falls.
    const [small, large] = SIZES.map((points) =>
      JSON.parse(
        execFileSync(process.execPath, [
          fileURLToPath(import.meta.url),
          points,
          join(folder, `${points}.h5`),
        ]),
      ),
    );
    return Object.entries({ seconds: 's', megabytes: 'MB' }).map(([quantity, unit]) => ({
      name: `Saving and merging 25,000 and 100,000 points (${unit})`,
      measured: `${small[quantity].toFixed(1)} and ${large[quantity].toFixed(1)} ${unit}`,
      target: `grows at most ${MOST_GROWTH}×`,
      met: large[quantity] <= MOST_GROWTH * small[quantity],
    }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(JSON.stringify(await store(Number(process.argv[2]), process.argv[3])));
}

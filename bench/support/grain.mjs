import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from './process.mjs';

function isInside(x, y, z) {
  const bumps = 0.09 * Math.sin(4 * x + 2 * y) + 0.07 * Math.cos(3 * y - 5 * z + 1);
  return Math.hypot(x, y / 0.9, z / 0.75) <= 0.92 + bumps;
}

/** Writes the benchmark particle, a bumpy ellipsoid without symmetry, as a shape file that every peer reads. */
export function grainFile(width) {
  const path = join(newFolder(), `grain${width}.geom`);
  const centres = Array.from({ length: width }, (_, i) => (2 * i + 1) / width - 1);
  centres.forEach((z, k) => {
    const rows = centres.flatMap((y, j) =>
      centres.flatMap((x, i) => (isInside(x, y, z) ? `${i} ${j} ${k}\n` : [])),
    );
    writeFileSync(path, rows.join(''), { flag: 'a' });
  });
  return path;
}

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const name = 'shapes';

const library = fileURLToPath(new URL('../../dist/index.js', import.meta.url));

/** Times an expression that gives a lattice, in a new process, so that nothing is warm and the peak is its own. */
function measure(expression) {
  const script = `
    const { gre, readShape, sphere, writeShape } = require(${JSON.stringify(library)});
    const start = performance.now();
    const { count } = ${expression};
    const seconds = (performance.now() - start) / 1000;
    console.log(JSON.stringify({ count, seconds, megabytes: process.resourceUsage().maxRSS / 1000 }));`;
  return JSON.parse(execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }));
}

const resolutionFor = (dipoles) => Math.cbrt((3 * dipoles) / (4 * Math.PI));

function read(folder, dipoles, extension) {
  const file = JSON.stringify(join(folder, `sphere.${extension}`));
  const resolution = resolutionFor(dipoles);
  const written = measure(
    `(writeShape(${file}, sphere(), { resolution: ${resolution} }), sphere().lattice(${resolution}))`,
  );
  const result = measure(`readShape(${file}).lattice(1)`);
  assert.equal(result.count, written.count);
  return result;
}

const atMost = (name, value, limit, unit) => ({
  name,
  measured: `${value.toPrecision(3)} ${unit}`,
  target: `${limit} ${unit}`,
  met: value <= limit,
});

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'wavescatter-'));
  try {
    const small = read(folder, 250_000, 'geom');
    const large = read(folder, 5e6, 'dat');
    const drawn = measure(`gre({ bc: 3, ab: 1.5, beta: 0.2 }).lattice(${resolutionFor(5e6)})`);
    assert.ok(Math.abs(drawn.count / 5e6 - 1) < 1e-3, 'the drawn grain has its volume');
    return [
      atMost('read 250,000 dipoles (ADDA)', 1000 * small.seconds, 100, 'ms'),
      atMost('read 5 million dipoles (DDSCAT)', large.seconds, 3, 's'),
      atMost('read 5 million dipoles, peak memory', large.megabytes, 500, 'MB'),
      atMost('draw a rough ellipsoid of 5 million dipoles', drawn.seconds, 2, 's'),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Everyone gets this many threads, ranks or processes. */
export const THREADS = 2;

const root = mkdtempSync(join(tmpdir(), 'wavescatter-bench-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(root, 'run-'));

export const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** Runs a program to its end, and returns its output and its wall time. */
export async function timed([program, ...words], { cwd = newFolder(), env = {}, accept = [0] } = {}) {
  const start = performance.now();
  const child = spawn(program, words, {
    cwd,
    // Node.js would parse a site's own certificates at every start, and no job uses the network.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => stream.setEncoding('utf8').toArray());
  const [status] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  if (!accept.includes(status))
    throw new Error(`${program} ended with ${status}: ${(await stderr).join('')}`);
  return { seconds, stdout: (await stdout).join('') };
}

/** The whole `wavescatter` process, by the median of `repeats` runs; `bytes` is its peak memory. */
export async function wavescatter(words, { repeats = 3, accept } = {}) {
  const peak = join(newFolder(), 'peak');
  const command = [process.execPath, '--require', beside('peak.cjs'), beside('../../bin/wavescatter.js')];
  const env = { OMP_NUM_THREADS: String(THREADS), BENCH_PEAK_FILE: peak };
  const runs = [];
  for (let i = 0; i < repeats; i++)
    runs.push(await timed([...command, ...words.map(String)], { env, accept }));
  const median = runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
  return { ...median, bytes: Number(readFileSync(peak, 'utf8')) };
}

export async function dda({ shape, radius, wavelength, index }, words = [], options = {}) {
  const job = ['--shape', shape, '--radius', radius, '--wavelength', wavelength, '--index', index];
  const run = await wavescatter(['dda', ...job, ...words, '--json'], options);
  return { ...run, results: JSON.parse(run.stdout).results };
}

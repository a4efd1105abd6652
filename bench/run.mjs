// npm run bench [-- NAME ...]
// Runs the benchmarks in cases/, or those named. docs/performance.md says how to point it at the peers.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename } from 'node:path';
import { absentPeers } from './support/peers.mjs';
import { beside } from './support/process.mjs';

const folder = new URL('cases/', import.meta.url);
const files = readdirSync(folder);
const names = files.map((file) => basename(file, '.mjs'));
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !names.includes(name));
if (unknown) {
  console.error(`There is no benchmark ${unknown}. Choose from: ${names.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const variable of absentPeers()) console.log(`${variable} is not set, so that peer is absent.`);
console.log('\n| Benchmark | What | Measured | Target | Met |\n|---|---|---|---|---|');
// A process for each, so that none inherits the memory of another.
for (const file of files.filter((_, i) => wanted.length === 0 || wanted.includes(names[i]))) {
  const words = [beside('run-case.mjs'), new URL(file, folder).href];
  if (spawnSync(process.execPath, words, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}

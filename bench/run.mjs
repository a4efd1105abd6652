// npm run bench [-- NAME ...]
// Runs the benchmarks in cases/, or those named. docs/performance.md says how to point it at the peers.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { absentPeers } from './support/peers.mjs';

const folder = new URL('cases/', import.meta.url);
const cases = await Promise.all(readdirSync(folder).map((file) => import(new URL(file, folder))));
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !cases.some((each) => each.name === name));
if (unknown) {
  console.error(
    `There is no benchmark ${unknown}. Choose from: ${cases.map(({ name }) => name).join(', ')}.`,
  );
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const variable of absentPeers()) console.log(`${variable} is not set, so that peer is absent.`);
console.log('\n| Benchmark | What | Measured | Target | Met |\n|---|---|---|---|---|');
for (const { name, run } of cases.filter((each) => wanted.length === 0 || wanted.includes(each.name))) {
  try {
    for (const row of await run()) {
      const met = row.met === undefined ? '' : row.met ? 'yes' : 'NO';
      console.log(`| ${name} | ${row.name} | ${row.measured} | ${row.target ?? ''} | ${met} |`);
    }
  } catch (error) {
    console.error(`${name} failed, so it reports no time: ${error.message}`);
    process.exitCode = 1;
  }
}

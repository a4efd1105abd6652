import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { peer } from './peers.mjs';
import { newFolder, THREADS, timed, wavescatter } from './process.mjs';
import { agree, ratioRow } from './rows.mjs';

/** A copy of the inputs that lie beside CORAL's program, with some parameters changed. */
function inputs(changes) {
  const [source, folder] = [dirname(peer('CORAL')), newFolder()];
  for (const name of ['shape.dat', 'refractive_index_data.txt'])
    copyFileSync(join(source, name), join(folder, name));
  const changed = Object.entries({ ...changes, threadnumber: THREADS }).reduce(
    (text, [key, value]) => text.replace(new RegExp(`^${key}= \\S+`, 'm'), `${key}= ${value}`),
    readFileSync(join(source, 'parameters.txt'), 'utf8'),
  );
  writeFileSync(join(folder, 'parameters.txt'), changed);
  return folder;
}

function efficiencies(folder) {
  const [, , qExt, , qAbs] = readFileSync(join(folder, 'results.txt'), 'utf8')
    .trim()
    .split('\n')
    .at(-1)
    .trim()
    .split(/\s+/);
  return { qExt: Number(qExt), qAbs: Number(qAbs) };
}

export async function coralRows(changes, tolerance, target) {
  if (!peer('CORAL')) return [{ name: 'against CORAL', measured: 'not run: its inputs come with the peer' }];
  const [here, there] = [inputs(changes), inputs(changes)];
  const ours = await wavescatter(['coral', here]);
  const theirs = await timed([peer('CORAL')], { cwd: there });
  for (const key of ['qExt', 'qAbs'])
    agree(key, efficiencies(here)[key], efficiencies(there)[key], tolerance);
  return [ratioRow('CORAL', ours, theirs, target)];
}

// A folder of native/ may include only from itself and from the rows above its own.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { ROOT } = require('./commands');
const { filesUnder } = require('./stamps');

const LAYERS = [
  ['runtime'],
  ['layout'],
  ['simd', 'geometry'],
  ['dense'],
  ['krylov', 'green'],
  ['lattice'],
  ['scattering', 'dipoles', 'periodic'],
  ['binding'],
];

const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));

/** What is wrong with the includes of one file. */
function layerFaults(file, text) {
  const own = file.split('/')[1];
  if (rowOf(own) < 0) return [`${file}: its folder has no place in scripts/native-layers.js`];
  const banned = [...text.matchAll(/^#include "(\w+)\/.*"/gm)].filter(
    ([, folder]) => folder !== own && !(rowOf(folder) >= 0 && rowOf(folder) < rowOf(own)),
  );
  const faults = banned.map(([line]) => `${file}: ${line} reaches into a layer that is not above its own`);
  if (own !== 'binding' && text.includes('<napi.h>'))
    faults.push(`${file}: only binding/ may include napi.h`);
  return faults;
}

function checkNativeLayers() {
  const faults = filesUnder('native', /./).flatMap((file) =>
    layerFaults(file, readFileSync(join(ROOT, file), 'utf8')),
  );
  for (const fault of faults) console.error(fault);
  return faults.length === 0;
}

module.exports = { checkNativeLayers };

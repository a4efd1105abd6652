// Each module in formats/ exports `name`, `recognises(document)` and `cases(document)`, a list of
// { id, check }. A check uses the public API alone, and throws on a mismatch or on anything it does not know.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

function loadCases(file) {
  const document = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
  const folder = join(__dirname, 'formats');
  const formats = readdirSync(folder).map((name) => require(join(folder, name)));
  const format = formats.find((candidate) => candidate.recognises(document ?? {}));
  if (!format) throw new Error(`not one of the known formats: ${formats.map(({ name }) => name).join(', ')}`);
  const cases = format.cases(document);
  if (cases.length === 0) throw new Error('it holds no cases');
  return { format: format.name, cases };
}

module.exports = { loadCases };

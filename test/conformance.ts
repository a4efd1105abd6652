import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { loadCases } from '../scripts/conformance/cases.js';

interface Case {
  id: string;
  check: () => unknown;
}

// The checks load the package by its name, which would lead to whatever was built last.
const manifest = JSON.parse(readFileSync(join(__dirname, '../package.json'), 'utf8'));
for (const [entry, target] of Object.entries<{ default?: string }>(manifest.exports)) {
  const source = target.default?.replace(/^\.\/dist\/(.*)\.js$/, '../lib/$1');
  if (source)
    jest.doMock(posix.join(manifest.name, entry), () => jest.requireActual(source), { virtual: true });
}

/** Declares one test for each case of a reference file in test/fixtures. They run on the sources in lib/. */
export function conformsTo(fixture: string): void {
  const cases: Case[] = loadCases(join(__dirname, 'fixtures', fixture)).cases;
  describe(fixture, () => {
    for (const { id, check } of cases) test(id, async () => void (await check()));
  });
}

import { join } from 'node:path';
import { loadCases } from '../scripts/conformance/cases.js';

interface Case {
  id: string;
  check: () => unknown;
}

/** Declares one test for each case of a reference file in test/fixtures. They run on the built package. */
export function conformsTo(fixture: string): void {
  const cases: Case[] = loadCases(join(__dirname, 'fixtures', fixture)).cases;
  describe(fixture, () => {
    for (const { id, check } of cases) test(id, async () => void (await check()));
  });
}

import { readFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadCases } from '../../scripts/conformance/cases.js';
import { conformsTo } from '../conformance';

conformsTo('point-dipoles.json');

test.each([
  ['a wrong value', /"expected": ?\{"Ge": ?\[\[\[-0\.2655/, '"expected":{"Ge":[[[-0.2656', /Ge\[0\]\[0\] is/],
  ['an unknown kind', /"kind": ?"green"/, '"kind":"blue"', /unknown kind/],
  ['an unknown input', /"kr2":/, '"kr3":1,"kr2":', /unknown key "kr3"/],
  ['an unknown result', /"dGm":/, '"dGx":', /unknown expected value/],
  ['an unknown scale', /"scale": ?"array"/, '"scale":"row"', /unknown tolerance scale/],
])('the conformance check fails on %s', async (_, original, replacement, message) => {
  const folder = mkdtempSync(join(tmpdir(), 'dipoles-'));
  const text = readFileSync(join(__dirname, '../fixtures/point-dipoles.json'), 'utf8');
  writeFileSync(join(folder, 'cases.json'), text.replace(original, replacement));
  const [first] = loadCases(join(folder, 'cases.json')).cases;
  rmSync(folder, { recursive: true });
  await expect(first.check()).rejects.toThrow(message);
});

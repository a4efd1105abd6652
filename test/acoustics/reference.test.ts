import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { conformsTo } from '../conformance';

conformsTo('acoustics.json');

describe('the conformance runner', () => {
  const folder = mkdtempSync(join(tmpdir(), 'conformance-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const [good] = JSON.parse(readFileSync(join(__dirname, '../fixtures/acoustics.json'), 'utf8')).cases;
  const run = (document: object) => {
    writeFileSync(join(folder, 'cases.json'), JSON.stringify(document));
    const runner = join(__dirname, '../../scripts/conformance/run.js');
    return spawnSync(process.execPath, [runner, join(folder, 'cases.json')], { encoding: 'utf8' });
  };

  test('passes a good file', () => expect(run({ cases: [good] }).status).toBe(0));

  test('fails on every mismatch and on all that it does not understand', () => {
    const bad = [
      { ...good, input: { ...good.input, omega: 0.8001 } },
      { ...good, kind: 'elastic' },
      { ...good, input: { ...good.input, viscosity: 1 } },
      { ...good, expected: { trace: 1 } },
      { ...good, expected: { diagonal: good.expected.diagonal.slice(1) } },
      { ...good, tolerance: {} },
    ];
    const { status, stdout } = run({
      cases: [good, ...bad],
      spotChecks: [{ what: 'a guess', value: 1, atol: 1 }],
    });
    expect(stdout).toContain('1 of 8');
    expect(status).toBe(1);
    expect(run({ cases: [] }).status).toBe(2);
  });
});

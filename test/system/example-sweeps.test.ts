import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, ROOT, scratchProject } from '../manual/project';

const project = scratchProject();

test.each(readdirSync(join(ROOT, 'examples/sweeps')))('the sweep %s runs', (name) => {
  const result = `${name}.h5`;
  outputOf(project, 'wavescatter', 'sweep', join(ROOT, 'examples/sweeps', name), '--out', result);
  outputOf(project, 'wavescatter', 'sweep', 'export', result, '--means', '--out', `${name}.csv`);
  expect(readFileSync(join(project, `${name}.csv`), 'utf8')).toMatch(/^(?![^]*NaN)(.+\r?\n){10}/);
});

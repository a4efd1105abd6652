import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dda } from '../../lib/dda/dda';
import type { DdaOptions } from '../../lib/dda/types';
import { parseParticle } from '../../lib/formats/shapes/spec';
import { expectNear, present } from './helpers';

interface Case {
  name: string;
  kind: string;
  flags: string[];
  uncertainty: number;
  expected: Record<string, number>;
}

const folder = join(__dirname, '../fixtures/true-shapes');
const { cases }: { cases: Case[] } = JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'));

function optionsOf({ flags }: Case): DdaOptions {
  const all = (name: string) => flags.filter((_, at) => flags[at - 1] === `--${name}`);
  const [radius, wavelength, medium] = ['radius', 'wavelength', 'medium'].map(
    (name) => all(name).map(Number)[0],
  );
  const [shape] = all('shape');
  const orientation = flags.includes('--average') ? 'average' : all('orientation')[0]?.split(',').map(Number);
  const particle = parseParticle(shape.endsWith('.pos') ? join(folder, shape) : shape);
  return { particle, radius, wavelength, medium, index: all('index'), orientation } as DdaOptions;
}

test.each(cases.map((each) => [each.name, each] as const))('%s is right at the defaults', async (_, each) => {
  const result = await dda(optionsOf(each));
  expect(result).toMatchObject({ polarizability: 'smooth', converged: true, solve: { fallbacks: [] } });
  for (const [path, value] of Object.entries(each.expected)) {
    const actual = path.split('.').reduce((part, key) => Object(part)[key], result as unknown) as number;
    if (/c(Ext|Abs)$/.test(path)) expectNear(actual, value, each.kind === 'metal' ? 0.05 : 0.01);
    if (path.includes('.')) continue;
    const stated = present(result.error)[path as 'cExt'];
    expectNear(actual, value, stated + each.uncertainty, path === 'g' ? 1 : value);
  }
});

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, ROOT, scratchProject } from './project';

const project = scratchProject();

// Figures from independent calculations of the same problems.
const FIGURES: Record<string, string[]> = {
  'polystyrene-sphere.mjs': ['50042.0068', '0.254862', '0.258167', '0.120724'],
  'silver-ldos.mjs': ['3.78518', '14.2392', '162.482', '686.865'],
  'yagi-uda.mjs': ['1.351509', 'LDOS 0.899690'],
  'optical-trap.mjs': ['23.8 pN/µm, peak 4.301', '29.8 pN/µm, peak 4.693', '6.2 pN/µm, peak 3.165'],
};

test.each(readdirSync(join(ROOT, 'examples')).filter((name) => /\.[cm]?js$/.test(name)))(
  '%s runs',
  (name) => {
    const printed = outputOf(project, process.execPath, join(ROOT, 'examples', name));
    expect(printed).not.toBe('');
    for (const figure of FIGURES[name] ?? []) expect(printed).toContain(figure);
  },
);

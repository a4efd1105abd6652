import { InputError } from '../errors';
import { groupsOf } from './groups';
import { renderPanels, type StyledCurve } from './panels';
import { rounded } from './render';
import { isDoubtful, notesOf, type PlottedResults, prepare, type ResultPictureOptions } from './results';
import { type Entry, isEntry } from './samples';

interface Ray {
  readonly angles: readonly number[];
  readonly value: number;
}

/** The pattern in each of a result's directions, as the mean over its orientations. */
export function raysOf({ directions, orientations }: Entry): Ray[] {
  if (!Array.isArray(directions) || !Array.isArray(orientations)) return [];
  const patterns = orientations
    .filter(isEntry)
    .map((each) => (isEntry(each.ldos) ? each.ldos : each).pattern);
  return directions.map((angles: number[], at) => ({
    angles,
    value:
      patterns.reduce((sum: number, each) => sum + Number(Array.isArray(each) ? each[at] : NaN), 0) /
      patterns.length,
  }));
}

/** The far field at the `directions` of results, against whichever of θ and φ has more values, as SVG. */
export async function plotPattern(
  results: PlottedResults,
  options: ResultPictureOptions = {},
): Promise<string> {
  const [all, unit] = prepare('plotPattern', results, options);
  const samples = all.filter(({ entry }) => raysOf(entry).length > 0);
  if (samples.length === 0)
    throw new InputError('The results hold no directions. Compute them with directions, such as 0:180:91/0.');
  const valuesOf = (rays: Ray[], which: number): number[] => [
    ...new Set(rays.map(({ angles }) => angles[which])),
  ];
  const first = raysOf(samples[0].entry);
  const [along, across] = valuesOf(first, 1).length > valuesOf(first, 0).length ? [1, 0] : [0, 1];
  const { groups, shared } = groupsOf(samples, unit);
  const curves = groups.flatMap(({ samples: [sample], name }) => {
    const rays = raysOf(sample.entry);
    return valuesOf(rays, across).map((fixed): StyledCurve => {
      const cut = rays.filter(({ angles }) => angles[across] === fixed);
      return {
        name: `${groups.length > 1 ? `${name}, ` : ''}${'θφ'[across]} = ${rounded(fixed)}°`,
        x: cut.map(({ angles }) => angles[along]),
        y: cut.map(({ value }) => value),
        doubtful: cut.map(() => isDoubtful(sample)),
      };
    });
  });
  const x = { label: `${'θφ'[along]} (degrees)`, log: false };
  const label = 'ldos' in samples[0].entry ? 'Rate per steradian' : `dC/dΩ (${unit}²/sr)`;
  return renderPanels(
    [{ x, y: { label, log: false }, curves }],
    options.title ?? 'Far field',
    notesOf(samples, shared),
  );
}

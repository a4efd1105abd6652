import { InputError } from '../errors';
import { extent } from '../math/numbers';
import { mie } from '../mie/mie';
import { type Group, groupsOf, locate } from './groups';
import { type Panel, type PanelAxis, renderPanels, type StyledCurve } from './panels';
import { raysOf } from './pattern';
import { isDoubtful, notesOf, type PlottedResults, prepare, type ResultPictureOptions } from './results';
import { complexFrom, type Entry, isEntry, numberIn, type Sample, samplesOf } from './samples';

const listIn = (entry: Entry, key: string): unknown[] => (Array.isArray(entry[key]) ? entry[key] : []);

/** S11 and S12 at each angle; for several orientations, their means. */
function muellerOf({ entry, isCompanion }: Sample): number[][] | undefined {
  const angles = listIn(entry, 'angles') as number[];
  if (angles.length === 0) return undefined;
  const [radius, wavelength, medium] = ['radius', 'wavelength', 'medium'].map((key) => numberIn(entry, key));
  // The DDA's angles go round the whole circle, in which a sphere is symmetric.
  const [tilt = 0] = listIn(entry, 'incidence') as number[];
  const folded = angles.map((angle) => Math.min(Math.abs(angle - tilt), 360 - Math.abs(angle - tilt)));
  const own = isCompanion
    ? { ...mie({ radius, wavelength, medium, angles: folded, index: complexFrom(entry.index) }) }
    : entry;
  if ('s11' in own) return ['s11', 's12'].map((key) => angles.map((_, i) => Number(listIn(own, key)[i])));
  const tables = [entry, ...listIn(entry, 'orientations').filter(isEntry)]
    .map((part) => listIn(part, 'mueller'))
    .filter(({ length }) => length);
  const mean = (i: number, element: number): number =>
    tables.reduce((sum, table) => sum + Number((table[i] as number[] | undefined)?.[element]), 0) /
    tables.length;
  return tables.length ? [0, 1].map((element) => angles.map((_, i) => mean(i, element))) : undefined;
}

/** The phase function, whose mean over all directions is 1, and the degree of linear polarisation, as SVG. */
export async function plotPhaseFunction(
  results: PlottedResults,
  options: ResultPictureOptions = {},
): Promise<string> {
  const [samples, unit] = prepare('plotPhaseFunction', results, options);
  const { groups, shared } = groupsOf(samples, unit);
  // S11 on a substrate has another factor in each half space, so it is drawn as it is.
  const onSubstrate = samples.some(({ entry }) => 'cScaUp' in entry);
  const isTilted = samples.some(({ entry }) => listIn(entry, 'incidence')[0]);
  const pairs = groups.flatMap(({ samples: [sample], ...names }): StyledCurve[][] => {
    const [s11, s12] = muellerOf(sample) ?? [];
    if (!s11) return [];
    const { entry } = sample;
    const k = (2 * Math.PI * numberIn(entry, 'medium')) / numberIn(entry, 'wavelength');
    const common = { ...names, x: entry.angles as number[], doubtful: s11.map(() => isDoubtful(sample)) };
    const phase = onSubstrate
      ? s11
      : s11.map((value) => (4 * Math.PI * value) / (k * k * numberIn(entry, 'cSca')));
    return [[phase, s11.map((value, i) => -s12[i] / value)].map((y) => ({ ...common, y }))];
  });
  if (pairs.length === 0)
    throw new InputError('The results hold no angles. Compute them with angles, such as 0:180:91.');
  const [least, most] = extent(pairs.flatMap(([{ x }]) => Array.from(x)));
  const ticks = most - least >= 120 ? Array.from({ length: 13 }, (_, i) => 30 * i) : undefined;
  const x = { label: `${isTilted ? 'Angle from +z' : 'Scattering angle'} (degrees)`, log: false, ticks };
  const panels: Panel[] = [
    {
      x,
      y: { label: onSubstrate ? 'S11' : 'Phase function', log: true },
      curves: pairs.map(([phase]) => phase),
    },
    {
      x,
      y: { label: 'Linear polarisation, −S12/S11', log: false, domain: [-1, 1] },
      curves: pairs.map(([, polarisation]) => polarisation),
    },
  ];
  return renderPanels(panels, options.title ?? 'Phase function and polarisation', notesOf(samples, shared));
}

const CAS_AMPLITUDES = {
  forwardTheta: 'forward amplitude, θ',
  forwardPhi: 'forward amplitude, φ',
  backward: 'backward amplitude',
};

function amplitudeCurve({ samples, name, style }: Group, key: string): StyledCurve {
  const points = samples.flatMap((sample) =>
    [sample.entry, ...listIn(sample.entry, 'orientations')].flatMap((part) => {
      const value = isEntry(part) && isEntry(part.cas) ? complexFrom(part.cas[key]) : undefined;
      return value && Number.isFinite(value.re) ? [{ ...value, doubtful: isDoubtful(sample) }] : [];
    }),
  );
  return {
    name,
    style: style ?? name,
    x: points.map(({ re }) => re),
    y: points.map(({ im }) => im),
    doubtful: points.map(({ doubtful }) => doubtful),
  };
}

/** The CAS amplitudes of each orientation in the complex plane, beside the equal-volume sphere's, as SVG. */
export async function plotCas(results: PlottedResults, options: ResultPictureOptions = {}): Promise<string> {
  const [samples, unit] = prepare('plotCas', results, options);
  const { groups, shared } = groupsOf(samples, unit);
  const panels = Object.entries(CAS_AMPLITUDES).map(([key, name]): Panel => {
    const curves = groups.map((group) => amplitudeCurve(group, key)).filter(({ x }) => x.length > 0);
    if (!curves.some(({ style }) => style !== 'Mie')) {
      throw new InputError(
        'The results hold no CAS amplitudes. They come from dda or tmatrix with given or random orientations.',
      );
    }
    // Equal scales keep phases and moduli true.
    const ranges = (['x', 'y'] as const).map((part) =>
      extent(curves.flatMap((curve) => Array.from(curve[part]))),
    );
    const half =
      0.6 * Math.max(...ranges.map(([least, most]) => Math.max(most - least, 0.02 * Math.abs(most)))) || 1;
    const [x, y] = ranges.map(([least, most], i): PanelAxis => ({
      label: `${i ? 'Im' : 'Re'} ${name} (${unit})`,
      log: false,
      domain: [(least + most) / 2 - half, (least + most) / 2 + half],
    }));
    return { x, y, curves, scatter: true };
  });
  return renderPanels(panels, options.title ?? 'Complex amplitudes', notesOf(samples, shared));
}

/** Up to this many results, their phase functions can be told apart. */
const MOST_PHASE_FUNCTIONS = 10;

/** Phase functions or patterns if there are a few, amplitudes for a single point that has them, and otherwise a sweep. */
export function suitableKind(
  results: PlottedResults,
  where?: ResultPictureOptions['where'],
): 'sweep' | 'phase' | 'pattern' | 'cas' {
  const samples = samplesOf(results, where).filter(({ isCompanion }) => !isCompanion);
  if (samples.length <= MOST_PHASE_FUNCTIONS && samples.some((sample) => muellerOf(sample))) return 'phase';
  if (samples.length <= MOST_PHASE_FUNCTIONS && samples.some(({ entry }) => raysOf(entry).length > 2))
    return 'pattern';
  return samples.length === 1 && amplitudeCurve({ samples: locate(samples) }, 'backward').x.length > 0
    ? 'cas'
    : 'sweep';
}

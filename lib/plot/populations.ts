import { InputError } from '../errors';
import { groupsOf } from './groups';
import { type Panel, renderPanels } from './panels';
import { isDoubtful, notesOf, type PlottedResults, prepare, type ResultPictureOptions } from './results';
import { type Entry, isEntry, samplesOf } from './samples';
import { plotSweep, type SweepPictureOptions } from './sweep';

/** For each name that `y` takes: where its number is, and its label. */
const QUANTITIES = new Map<string, readonly [group: string, key: string, label: string]>([
  ['massExtinction', ['bulk', 'massExtinction', 'Mass extinction (m²/g)']],
  ['massAbsorption', ['bulk', 'massAbsorption', 'Mass absorption (m²/g)']],
  ['massScattering', ['bulk', 'massScattering', 'Mass scattering (m²/g)']],
  ['extinction', ['bulk', 'extinction', 'Extinction (1/km)']],
  ['absorption', ['bulk', 'absorption', 'Absorption (1/km)']],
  ['scattering', ['bulk', 'scattering', 'Scattering (1/km)']],
  ['albedo', ['bulk', 'albedo', 'Single-scattering albedo']],
  ['backscatter', ['lidar', 'backscatter', 'Backscatter (1/km/sr)']],
  ['lidarRatio', ['lidar', 'ratio', 'Lidar ratio (sr)']],
  ['linearDepolarization', ['lidar', 'linearDepolarization', 'Linear depolarisation ratio']],
  ['zh', ['radar', 'zh', 'Reflectivity Zh (mm⁶/m³)']],
  ['zv', ['radar', 'zv', 'Reflectivity Zv (mm⁶/m³)']],
  ['zdr', ['radar', 'zdr', 'Zdr (dB)']],
  ['ldr', ['radar', 'ldr', 'LDR (dB)']],
  ['rhoHv', ['radar', 'rhoHv', 'Correlation ρhv']],
  ['kdp', ['radar', 'kdp', 'Kdp (degrees/km)']],
  ['attenuationH', ['radar', 'attenuationH', 'Attenuation, h (dB/km)']],
  ['attenuationV', ['radar', 'attenuationV', 'Attenuation, v (dB/km)']],
  ['effectiveRadius', ['distribution', 'effectiveRadius', 'Effective radius (µm)']],
]);

/** Up to this many results, their phase matrices can be told apart. */
const MOST_MATRICES = 10;

/** Whether it is the result of a population. */
export const hasBulk = (result: unknown): result is Entry => isEntry(result) && isEntry(result.bulk);

const valueIn = (entry: Entry, group: string, key: string): unknown =>
  isEntry(entry[group]) ? entry[group][key] : undefined;

function populationsIn(results: PlottedResults): Entry[] {
  const entries: unknown[] = [results].flat();
  // A single particle brings its equal-volume sphere along, which has no bulk quantities.
  if (entries.length > 0 && entries.every(hasBulk))
    return entries.map((entry) => ({ ...entry, mie: undefined }));
  throw new InputError('Expected the results of populations, which have the key bulk.');
}

function defaultQuantities(entries: readonly Entry[]): string[] {
  const all = (group: string, key: string): boolean =>
    entries.every((entry) => valueIn(entry, group, key) !== undefined);
  if (all('radar', 'zh')) return ['zh', 'zdr', 'kdp', 'attenuationH'];
  const amounts = all('bulk', 'massExtinction')
    ? ['massExtinction', 'massAbsorption']
    : ['extinction', 'absorption'];
  return [...amounts, 'albedo', ...(entries.some(({ g }) => Number.isFinite(g)) ? ['g'] : [])];
}

/**
 * The bulk spectra of populations, as SVG. `y` also takes the keys of `bulk` and `radar`, and `backscatter`,
 * `lidarRatio` and `linearDepolarization`.
 */
export async function plotBulk(results: PlottedResults, options: SweepPictureOptions = {}): Promise<string> {
  const entries = populationsIn(results);
  const names = [options.y ?? defaultQuantities(entries)].flat();
  const labelOf = (name: string): string => QUANTITIES.get(name)?.[2] ?? name;
  const flattened = entries.map((entry) => {
    const values = [...QUANTITIES].flatMap(([name, [group, key, label]]) => {
      const isDrawn = names.includes(name) || name === options.x;
      return [[isDrawn ? label : name, valueIn(entry, group, key)]];
    });
    return { ...entry, ...Object.fromEntries(values) };
  });
  return plotSweep(flattened, { ...options, x: options.x && labelOf(options.x), y: names.map(labelOf) });
}

/** Whether the results are a few phase matrices. */
export function suitsPhaseMatrix(results: PlottedResults, where?: ResultPictureOptions['where']): boolean {
  const samples = samplesOf(populationsIn(results), where);
  return (
    samples.length <= MOST_MATRICES &&
    samples.every(({ entry }) => Array.isArray(entry.angles) && entry.angles.length > 0)
  );
}

/** F11 of populations, and the other five elements over it, as SVG. */
export async function plotPhaseMatrix(
  results: PlottedResults,
  options: ResultPictureOptions = {},
): Promise<string> {
  const [samples, unit] = prepare('plotPhaseMatrix', populationsIn(results), options);
  const { groups, shared } = groupsOf(samples, unit);
  const listOf = (entry: Entry, key: string): number[] => {
    const list = valueIn(entry, 'phaseMatrix', key);
    if (Array.isArray(list) && Array.isArray(entry.angles)) return list;
    throw new InputError(
      'The results hold no phase matrix. Compute them with angles, for spheres or random orientation.',
    );
  };
  const panels = ['11', '12', '22', '33', '34', '44'].map((element): Panel => {
    const sign = element === '12' ? -1 : 1;
    const curves = groups.map(({ samples: [sample], ...names }) => {
      const [f11, own] = ['f11', `f${element}`].map((key) => listOf(sample.entry, key));
      const y = element === '11' ? f11 : own.map((value, i) => (sign * value) / f11[i]);
      return { ...names, x: sample.entry.angles as number[], y, doubtful: y.map(() => isDoubtful(sample)) };
    });
    const ratio = {
      label: `${sign < 0 ? '−' : ''}F${element}/F11`,
      log: false,
      domain: [-1.02, 1.02] as const,
    };
    const isWide = curves.some(({ x }) => x[x.length - 1] - x[0] >= 120);
    const ticks = isWide ? Array.from({ length: 13 }, (_, i) => 30 * i) : undefined;
    return {
      x: { label: 'Scattering angle (degrees)', log: false, ticks },
      y: element === '11' ? { label: 'Phase function F11', log: true } : ratio,
      curves,
    };
  });
  return renderPanels(panels, options.title ?? 'Phase matrix', notesOf(samples, shared));
}

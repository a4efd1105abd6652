import { InputError } from '../errors';
import type { Complex } from '../math/complex';
import { extent } from '../math/numbers';
import { AXES, groupsOf, type Located, valuesAlong } from './groups';
import { shownFirst } from './open';
import { type Panel, type PanelAxis, renderPanels } from './panels';
import { errorOf, isDichroic, labelOf, requireNumber, valueOf } from './quantities';
import { plainText } from './render';
import { isDoubtful, notesOf, type PlottedResults, prepare, type ResultPictureOptions } from './results';

/** Options of `plotSweep`. */
export interface SweepPictureOptions extends ResultPictureOptions {
  /** `wavelength`, `radius`, `index`, `bc`, `ab`, `beta`, `shape` or any number in the results. Default: the longest axis. */
  readonly x?: string;
  /** One panel for each, such as `albedo` or `x.cExt`. Default `qExt`, `qSca`, `qAbs` and `g`, or cross sections where a radius is unknown, and what objectives collect; for a source, its decay rates. */
  readonly y?: readonly string[];
  readonly logX?: boolean;
  readonly logY?: boolean;
}

const EFFICIENCIES = ['qExt', 'qSca', 'qAbs', 'g'];
const CROSS_SECTIONS = ['cExt', 'cSca', 'cAbs', 'g'];

interface Abscissa {
  readonly along: string;
  readonly axis: PanelAxis;
  readonly of: (sample: Located) => number;
}

/** Materials lie along n or k if that alone tells them apart, and otherwise stand side by side, as shapes do. */
function namedAbscissa(samples: readonly Located[], along: string): Abscissa {
  const categories = valuesAlong(samples, along).map(String);
  if (categories.length === 0) throw new InputError(`The results have no axis ${along}.`);
  for (const [part, other, label] of [
    ['re', 'im', 'Real part of the index'],
    ['im', 're', 'Imaginary part of the index'],
  ] as const) {
    const count = (key: keyof Complex): number => new Set(samples.map(({ index }) => index?.[key])).size;
    if (
      along === 'material' &&
      samples.every(({ index }) => index) &&
      count(part) === categories.length &&
      count(other) === 1
    ) {
      return { along, axis: { label }, of: ({ index }) => index?.[part] ?? NaN };
    }
  }
  return {
    along,
    axis: { label: along === 'shape' ? 'Shape' : 'Material', categories },
    of: ({ at }) => categories.indexOf(String(at[along])),
  };
}

function abscissaOf(samples: readonly Located[], unit: string, wanted?: string): Abscissa {
  const longest = AXES.reduce((best, axis) =>
    valuesAlong(samples, axis).length > valuesAlong(samples, best).length ? axis : best,
  );
  const key = wanted === 'index' ? 'material' : (wanted ?? longest);
  if (key === 'material' || key === 'shape') return namedAbscissa(samples, key);
  requireNumber(samples, key);
  // Results that differ along no axis count as different materials.
  const isFlat = key === 'medium' || valuesAlong(samples, longest).length === 1;
  const along = AXES.find((axis) => axis === key) ?? (isFlat ? 'material' : longest);
  return { along, axis: { label: labelOf(key, unit) }, of: (sample) => valueOf(sample, key) };
}

/** Spectra, or results along any other axis, as SVG. Each theory in the results gets its own curves. */
export async function plotSweep(results: PlottedResults, options: SweepPictureOptions = {}): Promise<string> {
  const [all, unit] = prepare('plotSweep', results, options, ['x', 'y', 'logX', 'logY']);
  const dichroic = all.some(isDichroic);
  const samples = all.filter(({ isCompanion }) => !(dichroic && isCompanion));
  const abscissa = abscissaOf(samples, unit, options.x);
  const { groups, shared } = groupsOf(samples, unit, abscissa.along);
  const areSized = samples.every(({ place }) => place.radius !== undefined);
  const usual = new Set(
    samples.flatMap(({ entry }) => shownFirst(entry, areSized ? EFFICIENCIES : CROSS_SECTIONS)),
  );
  const wanted = [options.y ?? [...usual]].flat();
  const has = (key: string): boolean => samples.some((sample) => Number.isFinite(valueOf(sample, key)));
  const keys = options.y || !wanted.some(has) ? wanted : wanted.filter(has);
  if (keys.length === 0) throw new InputError('y must name a quantity, such as qExt.');
  const [least, most] = extent(samples.map(abscissa.of));
  const logX = options.logX ?? (least > 0 && most >= 20 * least);
  // A resonance is read on a linear axis, however faint its wings are.
  const logY = options.logY ?? (abscissa.along === 'wavelength' && !logX ? false : undefined);
  const panels = keys.map((key): Panel => {
    requireNumber(samples, plainText('y', key));
    const polarised = dichroic ? [`x.${key}`, `y.${key}`].filter(has) : [];
    const curves = groups
      .flatMap(({ samples: members, name, style }) =>
        [key, ...polarised].map((drawn) => ({
          name: drawn === key ? (dichroic ? `${name}, mean` : name) : `${name}, ${drawn[0]} polarised`,
          style,
          x: members.map(abscissa.of),
          y: members.map((sample) => valueOf(sample, drawn)),
          spread: members.map((sample) => errorOf(sample, drawn)),
          doubtful: members.map(isDoubtful),
        })),
      )
      .filter(({ y }) => y.some(Number.isFinite));
    return {
      x: { ...abscissa.axis, log: logX },
      y: { label: labelOf(key, unit), log: key === 'g' ? false : logY },
      curves,
    };
  });
  const hasBands = panels.some(({ curves }) =>
    curves.some(({ spread }) => Array.from(spread ?? []).some(Number.isFinite)),
  );
  const title = options.title ?? (abscissa.along === 'wavelength' ? 'Spectrum' : 'Sweep');
  return renderPanels(panels, title, [
    ...notesOf(samples, shared),
    ...(hasBands ? ['Bands and bars show the estimated error'] : []),
  ]);
}

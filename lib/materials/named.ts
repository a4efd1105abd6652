import { positive, show } from '../checks';
import { InputError } from '../errors';
import { significant } from '../math/numbers';
import { type Band, SUBSTANCES, type Substance } from './catalogue';
import { type MeasuredMaterial, curveMaterial, describeRange, nearestIn } from './dispersion';
import { KELVIN } from './models';

/** A material known by name. Its `range` may have gaps, which `ranges` leaves out. */
export interface NamedMaterial extends MeasuredMaterial {
  readonly ranges: Band['range'][];
  readonly source: string;
}

export const MATERIAL_NAMES = SUBSTANCES.map(({ names }) => names[0]);

const NAME = /^([a-z][a-z0-9]*)(?:\s*([:@(])(.*))?$/is;
const TEMPERATURE = /^(?:t(?:emp(?:erature)?)?\s*=\s*)?([+-]?(?:\d+(?:\.\d*)?|\.\d+))\s*°?\s*([ck]?)\)?$/i;
/** A formula knows nothing of the absorption bands further out. */
const FURTHEST_RATIO = 2;

function celsiusOf({ names: [name], celsius: limits }: Substance, text: string): number {
  if (!limits) throw new InputError(`${name} takes no temperature or other setting; got ${show(text)}.`);
  const [, figure, unit = ''] = TEMPERATURE.exec(text.trim().replace('−', '-')) ?? [];
  const celsius = significant(Number(figure) - (/k/i.test(unit) ? KELVIN : 0), 10);
  if (celsius >= limits[0] && celsius <= limits[1]) return celsius;
  throw new InputError(
    `${name} takes a temperature from ${limits.join(' to ')} °C, as in ${name}:-5C or ${name}:268K; got ${show(text)}.`,
  );
}

/** Bands that meet make one range. */
const joined = (bands: Band[]): Band['range'][] =>
  bands.reduce<Band['range'][]>((ranges, { range }) => {
    const last = ranges.at(-1);
    return last?.[1] === range[0] ? [...ranges.slice(0, -1), [last[0], range[1]]] : [...ranges, range];
  }, []);

function bandedMaterial(name: string, bands: Band[], extrapolate: boolean): NamedMaterial {
  const ranges = joined(bands);
  const parts = bands.map(({ range, model }) => {
    const [n, k] = (['re', 'im'] as const).map((part) => ({ range, at: (at: number) => model(at)[part] }));
    return curveMaterial(name, n, k, { extrapolate });
  });
  return {
    name,
    range: [ranges[0][0], ranges[ranges.length - 1][1]],
    ranges,
    source: bands.map(({ source }) => source).join('; '),
    indexAt(wavelength, warn) {
      positive('wavelength', wavelength);
      const places = bands.map(({ range }) => nearestIn(range, wavelength));
      const ratios = places.map(({ nearest }) => Math.max(nearest / wavelength, wavelength / nearest));
      const at = ratios.lastIndexOf(Math.min(...ratios));
      const isNear = ratios[at] <= FURTHEST_RATIO;
      if (!places[at].isInside && !(extrapolate && isNear)) {
        throw new InputError(
          `The wavelength ${significant(wavelength, 6)} µm is outside the range of ${name}, ` +
            `${ranges.map(describeRange).join(' and ')}. Give a file of measurements that cover it` +
            `${isNear ? ', or ask for extrapolation (--extrapolate)' : ''}.`,
        );
      }
      const doubt = bands[at].doubt?.(wavelength);
      if (doubt) warn?.(doubt);
      return parts[at].indexAt(wavelength, warn);
    },
  };
}

function lookUp(text: string): { substance: Substance; setting?: string } | undefined {
  const [, word = '', mark, setting] = NAME.exec(text.trim()) ?? [];
  const substance = SUBSTANCES.find(({ names }) => names.includes(word.toLowerCase()));
  // In a mixture, a bare number after @ is a fraction.
  return substance && (mark !== '@' || /^[^@]*[ck]$/i.test(setting)) ? { substance, setting } : undefined;
}

export const isMaterialName = (text: string): boolean => lookUp(text) !== undefined;

/** The real index of a host that is given by name. */
export function hostIndex(name: string, wavelength: number): number {
  const index = namedMaterial(name)?.indexAt(wavelength);
  if (index?.im === 0) return index.re;
  throw new InputError(
    `The host must be clear, and ${show(name)} absorbs at ${significant(wavelength, 6)} µm. Give a real index.`,
  );
}

/** The material that a text such as `gold` or `water:10C` names, if any. */
export function namedMaterial(text: string, extrapolate = false): NamedMaterial | undefined {
  const found = lookUp(text);
  if (!found) return undefined;
  const { substance, setting } = found;
  const celsius = setting === undefined ? undefined : celsiusOf(substance, setting);
  const name = substance.names[0] + (celsius === undefined ? '' : `:${celsius}C`);
  return bandedMaterial(name, substance.bands(celsius), extrapolate);
}

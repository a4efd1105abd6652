import { knownOptions, show } from '../../checks';
import { FileError, InputError } from '../../errors';
import type { ExtrapolationOptions } from '../../materials/dispersion';
import { type IndexInput, type MaterialInput, resolveIndex } from '../../materials/material';
import { type Inclusion, bruggeman, maxwellGarnett } from '../../materials/mixing';
import { MATERIAL_NAMES, isMaterialName, namedMaterial } from '../../materials/named';
import { type Complex, parseComplex } from '../../math/complex';
import { significant } from '../../math/numbers';
import { type LocateOptions, isFile, locate } from '../locate';
import { optionsOf, splitSettings } from './choices';
import { readMaterial } from './read';

/** Options of `parseIndex`. */
export interface ParseIndexOptions extends ExtrapolationOptions, LocateOptions {}

const MIXTURE = /^\s*(?:(mg|maxwell[-_ ]?garnett)|bruggeman|br):(.*)$/is;
const FORMS =
  'Write an index as 1.5+0.01i, as mx/my/mz, as a mixture such as mg:1.33,1.8+0.7i@0.1, or name a material or a file.';

/** Python prints a complex number in parentheses. */
const asNumber = (text: string): Complex | undefined => parseComplex(text.trim().replace(/^\((.*)\)$/, '$1'));

/** The file that a text names, and the settings after its name. A file whose name has them too wins. */
function fileIn(text: string, options: ParseIndexOptions): ReturnType<typeof splitSettings> {
  const whole = locate(text.trim(), options);
  if (isFile(whole)) return { path: whole, settings: [] };
  const { path, settings } = splitSettings(text.trim());
  return { path: locate(path, options), settings };
}

const isIsotropic = (text: string, options: ParseIndexOptions): boolean =>
  asNumber(text) !== undefined ||
  isFile(fileIn(text, options).path) ||
  (!/[,/]/.test(text) && isMaterialName(text));

function isotropic(text: string, options: ParseIndexOptions): IndexInput {
  const number = asNumber(text);
  if (number) return resolveIndex(number, 1);
  const { path, settings } = fileIn(text, options);
  const { extrapolate, interpolation } = options;
  if (!isFile(path)) {
    const named = namedMaterial(text, extrapolate);
    if (named) return named;
    refuseNonPath(text);
  }
  return readMaterial(path, { extrapolate, interpolation, ...optionsOf(settings) });
}

/** Says what is wrong with a text that was hardly meant as the name of a file. */
function refuseNonPath(text: string): void {
  if (/^(?:[\d\s.+\-*/:;()eijk]*|[+-]?(?:nan|inf(?:inity)?).{0,12})$/i.test(text))
    throw new InputError(`${show(text)} is neither an index nor a file. ${FORMS}`);
  if (/^\s*pec\s*$/i.test(text))
    throw new InputError('Only Mie theory takes a perfect conductor. Give the index of a metal.');
  if (/^\s*[a-z]+\s*$/i.test(text))
    throw new FileError(
      text.trim(),
      `no such file, and the materials known by name are ${MATERIAL_NAMES.join(', ')}.`,
    );
}

/** `0.1` or `10%`; NaN for anything else. */
function fractionOf(text: string): number {
  const number = asNumber(text.replace(/%\s*$/, ''));
  return number?.im === 0 ? number.re / (text.includes('%') ? 100 : 1) : NaN;
}

/** The way to cut `mx/my/mz` in three, where each part is a number or a file whose path may have slashes too. */
function splitAxes(text: string, options: ParseIndexOptions): string[] | undefined {
  const parts = text.split('/');
  if (parts.length > 64) return undefined;
  for (let first = 1; first < parts.length - 1; first++) {
    for (let second = first + 1; second < parts.length; second++) {
      const axes = [parts.slice(0, first), parts.slice(first, second), parts.slice(second)].map((part) =>
        part.join('/'),
      );
      if (axes.every((axis) => isIsotropic(axis, options))) return axes;
    }
  }
  return undefined;
}

/** `HOST,INCLUSION@FRACTION,…`. The host may state its fraction as well. */
function mixture(text: string, options: ParseIndexOptions): { host: IndexInput; inclusions: Inclusion[] } {
  const [host, ...others] = text.split(',').map((item) => {
    const at = item.lastIndexOf('@');
    const fraction = at < 0 ? NaN : fractionOf(item.slice(at + 1));
    return { index: isotropic(Number.isNaN(fraction) ? item : item.slice(0, at), options), fraction };
  });
  if (others.length === 0 || others.some(({ fraction }) => Number.isNaN(fraction))) {
    throw new InputError(
      `Write a mixture as HOST,INCLUSION@FRACTION, such as mg:1.33,1.8+0.7i@0.1; got ${show(text)}.`,
    );
  }
  const sum = others.reduce((total, { fraction }) => total + fraction, host.fraction);
  if (Math.abs(sum - 1) > 1e-6)
    throw new InputError(`The fractions in ${show(text)} sum to ${significant(sum, 7)}; make it 1.`);
  return { host: host.index, inclusions: others };
}

/**
 * One material from text: `1.5+0.01i`, a name such as `gold`, the path of a material file, `mx/my/mz` of these for a birefringent one,
 * or a mixture, `mg:HOST,INCLUSION@FRACTION` or `bruggeman:HOST,INCLUSION@FRACTION`.
 */
export function parseIndex(text: string, options: ParseIndexOptions = {}): MaterialInput {
  knownOptions('parseIndex', options, ['extrapolate', 'interpolation', 'directory']);
  if (typeof text !== 'string') throw new InputError(`${FORMS} Got ${show(text)}.`);
  if (isIsotropic(text, options)) return isotropic(text, options);
  const mixed = MIXTURE.exec(text);
  if (mixed) return (mixed[1] ? maxwellGarnett : bruggeman)(mixture(mixed[2], options));
  const [x, y, z] = splitAxes(text, options)?.map((axis) => isotropic(axis, options)) ?? [];
  return x === undefined ? isotropic(text, options) : { x, y, z };
}

/** A comma list of what `parseIndex` takes. A mixture, or a file with a comma in its name, stands alone. */
export function parseIndexList(text: string, options: ParseIndexOptions = {}): MaterialInput[] {
  const items = isIsotropic(text, options) || MIXTURE.test(text) ? [text] : text.split(',');
  return items.map((item) => parseIndex(item, options));
}

import { type QuantityKind, parseQuantities, parseQuantity } from '../../formats/quantities';
import { printWarnings } from './output';

/** A flag takes units if its name says that it holds a length. Any other can be given its kind. */
function kindOf(flag: string): QuantityKind {
  if (/wavelengths?$/.test(flag)) return 'wavelength';
  return /(?:radius|radii|diameter|thickness)$/.test(flag) ? 'length' : 'number';
}

/** One finite number given for `flag`; a length is returned in µm. */
export const parseNumber = (flag: string, text: string, kind = kindOf(flag)): number =>
  parseQuantity(flag, text, kind);

/** A value, a range `from:to:count[:log]` with both ends included, or a comma list of either. */
export const parseValues = (flag: string, text: string, kind = kindOf(flag)): number[] =>
  parseQuantities(flag, text, kind, (warning) => printWarnings([warning]));

/** Commander's parser for an option that takes one number. */
export const asNumber =
  (flag: string, kind?: QuantityKind) =>
  (text: string): number =>
    parseNumber(flag, text, kind);

/** Commander's parser for an option that takes values, lists and ranges. Repeating the option adds to them. */
export const asValues =
  (flag: string, kind?: QuantityKind) =>
  (text: string, earlier: readonly number[] = []): number[] => [...earlier, ...parseValues(flag, text, kind)];

/** Commander's parser for a repeatable option whose texts are read later. */
export const collect = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

import { show } from '../../checks';
import { InputError } from '../../errors';
import { parseComplex } from '../../math/complex';
import { parseLength, unitNamed } from '../quantities';

/** The numbers of a shape's text, by their main names. */
export type Values = Readonly<Partial<Record<string, number>>>;

export interface Signature {
  /** How to write the shape, for messages and help. */
  readonly usage: string;
  /** Each parameter's main name, then its other names, separated by blanks. */
  readonly names: readonly string[];
  /** The parameters that are lengths, and so take a unit. Default: `radius` alone. */
  lengths?(values: Values): readonly string[];
  /** The parameters that `count` unnamed values stand for, beside those that are `named`. */
  positions(count: number, named: readonly string[]): readonly string[];
}

export const simplified = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** A bare length this many times off all those with a unit was probably meant to share it. */
const DOUBTFUL_RATIO = 100;

function splitItems(text: string): string[] {
  const spaced = text
    .replace(/\s+/g, ' ')
    .replace(/ ?= ?/g, '=')
    .replace(/(?<=[\dm])[x×](?=[\d.])/g, ' ')
    .replace(/(?<=[\d.]) (\p{L}+)(?=$|[ ,;:])/gu, (whole, unit: string) => (unitNamed(unit) ? unit : whole))
    .trim();
  return spaced === '' ? [] : spaced.split(/ ?[,;:] ?| /);
}

const plainNumber = (text: string): number | undefined =>
  /[ij]$/i.test(text) ? undefined : parseComplex(text)?.re;

/** Converts the values that have a unit to µm. */
function convert(
  written: Map<string, string>,
  signature: Signature,
  fail: (cause: string) => InputError,
): Values {
  const values = Object.fromEntries(Array.from(written, ([name, text]) => [name, plainNumber(text) ?? NaN]));
  const lengths = (signature.lengths?.(values) ?? ['radius']).filter((name) => written.has(name));
  const withUnit = [...written].filter(([, text]) => plainNumber(text) === undefined);
  for (const [name, text] of withUnit) {
    if (!lengths.includes(name) || text === '')
      throw fail(`${name} must be a plain number, got ${show(text)}.`);
    values[name] = parseLength(name, text);
  }
  // In 10x20x30nm the unit is surely meant for all three, and yet a bare number is in µm.
  for (const name of lengths.filter((length) => values[length] > 0 && withUnit.length > 0)) {
    const isDoubtful = ([other, text]: [string, string]): boolean => {
      const unit = values[other] / parseFloat(text);
      const distance = (microns: number): number => Math.abs(Math.log(microns / values[other]));
      const bare = distance(values[name]);
      return bare > Math.log(DOUBTFUL_RATIO) && distance(values[name] * unit) < bare - 1;
    };
    if (withUnit.every(isDoubtful)) {
      throw fail(
        `${name} ${values[name]} has no unit of its own, and so would be in µm. Give each length its unit.`,
      );
    }
  }
  return values;
}

/** Reads `1,2,beta=0.2`: unnamed values first, then named ones. Blanks, colons and x also separate. */
export function parseParameters(text: string, signature: Signature): Values {
  const fail = (cause: string): InputError => new InputError(`${cause} Write ${signature.usage}.`);
  const mainName = (key: string): string => {
    const names = signature.names
      .map((list) => list.split(' '))
      .find((list) => list.map(simplified).includes(simplified(key)));
    if (names) return names[0];
    throw fail(`This shape has no parameter ${show(key)}.`);
  };
  const items = splitItems(text);
  const named = items.filter((item) => item.includes('=')).map((item) => mainName(item.split('=')[0]));
  const names = signature.positions(items.length - named.length, named);
  const written = new Map<string, string>();
  items.forEach((item, at) => {
    const isNamed = item.includes('=');
    const name = isNamed ? named.shift() : names[at];
    if (name === undefined || (!isNamed && items[at - 1]?.includes('='))) {
      throw fail(`The value ${show(item)} belongs to no parameter.`);
    }
    if (written.has(name)) throw fail(`${name} is given twice.`);
    written.set(name, item.slice(item.indexOf('=') + 1));
  });
  return convert(written, signature, fail);
}

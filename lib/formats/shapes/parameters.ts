import { show } from '../../checks';
import { InputError } from '../../errors';
import { parseComplex } from '../../math/complex';

/** The numbers of a shape's text, by their main names. */
export type Values = Readonly<Partial<Record<string, number>>>;

export interface Signature {
  /** How to write the shape, for messages and help. */
  readonly usage: string;
  /** Each parameter's main name, then its other names, separated by blanks. */
  readonly names: readonly string[];
  /** The parameters that `count` unnamed values stand for. */
  positions(count: number): readonly string[];
}

const simplified = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** Reads `1,2,beta=0.2`: unnamed values first, then named ones. Blanks, colons and x also separate. */
export function parseParameters(text: string, signature: Signature): Values {
  const fail = (cause: string): InputError => new InputError(`${cause} Write ${signature.usage}.`);
  const spaced = text
    .replace(/\s+/g, ' ')
    .replace(/ ?= ?/g, '=')
    .replace(/(?<=\d)[x×](?=[\d.])/g, ' ');
  const items = spaced.trim() === '' ? [] : spaced.trim().split(/ ?[,;:] ?| /);
  const positions = signature.positions(items.filter((item) => !item.includes('=')).length);
  const values: Record<string, number> = {};
  items.forEach((item, at) => {
    const isNamed = item.includes('=');
    const key = isNamed ? item.slice(0, item.indexOf('=')) : positions[at];
    if (key === undefined || (!isNamed && items[at - 1]?.includes('='))) {
      throw fail(`The value ${show(item)} belongs to no parameter.`);
    }
    const names = signature.names
      .map((list) => list.split(' '))
      .find((list) => list.map(simplified).includes(simplified(key)));
    if (!names) throw fail(`This shape has no parameter ${show(key)}.`);
    const written = item.slice(item.indexOf('=') + 1);
    const value = /[ij]$/i.test(written) ? undefined : parseComplex(written)?.re;
    if (value === undefined) throw fail(`${names[0]} must be a plain number, got ${show(written)}.`);
    if (names[0] in values) throw fail(`${names[0]} is given twice.`);
    values[names[0]] = value;
  });
  return values;
}

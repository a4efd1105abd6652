import { knownOptions, show } from '../../checks';
import { InputError } from '../../errors';
import { EXTENT_PARAMETERS, FORMULA_PARAMETERS } from '../../populations/formulas';
import { checkedSizes } from '../../populations/sizes';
import type { SizeMode } from '../../populations/types';
import { isFile, locate, type LocateOptions } from '../locate';
import { parseLength, parseQuantity } from '../quantities';
import { readSizeTable } from './table';

type Formula = keyof typeof FORMULA_PARAMETERS;

/** How each kind is written. */
export const DISTRIBUTION_USAGES: Record<Formula | 'discrete', string> = {
  lognormal: 'lognormal:rg,σg',
  'volume-lognormal': 'volume-lognormal:rv,σg',
  power: 'power:p,min,max',
  gamma: 'gamma:reff,veff',
  'modified-gamma': 'modified-gamma:rc,α,γ',
  discrete: 'discrete:r@N,r@N,…',
};

const LENGTHS = ['medianRadius', 'effectiveRadius', 'modeRadius', 'min', 'max'];

function parameter(kind: Formula, name: string, text: string): number {
  if (name === 'max' && /^\+?inf(inity)?$/i.test(text.trim())) return Infinity;
  const label = `${name} in ${DISTRIBUTION_USAGES[kind]}`;
  return parseQuantity(label, text, LENGTHS.includes(name) ? 'length' : 'number');
}

function formula(kind: Formula, items: readonly string[]): SizeMode {
  const own: readonly string[] = FORMULA_PARAMETERS[kind];
  const usage = `Write ${DISTRIBUTION_USAGES[kind]}; min=, max= and number= or volume= may follow.`;
  const values = new Map<string, number>();
  items.forEach((item, position) => {
    const [, key, text = item] = /^\s*(\w+)\s*=(.*)$/s.exec(item) ?? [];
    const name =
      key === undefined ? own[position] : EXTENT_PARAMETERS.find((known) => known === key.toLowerCase());
    if (name === undefined)
      throw new InputError(`${show(item)} has no place in a ${kind} distribution. ${usage}`);
    if (values.has(name)) throw new InputError(`The ${kind} distribution has its ${name} twice. ${usage}`);
    values.set(name, parameter(kind, name, text));
  });
  const missing = own.find((name) => !values.has(name));
  if (missing === undefined) return { kind, ...Object.fromEntries(values) } as SizeMode;
  const reason = kind === 'power' ? ' Without both ends, moments of a power law diverge.' : '';
  throw new InputError(`The ${kind} distribution lacks its ${missing}.${reason} ${usage}`);
}

function discrete(items: readonly string[]): SizeMode {
  const pairs = items.map((item) => item.split('@'));
  if (pairs.length === 0 || pairs.some(({ length }) => length !== 2)) {
    throw new InputError(
      `Write ${DISTRIBUTION_USAGES.discrete} with N particles per cm³ at each radius; got ${show(items.join(','))}.`,
    );
  }
  return {
    kind: 'discrete',
    radii: pairs.map(([radius]) => parseLength('A radius of a discrete distribution', radius)),
    numbers: pairs.map(([, number]) =>
      parseQuantity('An amount of a discrete distribution', number, 'number'),
    ),
  };
}

/** One mode from text such as `lognormal:0.39,2,max=5`, or from the path of a table. */
export function parseDistribution(text: string, options: LocateOptions = {}): SizeMode {
  knownOptions('parseDistribution', options, ['directory']);
  const forms = `${Object.values(DISTRIBUTION_USAGES).join('  ')}  or the path of a table`;
  if (typeof text !== 'string')
    throw new InputError(`A distribution is one of  ${forms}; got ${show(text)}.`);
  const path = locate(text.trim(), options);
  if (isFile(path)) return readSizeTable(path);
  const [, name = '', rest = ''] = /^\s*([\w-]+)\s*(?::(.*))?$/s.exec(text) ?? [];
  const kind = name.toLowerCase();
  if (!Object.hasOwn(DISTRIBUTION_USAGES, kind))
    throw new InputError(`${show(text)} is neither a distribution nor a file. Give one of  ${forms}.`);
  const items = rest.trim() === '' ? [] : rest.split(',');
  const mode = kind === 'discrete' ? discrete(items) : formula(kind as Formula, items);
  checkedSizes(mode);
  return mode;
}

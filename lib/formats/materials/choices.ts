// What a user can say about a table that does not explain itself.
import { integer, knownOptions, show } from '../../checks';
import { InputError } from '../../errors';
import type { ExtrapolationOptions } from '../../materials/dispersion';
import { unitNamed } from '../quantities';
import type { Axis } from '../units';
import type { Column } from './columns';

/** Options of `readMaterial`. */
export interface ReadMaterialOptions extends ExtrapolationOptions {
  /** The columns to use, counted from 1: `n` and perhaps `k`, or `eps1` and `eps2` for a permittivity. */
  readonly columns?: {
    /** Default 1. */
    readonly wavelength?: number;
    readonly n?: number;
    readonly k?: number;
    readonly eps1?: number;
    readonly eps2?: number;
  };
  /** Of the wavelength's column, such as `'nm'`, `'eV'`, `'GHz'` or `'1/cm'`. It overrides the file's. */
  readonly unit?: string;
}

export interface Choices {
  readonly columns?: readonly Column[];
  readonly axis?: Axis;
}

const ROLES = ['wavelength', 'n', 'k', 'eps1', 'eps2'] as const;

function chosenColumns(given: NonNullable<ReadMaterialOptions['columns']>): Column[] {
  knownOptions('columns', given, ROLES);
  const places = { ...given, wavelength: given.wavelength ?? 1 };
  const roles = ROLES.filter((role) => places[role] !== undefined);
  const numbers = roles.map((role) => integer(`The column of ${role}`, places[role], 1, 254));
  if (!['n', 'n,k', 'eps1,eps2'].includes(roles.slice(1).join()) || new Set(numbers).size < roles.length) {
    throw new InputError(
      `Give different columns for the wavelength and for n and k, or for eps1 and eps2; got ${show(places)}.`,
    );
  }
  return Array.from({ length: Math.max(...numbers) }, (_, at) => roles[numbers.indexOf(at + 1)] ?? 'ignored');
}

export function checkedChoices({ columns, unit }: ReadMaterialOptions): Choices {
  const axis = typeof unit === 'string' ? unitNamed(unit) : undefined;
  if (unit !== undefined && !axis) {
    throw new InputError(`unit must be one such as nm, um, mm, eV, GHz or 1/cm; got ${show(unit)}.`);
  }
  return { columns: columns === undefined ? undefined : chosenColumns(columns), axis };
}

const SETTING = /:\s*(?:(log|linear|eps)|([a-z][a-z0-9]*)\s*=\s*([^:,@/]*?|1?\/[cuµμ]m))\s*$/i;

/** Takes the settings off the end of a text such as `table.txt:unit=nm:n=4:k=5:log`. */
export function splitSettings(text: string): { path: string; settings: [key: string, value?: string][] } {
  const found = SETTING.exec(text);
  if (!found || text.length > 4096) return { path: text, settings: [] };
  const { path, settings } = splitSettings(text.slice(0, found.index));
  return { path, settings: [...settings, [(found[1] ?? found[2]).toLowerCase(), found[3]]] };
}

export function optionsOf(settings: [key: string, value?: string][]): ReadMaterialOptions {
  return settings.reduce<ReadMaterialOptions>((options, [key, value]) => {
    if (key === 'unit') return { ...options, unit: value };
    if (value === undefined) {
      if (key === 'log' || key === 'linear') return { ...options, interpolation: key };
      return { ...options, columns: { eps1: 2, eps2: 3, ...options.columns } };
    }
    if (ROLES.some((role) => role === key))
      return { ...options, columns: { ...options.columns, [key]: Number(value) } };
    throw new InputError(
      `A material file has no setting ${show(key)}. They are ${ROLES.join('=, ')}=, unit=, eps, log and linear.`,
    );
  }, {});
}

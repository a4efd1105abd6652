// Numbers as people type them on a command line or in a job file: plain, with a unit, in lists and in ranges.
import { show } from '../checks';
import { InputError, TooLargeError } from '../errors';
import { range } from '../math/range';
import { type Axis, axisOf } from './units';

/** A length takes units of length. A wavelength also takes a frequency, a photon energy or a wavenumber. */
export type QuantityKind = 'number' | 'length' | 'wavelength';

const QUANTITY = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/is;
const PER_LENGTH = /^(?:1?\/([cu]m)|([cu]m)(?:\^?-1|⁻¹))$/;
const MOST_VALUES = 1_000_000;

const EXPECTED: Record<QuantityKind, string> = {
  number: 'plain numbers such as 0.55 or 1e-3, with no unit',
  length: 'a length in µm, or with a unit such as 550nm or 3mm',
  wavelength: 'a wavelength in µm, or with a unit such as 550nm, 3mm, 94GHz, 2.1eV or 1000/cm',
};

type Warn = (message: string) => void;

interface Quantity {
  /** In µm, if it has a unit. */
  readonly value: number;
  /** The number as it was typed. */
  readonly figure: number;
  readonly unit?: Axis;
}

/** The unit that a user's text names, such as nm, GHz, eV or 1/cm. */
export function unitNamed(text: string): Axis | undefined {
  // Case is otherwise ignored, which would make these milli.
  if (['MeV', 'Mm'].includes(text)) return undefined;
  return axisOf(text.toLowerCase().replace(/[µμ]m/, 'um').replace(PER_LENGTH, 'per$1$2'));
}

function parse(name: string, text: string, kind: QuantityKind): Quantity {
  const [, digits, suffix] = QUANTITY.exec(text.trim().replaceAll('−', '-')) ?? [];
  const figure = Number(digits);
  const unit = suffix && kind !== 'number' ? unitNamed(suffix) : undefined;
  if (unit?.isWavelength === false && kind === 'wavelength' && figure <= 0) {
    throw new InputError(`${name} must be above 0; got ${show(text)}.`);
  }
  const value = unit ? unit.convert(figure) : figure;
  const fits = suffix === '' || (unit !== undefined && (unit.isWavelength || kind === 'wavelength'));
  if (fits && Number.isFinite(value)) return { value, figure, unit };
  throw new InputError(`${name} takes ${EXPECTED[kind]}; got ${show(text)}.`);
}

/** One finite number, converted to µm if it has a unit. `name` is the flag or key, for messages. */
export const parseQuantity = (name: string, text: string, kind: QuantityKind): number =>
  parse(name, text, kind).value;

/** A length in µm from `0.55`, `550nm` or `3 mm`. */
export const parseLength = (name: string, text: string): number => parseQuantity(name, text, 'length');

/** A vacuum wavelength in µm from a length, or from `94GHz`, `2.1eV` or `1000/cm`. */
export const parseWavelength = (name: string, text: string): number =>
  parseQuantity(name, text, 'wavelength');

/** In `400:700nm` the unit is surely meant for both numbers, and yet a bare number is in µm. */
function doubtSharedUnit(name: string, bare: Quantity, { value, unit }: Quantity, warn: Warn): void {
  if (bare.unit || !unit || unit.convert(bare.figure) === bare.figure) return;
  const distance = (microns: number): number => Math.abs(Math.log(microns / value));
  const own = distance(unit.convert(bare.figure));
  if (own < Math.LN10 && own < distance(bare.figure) - Math.LN10) {
    warn(
      `${name}: ${bare.figure} has no unit of its own, and so is in µm. Write ${bare.figure}${unit.unit} or ${bare.figure}um.`,
    );
  }
}

function parseRange(name: string, text: string, kind: QuantityKind, warn: Warn): number[] {
  const parts = text.split(':').map((part) => part.trim());
  const logarithmic = parts.length === 4 && parts[3].toLowerCase() === 'log';
  if (parts.length !== 3 && !logarithmic) {
    throw new InputError(`${name}: write a range as from:to:count or from:to:count:log; got ${show(text)}.`);
  }
  const ends = parts.slice(0, 2).map((part) => parse(name, part, kind));
  const [from, to] = ends.map(({ value }) => value);
  const count = parseQuantity(`The count of ${name}`, parts[2], 'number');
  if (!Number.isInteger(count) || count < (from === to ? 1 : 2)) {
    throw new InputError(
      `${name}: the third part of ${show(text)} counts the values, so give a whole number of at least 2.`,
    );
  }
  if (count > MOST_VALUES) throw new TooLargeError(`${name}: a range has at most ${MOST_VALUES} values.`);
  if (logarithmic && !(from > 0 && to > 0)) {
    throw new InputError(`${name}: both ends of a logarithmic range must be above 0; got ${show(text)}.`);
  }
  const inverses = ends.flatMap(({ unit }) => (unit?.isWavelength === false ? [unit] : []));
  if (inverses.length === 1) {
    throw new InputError(`${name}: give both ends of ${show(text)} in ${inverses[0].unit}, or neither.`);
  }
  doubtSharedUnit(name, ends[0], ends[1], warn);
  doubtSharedUnit(name, ends[1], ends[0], warn);
  if (inverses.length === 0) return range(from, to, count, logarithmic);
  // An inverse unit's conversion is its own inverse.
  const [{ convert }] = inverses;
  const last = inverses[1] === inverses[0] ? ends[1].figure : convert(to);
  return range(ends[0].figure, last, count, logarithmic).map(convert);
}

/**
 * A value, a range `from:to:count[:log]` with both ends included, or a comma list of either. A range of
 * frequencies or energies has equal steps of those.
 */
export function parseQuantities(name: string, text: string, kind: QuantityKind, warn: Warn): number[] {
  const items = text.split(',');
  const singles = items.map((item) => (item.includes(':') ? undefined : parse(name, item, kind)));
  const [before, last] = [singles.at(-2), singles.at(-1)];
  if (before && last && !singles.slice(0, -1).some((single) => single?.unit))
    doubtSharedUnit(name, before, last, warn);
  return items.flatMap((item, at) => singles[at]?.value ?? parseRange(name, item, kind, warn));
}

import { inspect } from 'node:util';
import { InputError } from './errors';

/** A short rendering of a user's value for an error message. */
export function show(value: unknown): string {
  return inspect(value, { depth: 1, maxArrayLength: 6, maxStringLength: 60, breakLength: Infinity });
}

export function finite(name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InputError(`${name} must be a finite number, got ${show(value)}.`);
}

export function positive(name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value) && value > 0) return value;
  throw new InputError(`${name} must be a finite number above 0, got ${show(value)}.`);
}

export function within(name: string, value: unknown, least: number, most: number): number {
  const checked = finite(name, value);
  if (checked >= least && checked <= most) return checked;
  throw new InputError(`${name} must be from ${least} to ${most}, got ${checked}.`);
}

export function integer(name: string, value: unknown, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${name} must be a whole number ${range}, got ${show(value)}.`);
}

export function oneOf<T extends string>(name: string, value: unknown, allowed: readonly T[]): T {
  const match = allowed.find((candidate) => candidate === value);
  if (match !== undefined) return match;
  throw new InputError(`${name} must be one of ${allowed.join(', ')}; got ${show(value)}.`);
}

/** Refuses a misspelt option, which would otherwise silently leave its default in force. */
export function knownOptions(caller: string, options: unknown, allowed: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw new InputError(`${caller} takes an object of options, got ${show(options)}.`);
  }
  const unknown = Object.keys(options).find((key) => !allowed.includes(key));
  if (unknown !== undefined) {
    throw new InputError(`${caller} has no option ${show(unknown)}. Its options: ${allowed.join(', ')}.`);
  }
}

/** The optional keys `Key` of `Whole`, with values. `Required` would let `undefined` through under exactOptionalPropertyTypes. */
export type Given<Whole, Key extends keyof Whole> = { readonly [Each in Key]-?: NonNullable<Whole[Each]> };

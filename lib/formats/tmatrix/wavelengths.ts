import { dirname } from 'node:path/posix';
import { FileError } from '../../errors';
import type { Hdf5Array, Hdf5Reader } from '../hdf5/read';

/** In µm/s. */
const LIGHT_SPEED = 299_792_458e6;

const PREFIXES = new Map(
  Object.entries({ a: -18, f: -15, p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3, c: -2, d: -1, '': 0 }).concat(
    Object.entries({ da: 1, h: 2, k: 3, M: 6, G: 9, T: 12, P: 15, E: 18 }),
  ),
);

const INVERSE = String.raw`\^?[{(]?-1[})]?`;

/** The power of ten of the unit's prefix, if the unit matches `pattern`. */
const prefixOf = (unit: string, pattern: string): number | undefined =>
  PREFIXES.get(
    new RegExp(`^(?:${pattern})$`)
      .exec(unit)
      ?.slice(1)
      .find((part) => part !== undefined) ?? '?',
  );

type Conversion = (value: number, unit: string) => number;

const fromLength: Conversion = (value, unit) => {
  const power = (prefixOf(unit, '(.{0,2})m') ?? NaN) + 6;
  return power < 0 ? value / 10 ** -power : value * 10 ** power;
};

const fromWavenumber: Conversion = (value, unit) =>
  10 ** ((prefixOf(unit, `(.{0,2})m${INVERSE}|1/(.{0,2})m`) ?? NaN) + 6) / value;

const fromFrequency: Conversion = (value, unit) => {
  const power =
    prefixOf(unit, '(.{0,2})Hz') ?? -(prefixOf(unit, `(.{0,2})s${INVERSE}|(?:1|rad)/(.{0,2})s`) ?? NaN);
  return LIGHT_SPEED / (value * 10 ** power);
};

const QUANTITIES: Record<string, Conversion> = {
  vacuum_wavelength: fromLength,
  vacuum_wavenumber: fromWavenumber,
  angular_vacuum_wavenumber: (value, unit) => 2 * Math.PI * fromWavenumber(value, unit),
  frequency: fromFrequency,
  angular_frequency: (value, unit) => 2 * Math.PI * fromFrequency(value, unit),
};

/** µm per unit of a dataset of lengths. Where it names none, as in treams, it shares the unit of the wavelength or wavenumber. */
export function micronsPerUnit(file: Hdf5Reader, name: string): number {
  const spectral = String(file.attribute(readWavelengths(file).name, 'unit')).trim();
  const shared = /Hz|s/.test(spectral) ? 'nm' : spectral.replace(new RegExp(`^1/|${INVERSE}$`), '');
  const unit = String(file.attribute(name, 'unit') ?? file.attribute(dirname(name), 'unit') ?? shared).trim();
  const microns = fromLength(1, unit);
  if (Number.isNaN(microns))
    throw new FileError(file.path, `${name} has the unit "${unit}", which is no length.`);
  return microns;
}

/** Vacuum wavelengths in µm, from whichever quantity the file gives. */
export function readWavelengths(file: Hdf5Reader): Hdf5Array & { name: string } {
  const name = Object.keys(QUANTITIES).find((candidate) => file.has(candidate));
  if (name === undefined)
    throw new FileError(file.path, `has none of ${Object.keys(QUANTITIES).join(', ')}.`);
  const unit = String(file.attribute(name, 'unit') ?? '').trim();
  if (Number.isNaN(QUANTITIES[name](1, unit))) {
    throw new FileError(
      file.path,
      `${name} needs an attribute "unit" that suits it, such as nm, nm^{-1} or THz; it has "${unit}".`,
    );
  }
  const { shape, data } = file.numbers(name);
  return { name, shape, data: data.map((value) => QUANTITIES[name](value, unit)) };
}

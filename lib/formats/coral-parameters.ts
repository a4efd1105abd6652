import { FileError } from '../errors';
import { range } from '../math/range';
import { Rows } from './rows';
import { plainPunctuation, readText } from './text';

/** What CORAL's parameters.txt asks for. */
export interface CoralParameters {
  /** Cells in the cube around the pseudosphere; undefined when shape.dat is used. */
  readonly sphereCells?: number;
  readonly polarizability: 'cldr' | 'fcd';
  readonly solver: 'cocg' | 'bicgstab';
  readonly tolerance: number;
  readonly radii: number[];
  readonly wavelengths: number[];
  /** Extra points on each edge of the icosahedron of directions. */
  readonly level: number;
  readonly threads: number;
  readonly timed: boolean;
  readonly monomers: number;
  readonly cutoff: 'gaussian' | 'fractal';
  readonly warnings: string[];
}

const KEYS = [
  'shapeswitch',
  'marbleswitch',
  'filtered_coupled_dipole_switch',
  'accuracy',
  'aerosol_radius_min',
  'aerosol_radius_max',
  'n_radii',
  'radius_increment_type',
  'requested_N',
  'speed_test',
  'wavelength_min',
  'wavelength_max',
  'num_wavelengths',
  'wavelength_increment_type',
  'orientational_average_resolution',
  'threadnumber',
  'N_monomers',
  'MMF_method',
] as const;
type Key = (typeof KEYS)[number];

/** The v1 layout lacks this key, and always uses LDR. */
const ADDED_IN_V2: Key = 'filtered_coupled_dipole_switch';
const TIGHTEST_ACCURACY = 1e-12;
const MOST_BYTES = 1e6;
const MOST_GRID_VALUES = 100_000;
/** About 100,000 directions. */
export const FINEST_LEVEL = 100;

const COMMENT = /\/\*[^]{0,10000}?\*\/|(?:\/\/|[#!]).*/g;
/** A word and = anywhere, or a word and a number at the start of a line. */
const KEY = /(?<![\w-])([\w-]+)\s*=|^[ \t]*([a-z_][\w-]*)[ \t:]+(?=[+-]?\.?\d)/gim;
/** A key has one value, so a comma inside it is a decimal mark, unless it could group thousands. */
const DECIMAL_COMMA = /^(?!\s*[1-9]\d{0,2},\d{3}(?!\d))(\s*\d+),(?=\d)/;
const OTHER_UNIT = /^([ncm]?m|nano\w*|angstroms?|Å)(?!\w)/i;

interface Setting {
  readonly value: number;
  readonly line: number;
}

function readSettings(path: string): Map<Key, Setting> {
  const text = plainPunctuation(Buffer.from(readText(path, MOST_BYTES)))
    .toString()
    .replace(COMMENT, (comment) => comment.replace(/[^\n]+/g, ' '));
  const settings = new Map<Key, Setting>();
  const matches = [...text.matchAll(KEY)];
  matches.forEach((match, i) => {
    const name = match[1] ?? match[2];
    const line = text.slice(0, match.index).split('\n').length;
    const key = KEYS.find((known) => known.toLowerCase() === name.toLowerCase());
    if (key === undefined) {
      const unused = KEYS.filter((known) => !text.includes(known));
      const cure = unused.length ? `The file lacks ${unused.join(', ')}.` : 'Remove it, or start it with //.';
      throw new FileError(path, `unknown key ${name.slice(0, 60)}. ${cure}`, line);
    }
    const earlier = settings.get(key);
    if (earlier) throw new FileError(path, `${key} was already set on line ${earlier.line}. Keep one.`, line);
    const rest = text.slice(match.index + match[0].length, matches[i + 1]?.index);
    const row = new Rows(Buffer.from(rest.replace(DECIMAL_COMMA, '$1.')), path, line);
    if (!row.next()) throw new FileError(path, `${key} has no value.`, line);
    if (row.count !== 1)
      throw row.error(`${key} must be one number, such as 12 or 0.5; got ${row.quoted()}.`);
    if (OTHER_UNIT.test(row.remainder()))
      throw row.error(`give ${key} in µm, with no unit; got ${row.quoted()}.`);
    settings.set(key, { value: row.values[0], line });
  });
  const missing = KEYS.filter((key) => key !== ADDED_IN_V2 && !settings.has(key));
  if (missing.length === 0) return settings;
  throw new FileError(path, `lacks ${missing.join(', ')}. Add a line such as "${missing[0]}= 1" for each.`);
}

/** Reads the v1 and v2 layouts by key, so spacing, order and comments are free. */
export function readCoralParameters(path: string): CoralParameters {
  const settings = readSettings(path);
  const warnings: string[] = [];
  const checked = (key: Key, wanted: string, accepts: (value: number) => boolean): number => {
    const { value, line } = settings.get(key) ?? { value: 0 };
    if (accepts(value)) return value;
    throw new FileError(path, `${key} must be ${wanted}, got ${value}.`, line);
  };
  const whole = (key: Key, least: number, most = Number.MAX_SAFE_INTEGER): number =>
    checked(
      key,
      `a whole number ${most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`}`,
      (value) => Number.isInteger(value) && value >= least && value <= most,
    );
  /** CORAL reads any whole number but 0 and 1 as `otherwise`. */
  const isOn = (key: Key, otherwise: 0 | 1 = 1): boolean => {
    const value = checked(key, '0 or 1', Number.isInteger);
    if (value === 0 || value === 1) return value === 1;
    const where = `${path}, line ${settings.get(key)?.line}`;
    warnings.push(`${where}: ${key} should be 0 or 1; as in CORAL, ${value} counts as ${otherwise}.`);
    return otherwise === 1;
  };
  const grid = (minKey: Key, maxKey: Key, countKey: Key, spacingKey: Key): number[] => {
    const count = whole(countKey, 1, MOST_GRID_VALUES);
    const logarithmic = isOn(spacingKey);
    const min = checked(minKey, 'above 0', (value) => value > 0);
    if (count === 1) return [min];
    const max = checked(maxKey, `at least ${minKey}, ${min}`, (value) => value >= min);
    return range(min, max, count, logarithmic);
  };
  return {
    sphereCells: isOn('shapeswitch', 0) ? undefined : whole('requested_N', 1),
    polarizability: isOn(ADDED_IN_V2) ? 'fcd' : 'cldr',
    solver: whole('marbleswitch', 0, 1) === 0 ? 'cocg' : 'bicgstab',
    // Rounding keeps a residual from going much lower, whatever CORAL's looser test accepted.
    tolerance: Math.max(
      TIGHTEST_ACCURACY,
      checked('accuracy', 'between 0 and 1', (value) => value > 0 && value < 1),
    ),
    radii: grid('aerosol_radius_min', 'aerosol_radius_max', 'n_radii', 'radius_increment_type'),
    wavelengths: grid('wavelength_min', 'wavelength_max', 'num_wavelengths', 'wavelength_increment_type'),
    level: whole('orientational_average_resolution', 0, FINEST_LEVEL),
    threads: whole('threadnumber', 1),
    timed: isOn('speed_test', 0),
    monomers: whole('N_monomers', 1),
    cutoff: isOn('MMF_method') ? 'fractal' : 'gaussian',
    warnings,
  };
}

import { significant } from '../math/numbers';

/** µm per unit, by the names that headers use. */
const LENGTH_UNITS: [names: RegExp, microns: number][] = [
  [/^(?:[uµμæ]m|mum|mu|microns?|micromet(?:er|re)s?)$/i, 1],
  [/^(?:nm|nanomet(?:er|re)s?)$/i, 1e-3],
  [/^(?:a|å|aa|ang|[aå]ngstr(?:o|ö|oe)ms?)$/i, 1e-4],
  [/^(?:mm|millimet(?:er|re)s?)$/i, 1e3],
  [/^(?:cm|centimet(?:er|re)s?)$/i, 1e4],
  [/^(?:m|met(?:er|re)s?)$/i, 1e6],
];

export const micronsPer = (unit: string): number | undefined =>
  LENGTH_UNITS.find(([names]) => names.test(unit.normalize('NFC')))?.[1];

/** Scales by a power of ten so that 550 nm is exactly the number 0.55. */
export const toMicrons = (value: number, microns: number): number =>
  microns === 1 ? value : significant(value * microns, 15);

/** A unit in which a wavelength can be given: a length, a frequency, a photon energy or a wavenumber. */
export interface Axis {
  readonly unit: string;
  readonly isWavelength: boolean;
  /** The wavelength in µm. */
  readonly convert: (value: number) => number;
}

const inverse = (unit: string, factor: number): Axis => ({
  unit,
  isWavelength: false,
  convert: (value) => factor / value,
});
const direct = (unit: string, microns: number): Axis => ({
  unit,
  isWavelength: true,
  convert: (value) => toMicrons(value, microns),
});

export const MICRONS = direct('µm', 1);
export const ELECTRONVOLTS = inverse('eV', 1.239841984);
export const WAVENUMBERS = inverse('1/cm', 1e4);

const OTHER_AXES = new Map([
  ['ev', ELECTRONVOLTS],
  ['electronvolt', ELECTRONVOLTS],
  ['electronvolts', ELECTRONVOLTS],
  ['mev', inverse('meV', 1239.841984)],
  ['kev', inverse('keV', 1.239841984e-3)],
  ['percm', WAVENUMBERS],
  ['perum', inverse('1/µm', 1)],
  ['hz', inverse('Hz', 299792458e6)],
  ['khz', inverse('kHz', 299792458e3)],
  ['mhz', inverse('MHz', 299792458)],
  ['ghz', inverse('GHz', 299792.458)],
  ['thz', inverse('THz', 299.792458)],
]);

/** `word` is in lower case, with an inverse length written as percm or perum. */
export function axisOf(word: string): Axis | undefined {
  const microns = micronsPer(word);
  return microns === undefined ? OTHER_AXES.get(word) : microns === 1 ? MICRONS : direct(word, microns);
}

/** The ways in which a header line may divide into column titles, surest first. */
export function splitTitles(line: string): string[][] {
  const text = line.slice(0, 2000).replace(/^[\s"#!%*/]+/, (start) => (start.endsWith('"') ? '"' : ''));
  const quoted = /(?:"[^"]*"|\([^()]*\)|\[[^[\]]*\]|[^,])+/g;
  const words = text.replace(/[,;"|]/g, ' ').replace(/\s+(?=[([])/g, '');
  return [
    text.split('\t'),
    text.split(/[;|]/),
    text.match(quoted) ?? [],
    text.split(/\s{2,}/),
    words.match(/(?:\([^()]*\)|\[[^[\]]*\]|\S)+/g) ?? [],
  ].map((titles) =>
    titles.map((title) => title.replace(/^[\s"]+|"/g, '').trim()).filter((title) => title !== ''),
  );
}

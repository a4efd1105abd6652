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

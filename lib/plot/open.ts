// Results with an objective or a source, by the names that the command's tables give their figures.

type Figures = Readonly<Record<string, unknown>>;

const LISTS = ['cCollected', 'collected'];
const COLLECTED = /^(cC|c)ollected(\d+)$/;
const RATES = new Map([
  ['total', 'Total decay rate'],
  ['radiative', 'Radiative decay rate'],
  ['nonRadiative', 'Non-radiative decay rate'],
  ['absorbed', 'Rate of absorption by the particle'],
  ['up', 'Rate of emission upwards'],
  ['down', 'Rate of emission downwards'],
  ['bare', 'Decay rate without the particle'],
]);

/** Brings the rates of `ldos` to the top, and names the entries of `cCollected` as `cCollected0`, …. */
export function flattened(entry: Figures): Figures {
  const all: Figures = { ...entry, ...(entry.ldos as Figures | undefined) };
  const numbered = LISTS.flatMap((name) => {
    const list = all[name];
    return Array.isArray(list) ? list.map((value: unknown, at) => [`${name}${at}`, value]) : [];
  });
  return { ...all, ...Object.fromEntries(numbered) };
}

/** What a picture of this flattened entry shows unless told otherwise. */
export function shownFirst(entry: Figures, usual: readonly string[]): string[] {
  const collected = Object.keys(entry).filter((key) => COLLECTED.test(key));
  return 'ldos' in entry ? ['total', 'radiative', 'absorbed', ...collected] : [...collected, ...usual];
}

export function openLabel(key: string, unit: string): string | undefined {
  const [, prefix, cone] = COLLECTED.exec(key) ?? [];
  if (prefix)
    return prefix === 'c' ? `Rate into objective ${cone}` : `Collected by objective ${cone} (${unit}²)`;
  if (key === 'cScaUp' || key === 'cScaDown')
    return `Scattered ${key.slice(4).toLowerCase()}wards (${unit}²)`;
  return RATES.get(key);
}

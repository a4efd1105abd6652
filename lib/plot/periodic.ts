// Results of periodic targets, as the sweep picture draws them: one curve for p and one for s.

import { type Entry, isEntry } from './samples';

const periodicOf = (result: unknown): Entry | undefined =>
  isEntry(result) && isEntry(result.periodic) ? result.periodic : undefined;

/** The totals that all these results have, such as `reflectance`; none unless they are periodic. */
export function periodicTotals(results: readonly unknown[]): string[] {
  const waves = results.map((result) => periodicOf(result)?.p);
  const has = (key: string): boolean => waves.every((wave) => isEntry(wave) && typeof wave[key] === 'number');
  return Object.keys(isEntry(waves[0]) ? waves[0] : {}).filter(has);
}

/** Each result as two, if `keys` ask for a periodic total. */
export function byPolarization(results: readonly object[], keys: readonly unknown[]): readonly object[] {
  if (!periodicTotals(results).some((total) => keys.includes(total))) return results;
  return (results as Entry[]).flatMap((result) =>
    ['p', 's'].map((wave) => ({
      ...{ ...result, ...(periodicOf(result)?.[wave] as Entry), mie: undefined },
      label: typeof result.label === 'string' ? `${result.label}, ${wave}` : wave,
    })),
  );
}

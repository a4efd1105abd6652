// Arithmetic on results of one shape: numbers and arrays of them, nested in objects and lists.

/** Parts that describe a solve and are no figures. They are taken from the last result. */
const KEPT = new Set(['residual', 'euler', 'warning']);

/** Σ weights·results, for weights that sum to 1. What is equal in all of them stays exactly as it is. */
export function blend<Tree>(results: readonly Tree[], weights: readonly number[]): Tree {
  const last = results[results.length - 1];
  const sum = (value: (at: number) => number): number => {
    const own = value(results.length - 1);
    return weights.reduce((total, weight, at) => total + weight * (value(at) - own), own);
  };
  if (typeof last === 'number') return sum((at) => results[at] as number) as Tree;
  if (last instanceof Float64Array)
    return last.map((_, i) => sum((at) => (results[at] as Float64Array)[i])) as Tree;
  if (typeof last !== 'object' || last === null) return last;
  const part = (key: string | number): unknown =>
    blend(
      results.map((result) => (result as Record<string | number, unknown>)[key]),
      weights,
    );
  if (Array.isArray(last)) return last.map((_, i) => part(i)) as Tree;
  // Fields lie on different lattices, so they are kept side by side for the sums that are made of them.
  const withTerms = (own: unknown): unknown =>
    own && {
      ...own,
      terms: results.map((result, at) => ({
        weight: weights[at],
        fields: (result as { fields: unknown }).fields,
      })),
    };
  return Object.fromEntries(
    Object.entries(last).map(([key, own]) => [
      key,
      KEPT.has(key) ? own : key === 'fields' ? withTerms(own) : part(key),
    ]),
  ) as Tree;
}

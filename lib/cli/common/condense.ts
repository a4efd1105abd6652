const NUMBER = /\d+(\.\d+)?(e[+-]?\d+)?/g;

/** The same for messages that differ only in their numbers. */
export const kindOf = (message: string): string => message.replace(NUMBER, '#');

/** A percentage in a warning is the size of an error. */
const severity = (message: string): number => Number(/([\d.]+(e[+-]?\d+)?)%/.exec(message)?.[1] ?? 0);

/** The gravest message of each kind, with a count of the others that differ from it only in their numbers. */
export function condense(messages: Iterable<string>): string[] {
  const kinds = new Map<string, { gravest: string; others: number }>();
  for (const message of new Set(messages)) {
    const kind = kindOf(message);
    const seen = kinds.get(kind);
    const gravest = seen && severity(seen.gravest) >= severity(message) ? seen.gravest : message;
    kinds.set(kind, { gravest, others: seen ? seen.others + 1 : 0 });
  }
  return [...kinds.values()].map(({ gravest, others }) =>
    others ? `${gravest} (And ${others} more like it.)` : gravest,
  );
}

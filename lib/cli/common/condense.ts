const NUMBER = /\d+(\.\d+)?(e[+-]?\d+)?/g;

/** The same for messages that differ only in their numbers. */
export const kindOf = (message: string): string => message.replace(NUMBER, '#');

/** One message of each kind, with a count of the others that differ from it only in their numbers. */
export function condense(messages: Iterable<string>): string[] {
  const kinds = new Map<string, { first: string; others: number }>();
  for (const message of new Set(messages)) {
    const kind = kindOf(message);
    const seen = kinds.get(kind);
    if (seen) seen.others++;
    else kinds.set(kind, { first: message, others: 0 });
  }
  return [...kinds.values()].map(({ first, others }) =>
    others ? `${first} (And ${others} more like it.)` : first,
  );
}

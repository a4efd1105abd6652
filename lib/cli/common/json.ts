const isComplex = (item: unknown): item is { re: number; im: number } =>
  typeof item === 'object' && item !== null && 're' in item && 'im' in item;

/** One line of JSON in which complex numbers are [re, im] and typed arrays are lists. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (ArrayBuffer.isView(item)) return Array.from(item as Float64Array);
    return isComplex(item) ? [item.re, item.im] : item;
  });
}

/** `toJson` in pieces, since no string holds more than 512 MB. Each thing `depth` levels down is one piece. */
export function* jsonPieces(value: unknown, depth = 2): Generator<string> {
  const isWhole =
    typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || 'toJSON' in value;
  if (depth === 0 || isWhole || isComplex(value)) {
    yield toJson(value) ?? 'null';
    return;
  }
  const isList = Array.isArray(value);
  let separator = '';
  yield isList ? '[' : '{';
  for (const [key, item] of isList ? value.entries() : Object.entries(value)) {
    if (!isList && (item === undefined || typeof item === 'function')) continue;
    yield isList ? separator : `${separator}${JSON.stringify(key)}:`;
    yield* jsonPieces(item, depth - 1);
    separator = ',';
  }
  yield isList ? ']' : '}';
}

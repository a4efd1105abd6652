import type * as Yaml from 'yaml';
import { FileError, TooLargeError } from '../errors';

const LIMITS = { characters: 20e6, tokens: 1e6, depth: 64, aliases: 100 };

/** A parsed YAML file, in which a value can be traced to its line. */
export interface YamlFile {
  readonly value: unknown;
  /** The line on which the value at this path of keys and positions begins. */
  lineOf(path: readonly (string | number)[]): number | undefined;
}

/** Refuses deep nesting before the parser's recursion, or its time, runs out. */
function checkedTokens(
  yaml: typeof Yaml,
  text: string,
  file: string,
  lines: Yaml.LineCounter,
): Yaml.CST.Token[] {
  const parser = new yaml.Parser(lines.addNewLine);
  lines.addNewLine(0);
  const tokens: Yaml.CST.Token[] = [];
  let count = 0;
  for (const lexeme of new yaml.Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (++count > LIMITS.tokens)
      throw new TooLargeError(`${file}: more than a million YAML tokens, the limit.`);
    if (parser.stack.length > LIMITS.depth) {
      throw new FileError(
        file,
        `the YAML is nested past the limit of ${LIMITS.depth} levels.`,
        lines.linePos(parser.offset).line,
      );
    }
  }
  return [...tokens, ...parser.end()];
}

/** Parses one YAML document, within limits on size, nesting and aliases. `keys` are known in any letter case. */
export function parseYaml(text: string, file: string, keys: readonly string[] = []): YamlFile {
  if (text.length > LIMITS.characters)
    throw new TooLargeError(`${file}: larger than 20 MB, the limit for YAML.`);
  // Loaded here because most commands never need it, and their start-up time counts.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const yaml = require('yaml') as typeof Yaml;
  const lines = new yaml.LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  // The library's own search for repeated keys takes quadratic time.
  const composer = new yaml.Composer({ uniqueKeys: false, logLevel: 'silent' });
  const [document, surplus] = composer.compose(checkedTokens(yaml, text, file, lines), true, text.length);
  const [fault] = document.errors;
  if (fault)
    throw new FileError(file, `not valid YAML: ${fault.message.slice(0, 200)}.`, lineAt(fault.pos[0]));
  if (
    surplus?.contents &&
    surplus
      .toString()
      .replace(/---|null/g, '')
      .trim() !== ''
  ) {
    throw new FileError(file, 'a second YAML document begins here. Keep one.', lineAt(surplus.range[0]));
  }
  const spellings = new Map(keys.map((key) => [key.toLowerCase(), key]));
  let aliases = 0;
  yaml.visit(document, {
    Alias(_, alias, parents) {
      if (parents.some((parent) => yaml.isNode(parent) && parent.anchor === alias.source)) {
        throw new FileError(
          file,
          'a YAML alias stands inside its own anchor.',
          lineAt(alias.range?.[0] ?? 0),
        );
      }
      if (++aliases > LIMITS.aliases)
        throw new FileError(
          file,
          `more than ${LIMITS.aliases} YAML aliases, the limit.`,
          lineAt(alias.range?.[0] ?? 0),
        );
    },
    Map(_, map) {
      const seen = new Set<unknown>();
      for (const { key } of map.items) {
        if (!yaml.isScalar(key)) continue;
        key.value = spellings.get(String(key.value).toLowerCase()) ?? key.value;
        if (seen.has(key.value))
          throw new FileError(
            file,
            `the key "${String(key.value)}" is repeated. Keep one.`,
            lineAt(key.range?.[0] ?? 0),
          );
        seen.add(key.value);
      }
    },
  });
  let value: unknown;
  try {
    value = document.toJS({ maxAliasCount: LIMITS.aliases });
  } catch (error) {
    throw new FileError(file, `the YAML aliases cannot be expanded: ${(error as Error).message}.`);
  }
  return {
    value,
    lineOf(path) {
      const node = document.getIn(path, true);
      return yaml.isNode(node) && node.range ? lineAt(node.range[0]) : undefined;
    },
  };
}

import type { Command } from 'commander';
import { InputError, TooLargeError } from '../../errors';
import { parseIndexList } from '../../formats/materials/spec';
import { hasAxes, type IndexInput, type MaterialInput } from '../../materials/material';
import { collect } from './values';

export interface IndexFlags {
  readonly index: string[];
  readonly extrapolate?: boolean;
}

const MOST_COMPOSITIONS = 100_000;

export const INDEX_HELP =
  'n+ki, a material file, a mixture such as mg:1.33,soot.lnk@0.1, or a comma list to sweep';

export function addExtrapolateOption(command: Command): Command {
  return command.option('--extrapolate', 'extend a material table past its range, with a warning');
}

/** `--index` and `--extrapolate`. `more` tells what else this command accepts. */
export function addIndexOptions(command: Command, more = ''): Command {
  return addExtrapolateOption(command.requiredOption('--index <m|file>', `${INDEX_HELP}${more}`, collect));
}

/**
 * What to compute: each entry has one material for every `--index`. Where several of them are lists, every
 * combination appears, and the first list varies slowest. An item that is `word` is passed on as it is.
 */
export function compositionsFrom({ index, extrapolate }: IndexFlags, word?: string): MaterialInput[][] {
  const parse = (text: string): MaterialInput[] =>
    text === word ? [text] : parseIndexList(text, { extrapolate });
  const lists = index.map((text) => {
    const items = text.split(',');
    return items.some((item) => item === word) ? items.flatMap(parse) : parse(text);
  });
  const count = lists.reduce((product, list) => product * list.length, 1);
  if (count > MOST_COMPOSITIONS) {
    throw new TooLargeError(
      `The --index lists make ${count} combinations, and the limit is ${MOST_COMPOSITIONS}.`,
    );
  }
  return lists.reduce<MaterialInput[][]>(
    (compositions, list) => compositions.flatMap((earlier) => list.map((material) => [...earlier, material])),
    [[]],
  );
}

/** Refuses a birefringent material, for a `theory` that knows none. */
export function requireIsotropic(material: MaterialInput, theory: string): IndexInput {
  if (!hasAxes(material)) return material;
  throw new InputError(`${theory} takes isotropic materials. Give one index, or use dda for mx/my/mz.`);
}

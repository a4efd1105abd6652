import { type Command, Option } from 'commander';
import { InputError, TooLargeError } from '../../errors';
import { parseIndexList } from '../../formats/materials/spec';
import { type ExtrapolationOptions, INTERPOLATIONS } from '../../materials/dispersion';
import { hasAxes, type IndexInput, type MaterialInput } from '../../materials/material';
import { printWarnings } from './output';
import { collect } from './values';

export interface IndexFlags extends ExtrapolationOptions {
  readonly index: string[];
}

const MOST_COMPOSITIONS = 100_000;

export const INDEX_HELP =
  'n+ki, a name such as gold or water:10C, a material file, a mixture such as mg:water,soot@10%, or a comma list to sweep';

export function addExtrapolateOption(command: Command): Command {
  return command
    .option('--extrapolate', 'extend a material table past its range, with a warning')
    .addOption(
      new Option(
        '--interpolation <kind>',
        "between and past a table's rows; log is a power law (default: linear)",
      ).choices(INTERPOLATIONS),
    );
}

/** ADDA writes an index as "n k", and much of the world writes 1.5 as 1,5. */
function doubtAbout(text: string): string | undefined {
  const [, first, second] = /^\s*(\d+\.?\d*)\s*,\s*([\d.]+(?:e-?\d+)?)\s*$/i.exec(text) ?? [];
  const [, whole, decimals] = /^\s*(\d+),(\d+)(?=\s*(?:$|[+-]\s*\d+,\d+\s*[ij]))/i.exec(text) ?? [];
  const list = `--index ${text} is a list of separate indices.`;
  if (Number(second) < 1 && !(decimals?.length > 1))
    return `${list} If it is n and k, write ${first}+${second}i.`;
  return whole ? `${list} If it is one number, write ${text.replaceAll(',', '.')}.` : undefined;
}

/** The materials in one text of the command line. */
export function materialsFrom(
  text: string,
  { extrapolate, interpolation }: ExtrapolationOptions,
): MaterialInput[] {
  const doubt = doubtAbout(text);
  if (doubt) printWarnings([doubt]);
  return parseIndexList(text, { extrapolate, interpolation });
}

/** `--index`, `--extrapolate` and `--interpolation`. `more` tells what else this command accepts. */
export function addIndexOptions(command: Command, more = ''): Command {
  return addExtrapolateOption(command.requiredOption('--index <m|file>', `${INDEX_HELP}${more}`, collect));
}

/**
 * What to compute: each entry has one material for every `--index`. Where several of them are lists, every
 * combination appears, and the first list varies slowest. An item that is `word`, in any case, is passed on as that word.
 */
export function compositionsFrom(flags: IndexFlags, word?: string): MaterialInput[][] {
  const isWord = (text: string): boolean => text.trim().toLowerCase() === word;
  const parse = (text: string): MaterialInput[] =>
    word && isWord(text) ? [word] : materialsFrom(text, flags);
  const lists = flags.index.map((text) => {
    const items = text.split(',');
    return items.some(isWord) ? items.flatMap(parse) : parse(text);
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

import { FileError } from '../../errors';
import { checkedSizes, TABLE_QUANTITIES } from '../../populations/sizes';
import type { SizeMode } from '../../populations/types';
import { readRows } from '../rows';
import { blaming } from '../text';

const QUANTITIES = ['N', ...TABLE_QUANTITIES] as const;
const HEADERS =
  `Head its two columns ${QUANTITIES.map((quantity) => `"r ${quantity}"`).join(', ')}, with the radius in µm. ` +
  `Halve diameters, and divide dN/dlog10r by 2.303.`;

/** Only the plain headers count: one with units, diameters or log10 would be misread. */
function quantityIn(line: string): (typeof QUANTITIES)[number] | undefined {
  const words = line
    .toLowerCase()
    .replace(/^\s*(?:[#!%]+|\/\/)/, '')
    .split(/[\s,;|"']+/)
    .filter(Boolean);
  if (words.length !== 2 || words[0] !== 'r') return undefined;
  return QUANTITIES.find((quantity) => quantity.toLowerCase() === words[1]);
}

/** A size distribution from a table of two columns, whose header says what the second holds. */
export function readSizeTable(path: string): SizeMode {
  const rows = readRows(path);
  let quantity: (typeof QUANTITIES)[number] | undefined;
  const [radii, values]: number[][] = [[], []];
  while (rows.nextLine()) {
    const named = rows.count === 0 && radii.length === 0 ? quantityIn(rows.text()) : undefined;
    quantity = named ?? quantity;
    if (named || rows.isComment) continue;
    if (quantity === undefined)
      throw new FileError(
        path,
        `${rows.quoted()} is not the header of a size distribution. ${HEADERS}`,
        rows.line,
      );
    if (rows.count !== 2 || rows.hasText)
      throw new FileError(
        path,
        `expected two numbers, r and ${quantity}, but got ${rows.quoted()}.`,
        rows.line,
      );
    radii.push(rows.values[0]);
    values.push(rows.values[1]);
  }
  if (quantity === undefined || radii.length === 0)
    throw new FileError(path, `it holds no sizes. ${HEADERS}`);
  const mode: SizeMode =
    quantity === 'N'
      ? { kind: 'discrete', radii, numbers: values }
      : { kind: 'table', quantity, radii, values };
  blaming(path, () => checkedSizes(mode));
  return mode;
}

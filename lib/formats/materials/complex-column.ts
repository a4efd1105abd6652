// Tables that hold the index or the permittivity in one complex column, as Python and MATLAB write them.
import { Rows } from '../rows';
import { splitTitles } from '../units';
import { classify, isQuantity, isSpectral, namedColumns } from './columns';

const IMAGINARY_PART =
  /(?<=[\d.]) ?([+-]) ?((?:\d+(?:[.,]\d*)?|\.\d+)(?:[ed][+-]?\d+)?) ?[ij](?![\p{L}\d])/giu;
/** NumPy's savetxt makes the wavelength complex too. */
const COMPLEX_WAVELENGTH = /^(\s*\([\d.e+-]+?)\+0\.0*e\+00j\)/;
const LONGEST_ROW = 500;

const INDEX =
  /^(?:complex)?(?:[nmñ]|ri|nk|n[ij]k|nk[ij]|(?:refractive)?index(?:ofrefraction)?)[nm]?(?:complex)?$/;
const PERMITTIVITY = /eps|ε|permittivit|dielectric/i;

/** A line with one complex number, read as two. */
interface ComplexRow {
  readonly rows: Rows;
  /** That of the real part. */
  readonly column: number;
}

export function complexRow(lines: Rows): ComplexRow | undefined {
  // After the wavelength, n and k, a complex number is a mere remark.
  if (!lines.hasText || (lines.count >= 3 && !/^[+-] /.test(lines.remainder()))) return undefined;
  const text = lines.text().slice(0, LONGEST_ROW).replace(COMPLEX_WAVELENGTH, '$1)').split(/[#!%]/)[0];
  const [part, another] = text.matchAll(IMAGINARY_PART);
  if (!part || another) return undefined;
  const read = (line: string): Rows => {
    // In brackets a comma would pass for that of MSTM's (n,k).
    const rows = new Rows(Buffer.from(line.replace(/[()]/g, '')), lines.file, lines.line);
    rows.next();
    return rows;
  };
  // The new separator must not change what the line's commas are taken for.
  const separator = /[;|\t"]|\d,? +\(?[\d.]/.test(text.replace(IMAGINARY_PART, '')) ? ' ' : ',';
  const rows = read(text.replace(IMAGINARY_PART, `${separator}$1$2`));
  const start = read(text.slice(0, part.index) + separator + part[1] + part[2]);
  return start.hasText || rows.count < 3 ? undefined : { rows, column: start.count - 2 };
}

/** Whether the line above a complex table is a damaged row of it, and so must not pass for a title. */
export function looksLikeComplexRow(text: string, { rows }: ComplexRow): boolean {
  const fields = text
    .replace(IMAGINARY_PART, '')
    .split(/[\s,;|"']+/)
    .filter(Boolean);
  return text.search(IMAGINARY_PART) >= 0 || (fields.length < rows.count && /^\W*\d/.test(text));
}

function partTitles(title = ''): string[] | undefined {
  if (PERMITTIVITY.test(title)) return ['eps1', 'eps2'];
  return INDEX.test(title.toLowerCase().replace(/\(.*\)|\P{L}/gu, '')) ? ['n', 'k'] : undefined;
}

/** The heading, with a title for each part of the complex column. */
export function withPartTitles(heading: readonly string[], { rows, column }: ComplexRow): string[] {
  const fields = rows.count - 1;
  const headers = splitTitles((heading.at(-1) ?? '').replace(/\s*\+\s*/g, '+')).filter(
    (titles) =>
      titles.length >= Math.max(2, fields - 1) && titles.some((title) => isSpectral(classify(title))),
  );
  for (const titles of headers) {
    // A column of row numbers may have no title.
    const at = column - Math.max(0, fields - titles.length);
    const parts = partTitles(titles[at]);
    if (!parts) continue;
    const header = titles.toSpliced(at, 1, ...parts).join('\t');
    const columns = namedColumns([header], Math.min(rows.count, titles.length + 1))?.columns;
    if (columns?.some(isSpectral) && columns.some(isQuantity)) return [...heading.slice(0, -1), header];
  }
  const isTitledOtherwise = headers.some(({ length }) => length <= fields);
  if (column === fields - 1 && !isTitledOtherwise && !PERMITTIVITY.test(heading.join())) return [...heading];
  throw rows.error('it is not clear what the complex column holds. Add a header such as "wl m" or "wl eps".');
}

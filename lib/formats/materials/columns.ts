import { type Axis, WAVENUMBERS, axisOf, splitTitles } from '../units';

export type Quantity = 'n' | 'k' | 'eps1' | 'eps2';

/** A column's meaning. 'wavelength' has no stated unit; 'ignored' is known and not needed. */
export type Column = Axis | Quantity | 'wavelength' | 'ignored' | 'unknown';

/** The words and figures of a text, in lower case, with the spellings of an inverse length made one word. */
function wordsOf(text: string): string[] {
  const plain = text
    .toLowerCase()
    .replace(/\\mu\s?\$?\s?/g, 'u')
    .replace(/[µμ]m/g, 'um')
    .replace(/(?<!\d)1\s?\/\s?([cu]m)\b|(?<![a-z])([cu]m)\s?(?:\^?[{(]?-1|⁻¹)/g, ' per$1$2 ');
  return plain.match(/\p{L}+|\d+(?:[.,]\d+)?/gu) ?? [];
}

const WAVELENGTH =
  /^(?:wl|wvl|w|wav|wavl|wave|wavel|wavelen|wavelengths?|l|lam|lamb|lambda|lamda|λ|wellenlänge|longueur)$/;
const SPECTRAL = /^(?:e|energy|photon|wavenumbers?|wavenum|wn|frequency|freq|f|nu|ν)$/;
const INDEX = '(?:n|m|index|refractiveindex|ri)';
const PERMITTIVITY = '(?:e|eps|epsilon|ε|permittivity)';
/** Titles such as Re(n), n_real or n', once stripped of punctuation. `marks` only ever follow the symbol. */
const partOf = (symbol: string, part: string, marks: string): string =>
  `(?:${part})(?:part)?(?:of)?${symbol}|${symbol}(?:(?:${part})(?:part)?|${marks})`;
const [REAL, IMAGINARY] = ['re|real', 'im|imag|imaginary'];
const QUANTITIES: [Column, RegExp][] = [
  ['eps1', new RegExp(`^(?:${partOf(PERMITTIVITY, REAL, "[r1₁']")})$`)],
  ['eps2', new RegExp(`^(?:${partOf(PERMITTIVITY, IMAGINARY, "[i2₂]|''")})$`)],
  [
    'n',
    new RegExp(
      `^(?:n|re|real|realpart|ri|refractiveindexn?|indexofrefraction|${partOf(INDEX, REAL, "[r']")})$`,
    ),
  ],
  [
    'k',
    new RegExp(
      `^(?:k|κ|kappa|im|imag|imaginary(?:part)?|extinction(?:coeff(?:icient)?)?k?|${partOf(INDEX, IMAGINARY, "i|''")})$`,
    ),
  ],
  ['ignored', /^(?:index|idx|i|j|row|no|number|id|dummy|)$/],
];

const MINUS_ONE = /\s?-\s?1(?=[)\]]?$)/;

/** Whether a title such as Re(n)-1 or Re(eps-1) gives a real part as its excess over 1. */
export const isLessOne = (title: string): boolean =>
  MINUS_ONE.test(title) && ['n', 'eps1'].some((part) => part === classifyPlain(title.replace(MINUS_ONE, '')));

export const classify = (title: string): Column =>
  classifyPlain(isLessOne(title) || /^im/i.test(title) ? title.replace(MINUS_ONE, '') : title);

function classifyPlain(title: string): Column {
  const compact = title
    .toLowerCase()
    .replace(/′/g, "'")
    .replace(/″/g, "''")
    .replace(/[^\p{L}\p{N}']/gu, '');
  const quantity = QUANTITIES.find(([, names]) => names.test(compact));
  if (quantity) return quantity[0];
  const words = wordsOf(title.replace(/(?<=[a-z])(?=[A-Z][a-z])/g, ' '));
  const isWavelength = words.some((word) => WAVELENGTH.test(word)) && !/wave\s?num/i.test(title);
  const axis = words.map(axisOf).find((found) => found !== undefined);
  if (axis && (isWavelength || words.length === 1 || words.some((word) => SPECTRAL.test(word)))) return axis;
  if (isWavelength) return 'wavelength';
  if (/^(?:wave\s?num|wavn$)/i.test(title)) return WAVENUMBERS;
  return 'unknown';
}

export const isSpectral = (column: Column): column is Axis | 'wavelength' =>
  typeof column === 'object' || column === 'wavelength';
export const isQuantity = (column: Column): column is Quantity =>
  typeof column === 'string' && ['n', 'k', 'eps1', 'eps2'].includes(column);

/** Drops the titles of text columns that follow the numbers. */
function withoutRemarks(titles: string[], width: number): string[] {
  const fits = (title: string, at: number): boolean => (classify(title) === 'unknown') === at >= width;
  return titles.length > width && titles.every(fits) ? titles.slice(0, width) : titles;
}

/** The columns that the nearest header of this width names, with their titles. */
export function namedColumns(
  heading: readonly string[],
  width: number,
): { columns: Column[]; titles: string[] } | undefined {
  for (const spaced of heading.toReversed()) {
    const line = spaced.slice(0, 2000).replace(/(?<=[\p{L}1)])[\s,;"]{1,3}-[\s,;"]{0,3}1(?![\d.])/gu, '-1');
    // The titles may follow a preamble, as in "columns: lambda n k".
    const candidates = [line.replace(/^\W*format\s*=/i, ''), line.slice(line.lastIndexOf(':') + 1)]
      .flatMap(splitTitles)
      .map((titles) => withoutRemarks(titles, width))
      .filter((titles) => titles.length === width)
      .map((titles) => ({ titles, columns: titles.map(classify) }));
    const found =
      candidates.find(({ columns }) => columns.some(isSpectral) && columns.some(isQuantity)) ??
      candidates.find(
        ({ columns }) =>
          !isQuantity(columns[0]) && columns.filter(isQuantity).length >= Math.min(2, width - 1),
      );
    if (found) return found;
  }
  return undefined;
}

/** How titles such as k_Au or eps1(Si) open. */
const OPENINGS: [Quantity, RegExp][] = [
  ['eps1', /^(?:e|eps|epsilon|ε)_?[1r]/i],
  ['eps2', /^(?:e|eps|epsilon|ε)_?[2i]/i],
  ['n', /^(?:n|re)/i],
  ['k', /^(?:k|κ|im)/i],
];

const OTHER_QUANTITY =
  /delta|beta|alpha|psi|transmi|reflect|absorbance|conduct|tangent|permitt|dielec|-\s?1\b/i;

/**
 * The two columns after the axis, where no header is fully understood. They are n and k unless the last line of
 * the heading suggests otherwise. If it gives them symbols that fit no pair, as in "wl no ne", those are returned.
 */
export function impliedPair(heading: readonly string[]): { columns: Quantity[] } | { symbols: string[] } {
  const line = heading.at(-1) ?? '';
  // Ellipsometers write the kind of table on a line of its own.
  if (/^\W*e1\W*e2\W*$/i.test(line)) return { columns: ['eps1', 'eps2'] };
  const [, ...symbols] =
    splitTitles(line).find((titles) => titles.length === 3 && isSpectral(classify(titles[0]))) ?? [];
  const columns = symbols.flatMap((title) => OPENINGS.find(([, start]) => start.test(title))?.[0] ?? []);
  const isShifted = symbols.some((title) => MINUS_ONE.test(title));
  if (!isShifted && ['k,n', 'eps1,eps2'].includes(columns.toSorted().join())) return { columns };
  if (symbols.some((title) => OTHER_QUANTITY.test(title))) return { symbols };
  const areSymbols = symbols.length > 0 && symbols.every((title) => /^\p{L}\S{0,3}$/u.test(title));
  return areSymbols && !symbols.some((title) => axisOf(title.toLowerCase()))
    ? { symbols }
    : { columns: ['n', 'k'] };
}

/**
 * The units that a heading states for its axis, each once. One after a figure, as in "a film 50 nm thick", is
 * a measurement and not a statement; and lone letters and centimetres count only beside the word wavelength.
 */
export function statedAxes(heading: readonly string[]): Axis[] {
  const [sure, likely] = [new Map<string, Axis>(), new Map<string, Axis>()];
  for (const line of heading) {
    const words = wordsOf(line.slice(0, 2000));
    words.forEach((word, at) => {
      const axis = axisOf(word);
      if (!axis || /^\d/.test(words[at - 1] ?? '')) return;
      const subject =
        words.slice(0, at).findLast((before) => !/^(?:in|is|are|of|given|units?)$/.test(before)) ?? '';
      const isNamed =
        subject.length > 1 ? WAVELENGTH.test(subject) || SPECTRAL.test(subject) : subject === 'λ';
      const key = String(axis.convert(2));
      if (isNamed && (word !== 'a' || at === words.length - 1 || /[([]a[)\]]/i.test(line)))
        sure.set(key, axis);
      else if (
        /^(?:[nu]m|ev|percm|micro|nano|[aå]ngstr)/.test(word) &&
        !/^(?:thick|size|radi|diam|gap|depth)/.test(subject)
      )
        likely.set(key, axis);
    });
  }
  return [...(sure.size > 0 ? sure : likely).values()];
}

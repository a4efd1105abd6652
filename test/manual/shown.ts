// Compares what the manual shows with what its commands give, to the digits that every processor agrees on.

const NUMBER = /-?\d+\.?\d*(?:e[-+]?\d+)?/g;
const RELATIVE = 1e-3;
/** An estimate of the error counts in the solver's last residual, which moves with the rounding. */
const RELATIVE_FOR_ERRORS = 0.1;

const wordsOf = (line: string): string => line.replace(NUMBER, '#').replace(/\s+/g, ' ').trim();
const numbersOf = (text: string): string[] => text.match(NUMBER) ?? [];

function agrees(shown: string, printed: string): boolean {
  const share = /Error\b/.test(shown) ? RELATIVE_FOR_ERRORS : RELATIVE;
  const values = numbersOf(printed).map(Number);
  const isNear = (text: string, at: number): boolean => {
    // A number that was rounded for show may round the other way elsewhere.
    const decimals = /\.(\d{2,})$/.exec(text)?.[1].length;
    const lastDigit = decimals ? 1.001 * 10 ** -decimals : 0;
    return Math.abs(values[at] - Number(text)) <= Math.max(share * Math.abs(Number(text)), lastDigit);
  };
  return wordsOf(shown) === wordsOf(printed) && numbersOf(shown).every(isNear);
}

/** Whether `printed` is the `shown` output, in which a line `…` stands for any lines. */
export function isShownOutput(shown: string, printed: string): boolean {
  const [wanted, lines] = [shown, printed].map((text) => text.trimEnd().split('\n'));
  const matches = (at: number, line: number): boolean => {
    if (at === wanted.length) return line === lines.length;
    if (wanted[at] === '…') return matches(at + 1, line) || (line < lines.length && matches(at, line + 1));
    return line < lines.length && agrees(wanted[at], lines[line]) && matches(at + 1, line + 1);
  };
  return matches(0, 0);
}

/** The texts of a picture, and the coordinates of its curves in pixels. */
export function contentOf(svg: string): { texts: string[]; curves: number[] } {
  const groups = svg.match(/<g class="mark-line[^]*?<\/g>/g) ?? [];
  return {
    texts: svg.match(/(?<=>)[^<]+(?=<\/(text|tspan)>)/g) ?? [],
    curves: groups.flatMap((group) => numbersOf(/ d="([^"]*)/.exec(group)?.[1] ?? '').map(Number)),
  };
}

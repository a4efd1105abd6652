import { show } from '../checks';
import { InputError } from '../errors';
import { significant } from '../math/numbers';

/** What every picture takes. */
export interface PictureOptions {
  readonly title?: string;
}

/** A piece of a Vega-Lite specification. */
export type Spec = Record<string, unknown>;

const CONFIG = {
  font: 'Helvetica, Arial, sans-serif',
  background: 'white',
  padding: 14,
  // Descriptions are compiled into expressions, and users' text must stay out of those.
  aria: false,
  title: { anchor: 'start', fontSize: 15, subtitleFontSize: 12, subtitleColor: '#555', offset: 10 },
  // Every label is centred on its tick, those at the ends too.
  axis: {
    labelFlush: false,
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: 'normal',
    gridColor: '#e8e8e8',
  },
  legend: {
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: 'normal',
    labelLimit: 420,
    symbolLimit: 24,
  },
  view: { stroke: '#888' },
};

/** A user's text, without what XML cannot hold. The renderer escapes the rest. */
export function plainText(name: string, text: unknown): string {
  if (typeof text !== 'string') throw new InputError(`${name} must be text, got ${show(text)}.`);
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

export const rounded = (value: number): number => significant(value, 5);

export async function renderSvg(spec: Spec, title?: string, notes: readonly string[] = []): Promise<string> {
  const [text, ...subtitle] = [title ?? [], notes].flat().map((line) => plainText('title', line));
  const whole = { ...spec, config: CONFIG, ...(text && { title: { text, subtitle } }) };
  return (await import('./vega.js')).svgOf(whole);
}

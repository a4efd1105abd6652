import { knownOptions } from '../checks';
import { locate, type Located } from './groups';
import { byPolarization } from './periodic';
import { type PictureOptions, plainText } from './render';
import { type Sample, samplesOf } from './samples';

/** Results of `dda`, `mie`, `mmf` or `compareTheories`, or points of a sweep. A `label` on any names it. */
export type PlottedResults = object | readonly object[];

/** What the pictures of results share. */
export interface ResultPictureOptions extends PictureOptions {
  /** Draws only the results at these values, such as `{ radius: 0.5 }`. */
  readonly where?: Readonly<Record<string, number | string>>;
  /** The unit of length, for labels. Default `'µm'`. */
  readonly unit?: string;
}

const OPTIONS = ['title', 'where', 'unit'];

export function prepare(
  caller: string,
  results: PlottedResults,
  options: ResultPictureOptions,
  more: string[] = [],
): [Located[], string] {
  knownOptions(caller, options, [...OPTIONS, ...more]);
  const drawn = 'y' in options ? byPolarization([results].flat(), [options.y].flat()) : results;
  return [locate(samplesOf(drawn, options.where)), plainText('unit', options.unit ?? 'µm')];
}

export const isDoubtful = ({ entry }: Sample): boolean =>
  entry.converged === false || entry.status === 'not converged';

export const notesOf = (samples: readonly Sample[], shared: string): string[] =>
  [shared, samples.some(isDoubtful) ? '× marks a solve that did not converge' : ''].filter(Boolean);

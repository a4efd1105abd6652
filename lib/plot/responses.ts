import { checkList } from '../acoustics/point';
import { checkResult, type FrequencyResult, type Moments, type TimeResult } from '../acoustics/results';
import { integer, knownOptions } from '../checks';
import { InputError } from '../errors';
import { renderPanels, type StyledCurve } from './panels';
import { type Part, partOf, withUnit } from './maps';
import { type PictureOptions, rounded } from './render';

/** Options of `plotResponse`. */
export interface ResponsePictureOptions extends PictureOptions {
  /** Which of the result's points, counted from 0. Default: all. */
  readonly points?: readonly number[];
  /** Of a field against frequency. Default `'modulus'`. */
  readonly part?: Part;
  /** The unit of time or of angular frequency, for the label. */
  readonly unit?: string;
}

const MOST_CURVES = 24;

/**
 * The field at some points against time or frequency, as SVG. Of statistical moments it draws the mean in a
 * ribbon of one standard deviation.
 */
export async function plotResponse(
  result: FrequencyResult | TimeResult | Moments,
  options: ResponsePictureOptions = {},
): Promise<string> {
  knownOptions('plotResponse', options, ['points', 'part', 'unit', 'title']);
  const { moments } = (result ?? {}) as Partial<Moments>;
  if (!moments) checkResult(result as FrequencyResult | TimeResult);
  const { omegas, times } = result as Partial<Moments>;
  const chosen = checkList('points', options.points ?? [...result.points.keys()]);
  if (chosen.length > MOST_CURVES)
    throw new InputError(`${chosen.length} curves are too many to read. Choose some with points.`);
  const part = partOf(options.part ?? (omegas ? 'modulus' : 'real'));
  const curves = chosen.map((row): StyledCurve => {
    const point = result.points[integer('Each of points', row, 0, result.points.length - 1)];
    const named = { name: `at (${point.map(rounded).join(', ')})`, x: omegas ?? times ?? [] };
    if ('moments' in result) return { ...named, y: result.moments[0][row], spread: result.moments[1]?.[row] };
    const values =
      'omegas' in result ? result.field.row(row) : Array.from(result.field[row], (re) => ({ re, im: 0 }));
    return { ...named, y: values.map(part.of) };
  });
  const x = { label: withUnit(omegas ? 'Angular frequency ω' : 'Time', options.unit), log: false };
  const statistic = moments?.[1] ? 'Mean ± standard deviation' : 'Mean';
  const y = {
    label: moments ? statistic : `Field ${omegas ? part.label : part.label.replace('Re ', '')}`,
    log: false,
  };
  return renderPanels([{ x, y, curves }], options.title ?? (omegas ? 'Frequency response' : 'Time response'));
}

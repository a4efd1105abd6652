import { knownOptions, show } from '../checks';
import { InputError } from '../errors';
import { type Axis, type Curve, renderPanels } from './panels';
import type { PictureOptions } from './render';

export function checkCurves(curves: readonly Curve[]): void {
  if (!Array.isArray(curves) || curves.length === 0)
    throw new InputError('There is nothing to draw: give a curve.');
  for (const curve of curves) {
    if (typeof curve?.x !== 'object' || !(curve.x?.length > 0) || curve.x.length !== curve.y?.length) {
      throw new InputError(`A curve needs lists x and y of one length, got ${show(curve)}.`);
    }
  }
}

/** A line chart of any numbers, as SVG. */
export async function plotCurves(
  options: PictureOptions & { readonly x: Axis; readonly y: Axis; readonly curves: readonly Curve[] },
): Promise<string> {
  knownOptions('plotCurves', options, ['x', 'y', 'curves', 'title']);
  const { x, y, curves, title } = options;
  for (const axis of [x, y]) knownOptions('An axis', axis, ['label', 'log']);
  checkCurves(curves);
  return renderPanels([{ x, y, curves }], title);
}

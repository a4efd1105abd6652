import { muellerOf } from '../../tmatrix/mueller';
import type { Average } from '../solving/average';
import { meanOfWaves } from '../solving/fixed';
import type { OrientationResult } from '../types';

/** What a job of plane waves gives for one composition. */
export type Figures = Average & { readonly orientations?: OrientationResult[] };

/** Extrapolation or interpolation can take a deep minimum of the intensity below zero. */
const withPositiveRows = (rows: number[][], otherwise: number[][]): number[][] =>
  rows.map((row, angle) => (row[0] > 0 ? row : otherwise[angle]));

/** Derives again, from figures that were each made by themselves, those that follow from others. */
export function madeConsistent(figures: Figures, solved: Figures): Figures {
  if (figures.mueller && solved.mueller)
    return { ...figures, mueller: withPositiveRows(figures.mueller, solved.mueller) };
  if (!figures.orientations) return figures;
  const orientations = figures.orientations.map((each) => ({
    ...each,
    ...(each.x && each.y && meanOfWaves([each.x, each.y])),
    ...(each.amplitude && { mueller: each.amplitude.map(muellerOf) }),
  }));
  return { ...meanOfWaves(orientations), orientations };
}

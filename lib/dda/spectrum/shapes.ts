// Figures in a form that changes slowly along a spectrum: cross sections as the logarithm of an efficiency, and
// amplitudes over the root of the scattering.

import { scale } from '../../math/complex';
import type { Problem } from '../problem';
import type { Figures } from '../results/figures';
import type { OrientationResult, WaveResult } from '../types';

/** Stands for a cross section of 0, whose logarithm could not be added up. */
const NOTHING = 1e-290;

/** An isotropic scatterer has an intensity of 0.08. Far below that, a row's error is taken as absolute. */
const FAINTEST = 1e-3;

function mapped(figures: Figures, { k, radius }: Problem, inward: boolean): Figures {
  const area = radius ** 2;
  const power = (value: number): number => {
    if (inward) return Math.log(Math.max(value / area, NOTHING));
    return value < Math.log(10 * NOTHING) ? 0 : area * Math.exp(value);
  };
  const wave = <Wave extends WaveResult>(own: Wave): Wave => ({
    ...own,
    ...{
      cExt: power(own.cExt),
      cAbs: power(own.cAbs),
      cSca: power(own.cSca),
      cAbsField: power(own.cAbsField),
    },
  });
  const unit = (own: WaveResult): number => (inward ? own.cSca : power(own.cSca)) || 1;
  const factor = (size: number): number => (inward ? 1 / size : size);
  const orientation = (own: OrientationResult): OrientationResult => {
    const { x, y, cas, amplitude } = own;
    const root = Math.sqrt(unit(own));
    const [forwardTheta, forwardPhi, backward] = [cas.forwardTheta, cas.forwardPhi, cas.backward].map((z) =>
      scale(z, factor(root)),
    );
    return {
      ...wave(own),
      cas: { forwardTheta, forwardPhi, backward },
      ...(x && y && { x: wave(x), y: wave(y) }),
      // The Mueller matrices follow from the amplitudes.
      ...(amplitude && {
        amplitude: amplitude.map((row) => row.map((z) => scale(z, factor(k * root)))),
        mueller: [],
      }),
    };
  };
  const { mueller, orientations } = figures;
  return {
    ...wave(figures),
    ...(mueller && {
      mueller: mueller.map((row) => row.map((value) => value * factor(k * k * unit(figures)))),
    }),
    ...(orientations && { orientations: orientations.map(orientation) }),
  };
}

export const toShape = (figures: Figures, problem: Problem): Figures => mapped(figures, problem, true);
export const fromShape = (shape: Figures, problem: Problem): Figures => mapped(shape, problem, false);

/** The largest difference between two shapes. That of a matrix is relative to the intensity at its angle. */
export function shapeDistance(a: Figures, b: Figures): number {
  const most = (values: readonly number[]): number =>
    values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const rows = (one: readonly number[], other: readonly number[]): number =>
    most(one.map((value, i) => value - other[i])) / Math.max(most(one), FAINTEST);
  const waves = (one?: WaveResult, other?: WaveResult): number =>
    one && other ? most((['cExt', 'cAbs', 'cSca', 'g'] as const).map((key) => one[key] - other[key])) : 0;
  const parts = ({ cas, amplitude = [] }: OrientationResult): number[][] =>
    [[cas.forwardTheta, cas.forwardPhi], [cas.backward], ...amplitude].map((row) =>
      row.flatMap(({ re, im }) => [re, im]),
    );
  const orientations = (a.orientations ?? []).flatMap((one, at) => {
    const other = b.orientations?.[at] ?? one;
    const others = parts(other);
    return [
      waves(one, other),
      waves(one.x, other.x),
      waves(one.y, other.y),
      ...parts(one).map((row, i) => rows(row, others[i])),
    ];
  });
  return most([
    waves(a, b),
    ...orientations,
    ...(a.mueller ?? []).map((row, i) => rows(row, b.mueller?.[i] ?? row)),
  ]);
}

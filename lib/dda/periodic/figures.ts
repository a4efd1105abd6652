// The totals of a periodic target, and how they are carried from lattice to lattice.

import type { CrossSections } from '../../math/cross-sections';
import { crossSectionMeasures, type Measures } from '../accuracy/task';
import { blend } from '../accuracy/tree';
import { meanOfWaves } from '../solving/fixed';
import type { WaveResult } from '../types';
import { areaOf, isChain } from './repeat';
import type { Arrangement } from './surroundings';
import type { DiffractionOrder, PeriodicTotals } from './types';

/** For p and for s. */
export type Figures = readonly (WaveResult & { readonly orders: readonly DiffractionOrder[] })[];

const SIDES = ['reflected', 'transmitted'] as const;

const powerOf = (orders: readonly DiffractionOrder[], side: (typeof SIDES)[number]): number =>
  orders.reduce((sum, order) => sum + (order[side]?.power ?? 0), 0);

export function totalsOf(
  { repeat, light }: Arrangement,
  { cExt, cAbs, cSca, orders }: CrossSections & Pick<Figures[number], 'orders'>,
): PeriodicTotals {
  const area = areaOf(repeat);
  if (isChain(repeat))
    return { cExtPerLength: cExt / area, cAbsPerLength: cAbs / area, cScaPerLength: cSca / area };
  const [reflectance, transmittance] = SIDES.map((side) => powerOf(orders, side));
  const absorptance = cAbs / (area * Math.abs(light.direction[2]));
  const isOpaque = light.substrate?.permittivity && light.substrate.clearIndex === undefined;
  return {
    ...{ reflectance, transmittance, absorptance },
    ...(isOpaque && { substrateAbsorptance: 1 - reflectance - absorptance }),
  };
}

/** The name of a total among the measures. */
export const measureName = (wave: number, total: string): string => `${'ps'[wave]}.${total}`;

export function measuresOf(arrangement: Arrangement, figures: Figures): Measures {
  const role = isChain(arrangement.repeat) ? 'faint' : 'absolute';
  const totals = figures.flatMap((each, wave) =>
    Object.entries(totalsOf(arrangement, each) as Record<string, number>).map(
      ([total, value]) => [measureName(wave, total), { value, role }] as const,
    ),
  );
  return { ...crossSectionMeasures(meanOfWaves(figures)), ...Object.fromEntries(totals) };
}

/** A faint order can be extrapolated below zero. It is then dark, and the others keep the sum of the powers. */
function withPositivePowers(orders: readonly DiffractionOrder[]): DiffractionOrder[] {
  const powers = orders.flatMap((order) => SIDES.map((side) => order[side]?.power ?? 0));
  const bright = powers.reduce((sum, power) => sum + Math.max(0, power), 0);
  const factor =
    bright > 0
      ? Math.max(
          0,
          powers.reduce((a, b) => a + b, 0),
        ) / bright
      : 0;
  return orders.map((order) => {
    const waves = SIDES.flatMap((side) => {
      const wave = order[side];
      return wave ? [[side, { ...wave, power: factor * Math.max(0, wave.power) }] as const] : [];
    });
    const cone = order.cScaPerLength !== undefined && { cScaPerLength: Math.max(0, order.cScaPerLength) };
    return { ...order, ...Object.fromEntries(waves), ...cone };
  });
}

export const extrapolated = (all: readonly Figures[], weights: readonly number[]): Figures =>
  blend(all, weights).map((wave) => ({ ...wave, orders: withPositivePowers(wave.orders) }));

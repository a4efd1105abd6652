// The fields in the cells, with what is needed to find the field anywhere else.

import { internalFields } from '../results/fields';
import type { InternalFields } from '../types';
import { nominalWaves } from './light';
import { isPlain, type Setting } from './setting';
import type { Solved } from './solve';
import type { Placement } from './waves';

export interface LitFields extends InternalFields {
  /** Absent for a plane wave on cubes in free space. `wave` counts the fields that were solved. */
  readonly light?: { readonly setting: Setting; readonly wave: number };
}

export function litFields(
  setting: Setting,
  place: Placement,
  solved: Solved,
  wave: number,
  factor = 1,
): LitFields {
  const { target, materials, solutions } = solved;
  const moments = solutions[wave].moments.map((value) => (factor * value) / target.spacing ** 3);
  const fields = internalFields(target, materials, nominalWaves(setting, place)[wave], moments);
  if (isPlain(setting) && !setting.sides) return fields;
  return { ...fields, light: { setting: { ...setting, orientations: [], directions: undefined }, wave } };
}

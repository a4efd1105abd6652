// The flags that light an array and put it on a substrate.

import type { Command, OptionValues } from 'commander';
import type { LightOptions } from '../../dda/periodic/types';
import { InputError } from '../../errors';
import { type IndexFlags, materialsFrom } from '../common/materials';
import { asNumber, parseNumber } from '../common/values';

interface Flags extends IndexFlags, Omit<LightOptions, 'substrate'> {
  readonly substrate?: string;
}

function incidenceOf(text: string): number[] {
  const angles = text.split(',').map((part) => parseNumber('--incidence', part));
  if (angles.length === 2) return angles;
  throw new InputError(`--incidence takes two angles in degrees, such as 30,0; got "${text}".`);
}

export const addLightFlags = (command: Command): Command =>
  command
    .option(
      '--incidence <θ,φ>',
      'where the light travels (default: 0,0, or 180,0 onto a substrate)',
      incidenceOf,
    )
    .option('--substrate <index>', 'the material below the particles, or "perfect"')
    .option('--gap <µm>', 'from the substrate up to the particles (default: 0)', asNumber('--gap', 'length'));

function substrateOf(text: string, flags: Flags): LightOptions['substrate'] {
  if (text === 'perfect') return text;
  const [material, ...others] = materialsFrom(text, flags);
  if (others.length === 0) return material;
  throw new InputError(`--substrate takes one material, and "${text}" is a list.`);
}

export function lightOptionsOf(values: OptionValues): LightOptions {
  const flags = values as Flags;
  const { incidence, substrate, gap } = flags;
  return { incidence, gap, substrate: substrate === undefined ? undefined : substrateOf(substrate, flags) };
}

// The flags that put a particle or an array on a substrate, and tilt its light.

import type { Command, OptionValues } from 'commander';
import type { LightOptions } from '../../dda/periodic/types';
import { InputError } from '../../errors';
import { type IndexFlags, materialsFrom } from '../common/materials';
import { asNumber, parseNumber } from '../common/values';
import type { DdaExtension } from './extension';

interface Flags extends IndexFlags, Omit<LightOptions, 'substrate'> {
  readonly substrate?: string;
}

function incidenceOf(text: string): number[] {
  const angles = text.split(',').map((part) => parseNumber('--incidence', part));
  if (angles.length === 2) return angles;
  throw new InputError(`--incidence takes two angles in degrees, such as 30,0; got "${text}".`);
}

const addOptions = (command: Command): Command =>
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

function optionsOf(values: OptionValues): LightOptions {
  const flags = values as Flags;
  const { incidence, substrate, gap } = flags;
  return {
    ...(incidence && { incidence }),
    ...(gap !== undefined && { gap }),
    ...(substrate !== undefined && { substrate: substrateOf(substrate, flags) }),
  };
}

export const SUBSTRATE_FLAGS: DdaExtension = {
  addOptions,
  job: (flags, job) => ({ ...job, ...optionsOf(flags) }),
};

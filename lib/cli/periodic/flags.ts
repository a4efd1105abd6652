import type { OptionValues } from 'commander';
import type { PeriodicOptions } from '../../dda/periodic/types';
import { asNumber, parseNumber } from '../common/values';
import type { DdaExtension } from '../dda/extension';
import { periodicLayout } from './layout';

const periodOf = (text: string): number[] =>
  text.split(',').map((part) => parseNumber('--period', part, 'length'));

function optionsOf(flags: OptionValues): PeriodicOptions {
  const { period, rowShift, spacing } = flags as PeriodicOptions;
  return Object.fromEntries(
    Object.entries({ period, rowShift, spacing }).filter(([, value]) => value !== undefined),
  );
}

export const PERIODIC_FLAGS: DdaExtension = {
  addOptions: (command) =>
    command
      .option('--period <ax[,ay]>', 'repeat the particle along x, or along x and y, in µm', periodOf)
      .option('--row-shift <µm>', 'move each row along x against the last', asNumber('--row-shift', 'length'))
      .option(
        '--spacing <µm>',
        'the cell of a repeated lattice file, in place of --radius',
        asNumber('--spacing', 'length'),
      ),
  job: (flags, job) => ({ ...job, ...optionsOf(flags) }),
  layout: (flags) => (flags.period ? periodicLayout(Boolean(flags.csv)) : undefined),
};

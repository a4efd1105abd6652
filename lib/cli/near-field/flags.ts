import type { OptionValues } from 'commander';
import { InputError } from '../../errors';
import type { DdaExtension } from '../dda/extension';
import { nearFieldBytes } from './memory';
import { addNearFieldOptions, type NearFieldFlags } from './options';

const isWanted = ({ field, force }: OptionValues): boolean => Boolean(field ?? force);

export const NEAR_FIELD_FLAGS: DdaExtension = {
  addOptions: addNearFieldOptions,
  job(flags, job) {
    if (!isWanted(flags)) return job;
    const { fieldPolarization: wave } = flags as NearFieldFlags;
    if (job.orientation === 'average')
      throw new InputError(
        '--field and --force belong to one orientation at a time, so they take no --average.',
      );
    if (wave && job.source)
      throw new InputError(
        'A source is one whole field, so it takes no --field-polarization. Give a --moment.',
      );
    const polarization = wave && (wave === 'circular' ? wave : 'linear');
    if (polarization && polarization !== (job.polarization ?? polarization))
      throw new InputError(
        `--polarization ${job.polarization} solves no ${wave} wave. Leave one of the two out.`,
      );
    return { ...job, fields: true, ...(wave === 'circular' && { polarization: wave }) };
  },
  bytes: (flags, job, estimate) => (isWanted(flags) ? nearFieldBytes(flags, job, estimate) : 0),
  run: (flags, jobs, layout) =>
    isWanted(flags)
      ? import('./dda.js').then(({ solveWithFields }) => solveWithFields(flags, jobs, layout))
      : undefined,
};

export { periodicField, type PeriodicFieldOptions } from '../dda/periodic/near-field';
export type {
  DiffractedWave,
  DiffractionOrder,
  LightOptions,
  PeriodicOptions,
  PeriodicResult,
  PeriodicResults,
  PeriodicTotals,
  PeriodicWave,
} from '../dda/periodic/types';

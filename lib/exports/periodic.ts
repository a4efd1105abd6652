export { periodicField, type PeriodicField, type PeriodicFieldOptions } from '../dipoles/periodic/solution';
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

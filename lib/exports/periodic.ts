export type {
  DiffractedWave,
  DiffractionOrder,
  PeriodicOptions,
  PeriodicResult,
  PeriodicResults,
  PeriodicTotals,
  PeriodicWave,
} from '../dda/periodic/types';

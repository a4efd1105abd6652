export type {
  DecayRates,
  Detected,
  LatticeBeam,
  LatticeSource,
  Matrices,
  Objective,
  OpenOptions,
  OpenOrientation,
  OpenResult,
  OpenResults,
  OpenWave,
  SourceResult,
} from '../dda/open/types';

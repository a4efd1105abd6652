export type { SweepJob } from '../sweep/job';
export { readSweepJob } from '../sweep/job-file';
export { sweepPoint } from '../sweep/points';
export type { SweepOrientation, SweepPoint } from '../sweep/points';
export { mergeSweep, readSweep, sweep } from '../sweep/run';
export type { SweepOptions, SweepReport } from '../sweep/run';
export type { SweepAxes, SweepColumn, SweepStatus, SweepTable } from '../sweep/table';

export type PeriodicOptions = object;
export type PeriodicResults = object;

export type OpenOptions = object;
export type OpenResults = object;

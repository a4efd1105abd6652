import type { DdaExtension } from '../dda/extension';

export const PERIODIC_FLAGS: DdaExtension = { addOptions: (command) => command };

import type { DdaExtension } from '../dda/extension';

export const OPEN_FLAGS: DdaExtension = { addOptions: (command) => command };

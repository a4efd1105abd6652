import type { DdaExtension } from '../dda/extension';

export const NEAR_FIELD_FLAGS: DdaExtension = { addOptions: (command) => command };

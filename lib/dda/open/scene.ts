import { PLANE_WAVES } from '../job';
import type { Scene } from '../scene';

export const OPEN: Scene = { ...PLANE_WAVES, options: [], claims: () => false };

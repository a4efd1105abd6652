import { PLANE_WAVES } from '../job';
import type { Scene } from '../scene';

export const PERIODIC: Scene = { ...PLANE_WAVES, options: [], claims: () => false };

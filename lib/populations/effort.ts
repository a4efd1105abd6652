// Without loss a sphere's ripples never converge, so the work on panels is capped.

import { pacer } from '../kernels/pace';
import type { WorkOptions } from '../kernels/work';
import type { Effort } from './panels';
import type { Request } from './request';

/** What to do when panels miss their tolerance. */
export const PANEL_CURE =
  'Its work is capped; a smaller size tolerance or fewer wavelengths at a time raise the cap.';

/** In nanoseconds: what a spectrum may spend on each aim, and the least that a wavelength gets for its cross sections. */
const BUDGETS = { spectrum: 8e8, least: 1e7 };

/** Gives the effort for each wavelength of a request, by its position. */
export function panelEfforts(request: Request, work: WorkOptions): (position: number) => Effort {
  const { tolerance, wavelengths, channels } = request;
  const pace = pacer(work);
  // Angles make each node dearer, and the cross sections still need as many nodes.
  const dearer = 1 + (channels.angles.length + 4 * (channels.degree + 1)) / 30;
  const factor = Math.min(100, Math.max(1, 1e-4 / tolerance));
  const rest = BUDGETS.spectrum / wavelengths.length;
  const essentials = Math.max(BUDGETS.least, rest) * Math.min(dearer, 10);
  return (position) => ({
    tolerance,
    budgets: [factor * essentials, factor * rest * Math.min(dearer, 3)],
    pace: (spent) => pace((position + spent) / wavelengths.length),
  });
}

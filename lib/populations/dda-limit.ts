// Finds out, before any work, whether a distribution reaches sizes that the DDA cannot solve here.

import { requireSolvable } from '../dda/dda';
import { InputError, TooLargeError } from '../errors';
import { brief } from '../geometry/bounds';
import { AT, Channels } from './channels';
import type { Band, DdaJob } from './dda-job';
import { integrateByPanels } from './panels';
import { percent } from './results';

/** A particle this many times smaller than one that fails should fit, or else size is not the trouble. */
const FAR_SMALLER = 1e6;

function faultAt(job: DdaJob, band: Band, radius: number): InputError | undefined {
  try {
    for (const solve of job.solvesAt(band, radius)) requireSolvable(job.planned(solve));
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Rounded down to three digits. */
function largestFitting(job: DdaJob, band: Band, fitting: number, failing: number): number {
  let [low, high] = [fitting, failing];
  while (high > 1.005 * low) {
    const middle = Math.sqrt(low * high);
    if (faultAt(job, band, middle)) high = middle;
    else low = middle;
  }
  const exponent = Math.floor(Math.log10(low)) - 2;
  return Number(`${Math.floor(low / 10 ** exponent)}e${exponent}`);
}

/** By spheres of equal volume. */
async function extinctionShareAbove(job: DdaJob, band: Band, radius: number): Promise<number> {
  const channels = new Channels([], 4, -1, { lidar: false, radar: false });
  const sampler = job.spheres(band, radius, channels);
  const effort = { tolerance: 1e-2, budgets: [1e8, 1e8], pace: async () => {} } as const;
  const [below, above] = await Promise.all(
    [job.request.sizes.between(0, radius), job.request.sizes.between(radius, Infinity)].map(async (sizes) =>
      sizes.isEmpty ? 0 : (await integrateByPanels(sizes, sampler, channels, effort)).sums[AT.cExt],
    ),
  );
  return above / (below + above);
}

/** The error for a distribution that is too large, if it is. Any other fault of the job is thrown. */
export async function beyondReach(job: DdaJob): Promise<TooLargeError | undefined> {
  let worst: { band: Band; largest: number; fault: InputError } | undefined;
  for (const band of job.bands) {
    const radii = band.nodes?.wanted ?? [];
    for (const [i, radius] of radii.entries()) {
      const fault = faultAt(job, band, radius);
      if (!fault) continue;
      const fitting = radii[i - 1] ?? radius / FAR_SMALLER;
      if (faultAt(job, band, fitting)) throw fault;
      const largest = largestFitting(job, band, fitting, radius);
      if (largest < (worst?.largest ?? Infinity)) worst = { band, largest, fault };
      break;
    }
  }
  if (!worst) return undefined;
  const { band, largest, fault } = worst;
  const share = await extinctionShareAbove(job, band, largest);
  return new TooLargeError(
    `The distribution reaches sizes beyond the DDA. At ${brief(band.wavelength)} µm the largest radius that fits is ` +
      `${largest} µm, and about ${percent(share)} of the extinction comes from above it. End the distribution ` +
      `with max=${largest}, or take spheres for the rest with --spheres-above ${largest}; a smaller radius is far ` +
      `quicker. What stops it: ${fault.message}`,
  );
}

// Finds out, before any work, whether a distribution reaches sizes that the DDA cannot solve here.

import { estimateDda, requireSolvable } from '../dda/dda';
import { InputError, TooLargeError } from '../errors';
import { brief } from '../geometry/bounds';
import { significant } from '../math/numbers';
import { AT, Channels } from './channels';
import type { Band, DdaJob } from './dda-job';
import { integrateByPanels } from './panels';
import { percent } from './results';

/** A particle this many times smaller than one that fails should fit, or else size is not the trouble. */
const FAR_SMALLER = 1e6;
/** The tail of a distribution can ask for solves that fit in memory and yet take months. */
const MOST_SECONDS = 86_400;

/** A rough time, in a unit that suits it. */
export function duration(seconds: number): string {
  const [unit, size] =
    seconds < 100 ? ['s', 1] : seconds < 6000 ? ['min', 60] : seconds < 2e5 ? ['h', 3600] : ['days', 86400];
  return `${significant(seconds / size, 2)} ${unit}`;
}

const secondsAt = (job: DdaJob, band: Band, radius: number): number =>
  job.solvesAt(band, radius).reduce((sum, solve) => sum + estimateDda(job.planned(solve)).seconds, 0);

function faultAt(job: DdaJob, band: Band, radius: number): InputError | undefined {
  try {
    for (const solve of job.solvesAt(band, radius)) requireSolvable(job.planned(solve));
    // A radius that the user listed is theirs to wait for.
    if (job.request.sizes.atoms.some((atom) => atom.radius === radius)) return undefined;
    const seconds = secondsAt(job, band, radius);
    if (seconds <= MOST_SECONDS) return undefined;
    return new TooLargeError(
      `The radius ${brief(radius)} µm would take about ${duration(seconds)}, and the limit for one radius is a day. ` +
        `For longer solves, run a sweep on a cluster and integrate that.`,
    );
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
  const seconds = secondsAt(job, band, largest);
  return new TooLargeError(
    `The distribution reaches sizes beyond the DDA. At ${brief(band.wavelength)} µm the largest radius that fits is ` +
      `${largest} µm, and about ${percent(share)} of the extinction comes from above it. End the distribution ` +
      `with max=${largest}, or take spheres for the rest with --spheres-above ${largest}. That radius alone takes ` +
      `about ${duration(seconds)}, and a smaller one far less. What stops it: ${fault.message}`,
  );
}

import { writeFileAtomic } from '../../formats/atomic';
import { hasBulk, plotBulk, plotPhaseMatrix, suitsPhaseMatrix } from '../../plot/populations';
import type { SweepPictureOptions } from '../../plot/sweep';
import { type PictureKind, writePicture } from '../common/pictures';

/** `writePicture`, with bulk quantities for a sweep of populations and all six elements for their phase matrix. */
export async function writePopulationPicture(
  path: string,
  results: readonly object[],
  kind?: PictureKind,
  options: SweepPictureOptions = {},
): Promise<void> {
  if (kind === 'cas' || !results.every(hasBulk)) return writePicture(path, results, kind, options);
  if (kind === 'sweep' || (!kind && !suitsPhaseMatrix(results, options.where)))
    return writeFileAtomic(path, await plotBulk(results, options));
  if (!results.every((result) => 'phaseMatrix' in result)) return writePicture(path, results, kind, options);
  writeFileAtomic(path, await plotPhaseMatrix(results, options));
}

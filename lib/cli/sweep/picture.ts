import { FileError } from '../../errors';
import { type SweepPoint, sweepPoint } from '../../sweep/points';
import { readSweep } from '../../sweep/run';
import { DONE, NOT_CONVERGED } from '../../sweep/table';
import { printWarnings } from '../common/output';

/** Every point of a sweep, for a picture. Those with no numbers stay in the list, where they leave gaps. */
export async function pointsToDraw(path: string): Promise<SweepPoint[]> {
  const table = await readSweep(path);
  const { length } = table.status;
  const missing = table.status.filter((status) => status !== DONE && status !== NOT_CONVERGED).length;
  if (missing === length)
    throw new FileError(path, 'no point of this sweep is finished, so there is nothing to draw.');
  if (missing > 0) printWarnings([`${missing} of the ${length} points of ${path} are pending or failed.`]);
  return Array.from(table.status, (_, point) => sweepPoint(table, point));
}

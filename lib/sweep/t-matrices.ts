// T-matrices at several wavelengths, as points that can be kept and shared out.

import { expectedOrder, SolvedTMatrix, tMatrix, type TMatrixOptions } from '../dda/t-matrix';
import { matrixBytes } from '../kernels/dense';
import { sideBySide } from '../kernels/side-by-side';
import { modeCount } from '../tmatrix/modes';
import type { Forecast, PointKind } from './checkpoint';
import { estimateOf, mayOutgrow } from './spectrum';

/** The copies of a T-matrix that its solve holds at once. */
const MATRICES_HELD = 10;

/** An average is solved by the same spherical waves, though perhaps to a lower order. */
function forecast(job: TMatrixOptions, threads: number): Forecast {
  const { index, ...rest } = job;
  delete rest.order;
  const average = estimateOf({ ...rest, indices: [index], orientation: 'average' }, threads);
  const modes = modeCount(expectedOrder(job));
  const memory = Math.max(average?.memory ?? 0, MATRICES_HELD * matrixBytes(modes));
  return { memory, seconds: average?.seconds ?? 0, fields: () => modes };
}

type Parts = ConstructorParameters<typeof SolvedTMatrix>;

export const T_MATRIX_POINTS: PointKind<TMatrixOptions, SolvedTMatrix> = {
  solve(jobs, work) {
    const tasks = jobs.map((job, position) => ({
      cost: modeCount(expectedOrder(job)),
      memory: (threads: number) => (mayOutgrow(job) ? Infinity : forecast(job, threads).memory),
      async *run(share: { threads: number }) {
        yield { position, result: await tMatrix({ ...job, ...share }) };
      },
    }));
    return sideBySide(tasks, { ...work, threads: jobs[0]?.threads ?? work.threads });
  },
  forecast,
  isConverged: ({ evidence }) => evidence.converged,
  pack: (matrix): Parts => [matrix.toArray(), matrix.evidence, matrix.description, matrix.lattice],
  unpack: (values) => new SolvedTMatrix(...(values as Parts)),
};

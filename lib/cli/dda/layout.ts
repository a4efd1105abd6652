import type { DdaResult, DdaSeriesOptions } from '../../dda/types';
import { type MaterialInput, resolveAxes } from '../../materials/material';
import { indexColumns } from '../common/lattice';
import { scatteringRows } from '../common/orientations';
import type { Layout } from '../common/output';
import { errorColumns, type Row } from '../common/tables';

/** The rows of one orientation at a time, since all of them together can take more memory than the solve. */
export function* detailRows(result: Parameters<typeof scatteringRows>[0]): Generator<Row> {
  if (!result.orientations) yield* scatteringRows(result);
  for (const each of result.orientations ?? [])
    yield* scatteringRows({ angles: result.angles, orientations: [each] });
}

/** The columns of each result's indices, which differ between isotropic and birefringent ones. */
export function* indexColumnsOf(jobs: readonly DdaSeriesOptions[]): Generator<Row> {
  for (const { indices, wavelength } of jobs) {
    for (const composition of indices) {
      const index = ([composition].flat() as MaterialInput[]).map((material) =>
        resolveAxes(material, wavelength),
      );
      yield indexColumns({ index } as Partial<DdaResult> as DdaResult);
    }
  }
}

export const RESULTS: Layout<DdaResult> = {
  summary: (result) => {
    const { radius, wavelength, cExt, cAbs, cSca, qExt, qAbs, qSca, g, mie, dipoles, mkd, residual } = result;
    return {
      ...{ radius, wavelength, ...indexColumns(result), cExt, cAbs, cSca, qExt, qAbs, qSca, g },
      ...errorColumns(result.error),
      ...{ mieQExt: mie.qExt, mieQAbs: mie.qAbs, mieQSca: mie.qSca, mieG: mie.g },
      ...{ dipoles, mkd, residual, products: result.products, converged: result.converged },
    };
  },
  details: detailRows,
};

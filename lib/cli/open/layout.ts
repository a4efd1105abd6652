import { numbered } from '../../dda/open/scene';
import type { OpenResult, SourceResult } from '../../dda/open/types';
import type { DdaResult } from '../../dda/types';
import { indexColumns } from '../common/lattice';
import type { Layout } from '../common/output';
import { errorColumns, type Row } from '../common/tables';
import { detailRows } from '../dda/layout';

const asOpen = (result: DdaResult): OpenResult | SourceResult =>
  result as unknown as OpenResult | SourceResult;

function figureColumns(result: OpenResult | SourceResult): Row {
  if ('ldos' in result) {
    const { total, radiative, nonRadiative, absorbed, up, down, bare, collected } = result.ldos;
    return { total, radiative, nonRadiative, absorbed, up, down, bare, ...numbered('collected', collected) };
  }
  const { cExt, cAbs, cSca, cScaUp, cScaDown, cCollected, qExt, qAbs, qSca, g } = result;
  return { cExt, cAbs, cSca, cScaUp, cScaDown, ...numbered('cCollected', cCollected), qExt, qAbs, qSca, g };
}

function* patternRows({ orientations, directions = [] }: OpenResult | SourceResult): Generator<Row> {
  for (const each of orientations) {
    const [alpha, beta, gamma] = each.euler;
    for (const [at, [theta, phi]] of directions.entries()) {
      const figures =
        'ldos' in each
          ? { pattern: each.ldos.pattern?.[at] }
          : { pattern: each.pattern?.[at], patternX: each.x?.pattern?.[at], patternY: each.y?.pattern?.[at] };
      yield { alpha, beta, gamma, theta, phi, ...figures };
    }
  }
}

export const OPEN_RESULTS: Layout<DdaResult> = {
  summary(result) {
    const { radius, wavelength, error, dipoles, mkd, residual, converged } = result;
    return {
      ...{ radius, wavelength, ...indexColumns(result), ...figureColumns(asOpen(result)) },
      ...{ ...errorColumns(error), dipoles, mkd, residual, converged },
    };
  },
  details: (result) =>
    result.directions ? patternRows(asOpen(result)) : 'ldos' in result ? [] : detailRows(result),
};

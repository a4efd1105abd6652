import type { PeriodicResult, PeriodicTotals } from '../../dda/periodic/types';
import type { DdaResult } from '../../dda/types';
import { indexColumns } from '../common/lattice';
import type { Layout } from '../common/output';
import { errorColumns, type Row } from '../common/tables';

const WAVES = ['p', 's'] as const;

/** The totals of a result or of one of its waves, which are its only plain numbers but the shift. */
const totalColumns = (totals: PeriodicTotals, suffix: string): Row =>
  Object.fromEntries(
    Object.entries(totals)
      .filter(([name, value]) => typeof value === 'number' && name !== 'rowShift')
      .map(([name, value]) => [name + suffix, value as number]),
  );

function* orderRows(periodic: PeriodicResult): Generator<Row> {
  for (const incident of WAVES) {
    for (const { order, cone, cScaPerLength, ...waves } of periodic[incident].orders) {
      if (cone !== undefined) yield { incident, m: order[0], cone, cScaPerLength };
      for (const [side, { direction, ...amplitudes }] of Object.entries(waves))
        yield {
          incident,
          m: order[0],
          n: order[1],
          side,
          theta: direction[0],
          phi: direction[1],
          ...amplitudes,
        };
    }
  }
}

/** In CSV a spectrum keeps to one line for each result, so the orders are left out. */
export const periodicLayout = (isCsv: boolean): Layout<DdaResult> => ({
  summary(result) {
    const { wavelength, periodic, dipoles, mkd, residual, converged } = result;
    return {
      ...{ radius: result.radius, wavelength, ...indexColumns(result) },
      ...(periodic && {
        ...totalColumns(periodic, ''),
        ...totalColumns(periodic.p, 'P'),
        ...totalColumns(periodic.s, 'S'),
        ...errorColumns(periodic.error),
      }),
      ...{ dipoles, mkd, residual, converged },
    };
  },
  ...(!isCsv && { details: ({ periodic }: DdaResult) => (periodic ? orderRows(periodic) : []) }),
});

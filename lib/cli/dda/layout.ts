import type { DdaResult } from '../../dda/types';
import { indexColumns } from '../common/lattice';
import { scatteringRows } from '../common/orientations';
import type { Layout } from '../common/output';

export const RESULTS: Layout<DdaResult> = {
  summary: (result) => {
    const { radius, wavelength, cExt, cAbs, cSca, qExt, qAbs, qSca, g, mie, dipoles, mkd, residual } = result;
    return {
      ...{ radius, wavelength, ...indexColumns(result), cExt, cAbs, cSca, qExt, qAbs, qSca, g },
      ...{ mieQExt: mie.qExt, mieQAbs: mie.qAbs, mieQSca: mie.qSca, mieG: mie.g },
      ...{ dipoles, mkd, residual, products: result.products, converged: result.converged },
    };
  },
  details: scatteringRows,
};

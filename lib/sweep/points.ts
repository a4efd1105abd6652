import { integer } from '../checks';
import type { CasAmplitudes, CrossSections, ErrorEstimate } from '../dda/types';
import { entry } from '../math/complex';
import { degrees, type EulerAngles } from '../math/rotation';
import { meanCrossSections } from '../tmatrix/results';
import { dimensions, SWEEP_STATUSES, type SweepStatus, type SweepTable, unravel } from './table';

/** One orientation of a `SweepPoint`. For the exact average the angles and amplitudes are NaN. */
export interface SweepOrientation extends CrossSections {
  readonly euler: EulerAngles;
  readonly cAbsField: number;
  readonly cas: CasAmplitudes;
}

/** One point of a sweep. Its cross sections are means over its orientations, with g weighted by `cSca`. */
export interface SweepPoint extends CrossSections {
  readonly wavelength: number;
  readonly medium: number;
  readonly index: string;
  readonly radius: number;
  /** The description of a particle, or the parameters of a Gaussian random ellipsoid. */
  readonly shape: string | { readonly bc: number; readonly ab: number; readonly beta: number };
  readonly status: SweepStatus;
  /** Why it failed, or its warnings. */
  readonly message?: string;
  readonly cAbsField: number;
  /** Absent where a single lattice was solved. */
  readonly error?: ErrorEstimate;
  readonly residual: number;
  readonly dipoles: number;
  readonly mie: Pick<CrossSections, 'cExt' | 'cAbs'> & { readonly cas: CasAmplitudes };
  readonly orientations: SweepOrientation[];
}

function errorAt({ columns }: SweepTable, point: number): Pick<SweepPoint, 'error'> {
  const { cExtError, cAbsError, cScaError, gError, backscatterError } = columns;
  const [cExt, cAbs, cSca, g, backscatter] = [cExtError, cAbsError, cScaError, gError, backscatterError].map(
    (values) => values[point],
  );
  return Number.isNaN(cExt)
    ? {}
    : { error: { cExt, cAbs, cSca, g, ...(!Number.isNaN(backscatter) && { backscatter }) } };
}

/** Point number `point` of a table, from 0 to `table.status.length − 1`. */
export function sweepPoint(table: SweepTable, point: number): SweepPoint {
  const { axes, columns, status } = table;
  const [pair, index, radius, bc, ab, beta] = unravel(
    integer('point', point, 0, status.length - 1),
    dimensions(axes),
  );
  const orientations = Array.from({ length: axes.orientations }, (_, own): SweepOrientation => {
    const i = point * axes.orientations + own;
    const angle = (which: number): number => degrees(columns.eulerRadians[3 * i + which]);
    return {
      euler: [angle(0), angle(1), angle(2)],
      cExt: columns.cExt[i],
      cAbs: columns.cAbs[i],
      cAbsField: columns.cAbsField[i],
      cSca: columns.cSca[i],
      g: columns.g[i],
      cas: {
        forwardTheta: entry(columns.forwardTheta, i),
        forwardPhi: entry(columns.forwardPhi, i),
        backward: entry(columns.backward, i),
      },
    };
  });
  const forward = entry(columns.mieForward, point);
  return {
    wavelength: axes.wavelengths[pair],
    medium: axes.media[pair],
    index: axes.indices[index],
    radius: axes.radii[radius],
    shape: axes.shapes[bc] ?? { bc: axes.bc[bc], ab: axes.ab[ab], beta: axes.beta[beta] },
    status: SWEEP_STATUSES[status[point]],
    message: table.messages.get(point),
    ...meanCrossSections(orientations),
    cAbsField: orientations.reduce((sum, own) => sum + own.cAbsField, 0) / orientations.length,
    ...errorAt(table, point),
    residual: columns.residual[point],
    dipoles: columns.dipoles[point],
    mie: {
      cExt: columns.mieCExt[point],
      cAbs: columns.mieCAbs[point],
      cas: { forwardTheta: forward, forwardPhi: forward, backward: entry(columns.mieBackward, point) },
    },
    orientations,
  };
}

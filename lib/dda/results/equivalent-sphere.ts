import type { AxisIndices } from '../../materials/material';
import { complex, mul } from '../../math/complex';
import { mie } from '../../mie/mie';
import { meanIndex, type Shares } from '../equations/composition';
import type { Problem } from '../problem';
import type { EquivalentSphere } from '../types';

export function equivalentSphere(
  problem: Problem,
  shares: Shares,
  materials: readonly AxisIndices[],
): EquivalentSphere {
  const { radius, wavelength, medium, k } = problem;
  const mean = meanIndex(materials, shares);
  const index = complex(Math.max(0, mean.re), Math.max(0, mean.im));
  const { cExt, cAbs, cSca, qExt, qAbs, qSca, g, s1 } = mie({
    radius,
    wavelength,
    medium,
    index,
    angles: [0, 180],
  });
  const [forward, backward] = s1.map((amplitude) => mul(amplitude, complex(0, 1 / k)));
  return {
    index,
    cExt,
    cAbs,
    cSca,
    qExt,
    qAbs,
    qSca,
    g,
    cas: { forwardTheta: forward, forwardPhi: forward, backward },
  };
}

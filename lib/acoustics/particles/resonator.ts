import {
  add,
  type Complex,
  complex,
  conj,
  div,
  entry,
  log,
  mul,
  neg,
  ONE,
  polar,
  scale,
  sub,
  ZERO,
} from '../../math/complex';
import { tabulate } from '../../math/interleaved';
import { radians } from '../../math/rotation';
import { differentiate } from '../../math/special/bessel';
import { EULER_GAMMA } from '../../math/special/hankel-seeds';
import { slopeOf } from '../../math/special/layers';
import { besselRatios, scaledWronskian } from '../../math/special/ratios';
import { besselSequences } from '../../math/special/sequences';
import { norm } from '../point';
import { sumOfProducts, Waves } from '../waves';
import type { Resonator } from './particle';
import type { Interior, Response, Setting } from './response';

/** Q = Σ (J H' + J' H)²/(J' H') over |m| ≤ `order`, from ratios, since H itself may overflow. */
function ringSum(order: number, z: Complex): Complex {
  const ratios = besselRatios('cylindrical', order, z);
  let sum = ZERO;
  for (let m = 0; m <= order; m++) {
    // z J'/J and z H'/H
    const [dJ, dH] = (['regular', 'outgoing'] as const).map((wave) =>
      sub(complex(m), slopeOf(wave, ratios, m)),
    );
    const product = div(scaledWronskian('cylindrical', z), sub(dH, dJ));
    const both = add(dJ, dH);
    sum = add(sum, scale(mul(product, mul(div(both, dJ), div(both, dH))), m ? 2 : 1));
  }
  return sum;
}

/** A rigid ring, plus a point source in the gap whose strength is set by matching to the flow through it. */
export function resonatorResponse(resonator: Resonator, { order, k, medium }: Setting): Response {
  const { shape, aperture, orientation, isotropic } = resonator;
  const z = scale(k, shape.radius);
  const count = 2 * order + 1;
  const gap = add(complex(EULER_GAMMA), log(scale(k, aperture / 4)));
  const eta = sub(add(complex(2), mul(complex(0, 4 / Math.PI), gap)), scale(ringSum(2 * order, z), 0.5));
  const strength = div(complex(2 / Math.PI ** 2), mul(eta, mul(z, z)));

  const { regular, outgoing } = besselSequences('cylindrical', order + 1, z);
  const dJ = (mode: number): Complex => differentiate('cylindrical', regular, mode - order, 1);
  const overDH = tabulate(count, (mode) => {
    const slope = differentiate('cylindrical', outgoing, mode - order, 1);
    return Number.isFinite(slope.re + slope.im) ? div(ONE, slope) : ZERO;
  });
  const turn = (mode: number): Complex => polar(1, (mode - order) * radians(orientation));
  const received = tabulate(count, (mode) => mul(strength, mul(turn(mode), entry(overDH, mode))));
  const element = (row: number, column: number): Complex => {
    const throughGap = mul(mul(conj(turn(row)), entry(overDH, row)), entry(received, column));
    return row === column ? add(throughGap, neg(mul(dJ(row), entry(overDH, row)))) : throughGap;
  };
  const t = isotropic
    ? tabulate(order + 1, (m) => element(order + m, order + m))
    : tabulate(count * count, (i) => element(Math.floor(i / count), i % count));

  // The radial velocity is the same on both sides of the ring, which fixes the wave in the cavity.
  const interior = (exciting: Float64Array): Interior => {
    const flow = sumOfProducts(received, exciting, count);
    const modes = tabulate(count, (mode) => {
      const drive = isotropic ? mul(entry(received, mode), entry(exciting, mode)) : flow;
      return div(mul(drive, conj(turn(mode))), dJ(mode));
    });
    const waves = new Waves(2, order);
    return (offset, quantity) => {
      const values = besselSequences('cylindrical', order + 1, scale(k, norm(offset))).regular;
      const flux = (m: number): Complex =>
        scale(mul(k, differentiate('cylindrical', values, m, 1)), 1 / (medium.density ?? 1));
      const radial = quantity === 'field' ? values : tabulate(order + 1, flux);
      return sumOfProducts(waves.along(order, radial, offset), modes, count);
    };
  };
  return { order, t, diagonal: isotropic, penetrable: false, interior };
}

import { InputError } from '../../errors';
import { add, type Complex, complex, div, entry, mul, ONE, scale, sub, ZERO } from '../../math/complex';
import { tabulate } from '../../math/interleaved';
import {
  crossInterface,
  crossShell,
  NODE_SLOPE,
  outgoingShare,
  regularSlopes,
  slopeOf,
} from '../../math/special/layers';
import { type BesselRatios, besselRatios, growth, scaledWronskian } from '../../math/special/ratios';
import { besselSequences } from '../../math/special/sequences';
import { type Fluid, type Substance, wavenumber } from '../medium';
import { norm } from '../point';
import { familyOf, modeCount, sumOfProducts, Waves } from '../waves';
import type { RoundParticle } from './particle';
import { type Interior, type Quantity, type Response, scaleByDegree, type Setting } from './response';

/** A fluid layer at one frequency. */
interface Region {
  readonly radius: number;
  readonly density: number;
  readonly ratiosAt: (radius: number) => BesselRatios;
  readonly outer: BesselRatios;
  /** The inner face of a shell, and the slopes of the wave there. */
  readonly inner?: { readonly radius: number; readonly ratios: BesselRatios; readonly slopes: Float64Array };
  /** The slopes just inside the outer face. */
  readonly slopes: Float64Array;
}

/** The slopes just outside a body, in a fluid of this density. */
function slopesOutside(
  body: Region | Exclude<Substance, Fluid>,
  density: number | undefined,
  order: number,
): Float64Array {
  if (body === 'hard') return tabulate(order + 1, (n) => complex(n));
  if (body === 'soft') {
    if (density === 0)
      throw new InputError('A soft particle in a host of density 0 has no defined response.');
    return tabulate(order + 1, () => NODE_SLOPE);
  }
  if (density === undefined) throw new InputError('A fluid particle needs a host medium with a density.');
  return crossInterface(body.slopes, complex(density / body.density), 0);
}

function regionsOf(
  { layers }: RoundParticle,
  { dimension, omega, order }: Setting,
): (Region | 'hard' | 'soft')[] {
  const regions: (Region | 'hard' | 'soft')[] = [];
  layers.forEach(({ radius, medium }, depth) => {
    if (typeof medium === 'string') {
      regions.push(medium);
      return;
    }
    const k = wavenumber(medium, omega);
    const ratiosAt = (r: number): BesselRatios => besselRatios(familyOf(dimension), order, scale(k, r));
    const outer = ratiosAt(radius);
    const below = layers[depth - 1];
    const inner = below && {
      radius: below.radius,
      ratios: ratiosAt(below.radius),
      slopes: slopesOutside(regions[depth - 1], medium.density, order),
    };
    const slopes = inner ? crossShell(inner.slopes, inner.ratios, outer) : regularSlopes(outer);
    regions.push({ radius, density: medium.density, ratiosAt, outer, inner, slopes });
  });
  return regions;
}

/** For each degree, a quantity at radius r of the wave that is 1 on the region's outer face. */
function profileOf(
  { radius, density, ratiosAt, outer, inner }: Region,
  order: number,
): (r: number, quantity: Quantity) => Float64Array {
  // The outgoing part on the inner face, and the whole wave on the outer one, if the regular part is 1 there.
  let [outgoing, total] = [tabulate(order + 1, () => ZERO), tabulate(order + 1, () => ONE)];
  if (inner) {
    const [inward, outward] = [
      growth('regular', outer, inner.ratios),
      growth('outgoing', inner.ratios, outer),
    ];
    outgoing = tabulate(order + 1, (n) =>
      mul(outgoingShare(entry(inner.slopes, n), inner.ratios, n), entry(inward, n)),
    );
    total = tabulate(order + 1, (n) => add(ONE, mul(entry(outgoing, n), entry(outward, n))));
  }
  return (distance, quantity) => {
    const r = Math.max(distance, 1e-30 * radius);
    const here = ratiosAt(r);
    const regular = growth('regular', outer, here);
    const spread = inner && growth('outgoing', inner.ratios, here);
    const measure = (wave: 'regular' | 'outgoing', n: number, value: Complex): Complex =>
      quantity === 'field'
        ? value
        : scale(mul(value, sub(complex(n), slopeOf(wave, here, n))), 1 / (density * r));
    return tabulate(order + 1, (n) => {
      const second = spread ? measure('outgoing', n, mul(entry(outgoing, n), entry(spread, n))) : ZERO;
      return div(add(measure('regular', n, entry(regular, n)), second), entry(total, n));
    });
  };
}

/** The wave in every layer, from its modes on the surface. */
function interiorOf(
  particle: RoundParticle,
  regions: ReturnType<typeof regionsOf>,
  { dimension, order }: Setting,
  surface: Float64Array,
): Interior {
  const waves = new Waves(dimension, order);
  let modes = surface;
  const layers = regions
    .toReversed()
    .map((region) => {
      if (typeof region === 'string') return undefined;
      const layer = { profile: profileOf(region, order), modes };
      if (region.inner)
        modes = scaleByDegree(dimension, order, layer.profile(region.inner.radius, 'field'), modes);
      return layer;
    })
    .reverse();
  return (offset, quantity, depth) => {
    const r = norm(offset);
    const layer =
      layers[depth ?? particle.layers.findLastIndex((_, i) => i === 0 || r >= particle.layers[i - 1].radius)];
    if (!layer) return ZERO;
    return sumOfProducts(
      waves.along(order, layer.profile(r, quantity), offset),
      layer.modes,
      modeCount(dimension, order),
    );
  };
}

export function roundResponse(particle: RoundParticle, setting: Setting): Response {
  const { dimension, order, k, medium } = setting;
  const family = familyOf(dimension);
  const regions = regionsOf(particle, setting);
  const outermost = regions[regions.length - 1];
  const slopes = slopesOutside(outermost, medium.density, order);
  const z = scale(k, particle.shape.radius);
  const host = besselRatios(family, order, z);
  const { regular, outgoing } = besselSequences(family, order, z);
  const t = tabulate(order + 1, (n) => {
    const hankel = entry(outgoing, n);
    if (!Number.isFinite(hankel.re + hankel.im)) return ZERO;
    return mul(div(entry(regular, n), hankel), outgoingShare(entry(slopes, n), host, n));
  });
  const interior = (exciting: Float64Array): Interior => {
    // J + TH by way of the Wronskian, which neither cancels nor fails where the inner wave has a node.
    const transfer = tabulate(order + 1, (n) =>
      div(
        div(scaledWronskian(family, z), entry(outgoing, n)),
        sub(entry(slopes, n), slopeOf('outgoing', host, n)),
      ),
    );
    return interiorOf(particle, regions, setting, scaleByDegree(dimension, order, transfer, exciting));
  };
  return { order, t, diagonal: true, penetrable: typeof outermost !== 'string', interior };
}

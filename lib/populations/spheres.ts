import { InputError, TooLargeError } from '../errors';
import { brief } from '../geometry/bounds';
import { abs, type Complex, ONE, sub } from '../math/complex';
import { radians } from '../math/rotation';
import { type MieCoefficients, mieCoefficients } from '../mie/coefficients';
import { LARGEST_SIZE, SMALLEST_SIZE } from '../mie/mie';
import { muellerAt, seriesSums } from '../mie/series';
import { uniformSpheres } from '../mie/uniform';
import { type Channels, enterSections, enterSphereBackscatter, enterSphereMatrices } from './channels';
import { gaussProjections } from './expansion';
import type { Sampler } from './panels';
import { saturationOf } from './tails';

/** One layer of a sphere of any size. */
export interface Shell {
  /** Its outer radius over the sphere's. */
  readonly share: number;
  /** Relative to the host. */
  readonly index: Complex | 'pec';
}

/** In nanoseconds, for each term of the series. */
const COSTS = { uniform: 30, layer: 400, angle: 4 };
/** An expansion takes as many angles as the series has terms, so its work grows as their square. */
const LARGEST_EXPANDED = 30_000;

/** Above this kr·Im m no wave crosses the sphere, and its ripples are gone. */
const OPAQUE = 5;

/** In ln r. Absorption widens a trapped wave's resonance, and so does its tunnelling out. */
function resonanceWidth(index: Shell['index'], x: number): number {
  if (index === 'pec' || index.re <= 1) return Infinity;
  const barrier = index.re * Math.acosh(index.re) - Math.sqrt(index.re ** 2 - 1);
  return (2 * index.im) / index.re + Math.exp(-2 * x * barrier) / x;
}

/** Gives Mie theory at a wavenumber k, for the sphere with these shells from the centre outward. */
export function sphereSamplers(channels: Channels): (shells: readonly Shell[], k: number) => Sampler {
  const { angles, degree } = channels;
  const cosines = Float64Array.from(angles, (angle) => Math.cos(radians(angle)));
  const projectionFor = gaussProjections(degree);

  return (shells, k) => {
    const [{ index }] = shells;
    const isUniform = shells.length === 1 && index !== 'pec';
    const coefficientsAt = isUniform
      ? uniformSpheres(index)
      : (x: number): MieCoefficients =>
          mieCoefficients(shells.map(({ share, index }) => ({ sizeParameter: share * x, index })));
    const unit = (2 * Math.PI) / k ** 2;
    const contrasts = shells.map(({ index }) => (index === 'pec' ? Infinity : abs(sub(index, ONE))));
    const leastLoss = Math.min(...shells.map(({ index }) => (index === 'pec' ? 0 : index.im)));
    return {
      k,
      saturation: saturationOf(Math.min(...contrasts)),
      sample(radius, values) {
        const series = coefficientsAt(k * radius);
        const { scattering, g, backward } = seriesSums(series);
        enterSections(values, unit * series.absorption, unit * scattering, g);
        enterSphereBackscatter(values, backward);
        if (angles.length > 0) enterSphereMatrices(values, channels, muellerAt(series, cosines));
        if (degree < 0) return;
        const projection = projectionFor(series.a.length / 2);
        projection.enter(values, channels, muellerAt(series, projection.cosines), 4);
      },
      cost(radius) {
        const terms = k * radius + 4 * Math.cbrt(k * radius) + 4;
        const projected = degree < 0 ? 0 : (terms + degree / 2) * (terms + 4 * degree);
        const series = (terms + 20) * (isUniform ? COSTS.uniform : COSTS.layer * shells.length);
        return series + COSTS.angle * ((terms + 4) * angles.length + projected);
      },
      widest: (radius) => (k * radius < 1 || k * radius * leastLoss > OPAQUE ? 1 : 0.3),
      finest: (radius) => Math.min(...shells.map(({ index }) => resonanceWidth(index, k * radius))),
      requireRange(min, max) {
        if (k * min < SMALLEST_SIZE)
          throw new InputError(`The distribution reaches down to ${brief(min)} µm. Give a larger min.`);
        const largest = degree < 0 ? LARGEST_SIZE : LARGEST_EXPANDED;
        if (k * max <= largest) return;
        throw new TooLargeError(
          `The distribution reaches ${brief(max)} µm, a size parameter of ${brief(k * max)}, and ` +
            `${degree < 0 ? 'Mie theory' : 'an expansion'} takes up to ${largest}. Give a max of at most ${brief(largest / k)} µm.`,
        );
      },
    };
  };
}

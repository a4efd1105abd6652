import { knownOptions, positive, show } from '../checks';
import { InputError, TooLargeError } from '../errors';
import { hasAxes, type IndexInput, indexOrGain } from '../materials/material';
import { scatteringAngles } from '../math/angles';
import { abs, abs2, type Complex, complex, conj, formatComplex, mul } from '../math/complex';
import { entries } from '../math/interleaved';
import { mieCoefficients, type RelativeLayer } from './coefficients';
import { amplitudesAt, seriesSums } from './series';
import type { MieLayer, MieOptions, MieResult } from './types';

const LAYER_OPTIONS = ['radius', 'sizeParameter', 'index'] as const;
export const SPHERE_OPTIONS = [...LAYER_OPTIONS, 'layers', 'wavelength', 'medium', 'allowGain'];
/** Below this the products behind g underflow. */
export const SMALLEST_SIZE = 1e-30;
export const LARGEST_SIZE = 2e6;
/** Keeps ε and 1/ε well inside the range of a double. */
const INDEX_RANGE = 1e12;

/** The size parameter 2π·medium·radius/wavelength, for a wavelength in vacuum. */
export function sizeParameter(radius: number, wavelength: number, medium = 1): number {
  return (
    (2 * Math.PI * positive('medium', medium) * positive('radius', radius)) /
    positive('wavelength', wavelength)
  );
}

function listLayers(options: MieOptions): readonly Partial<MieLayer>[] {
  const { layers } = options;
  if (layers === undefined) return [options];
  if (LAYER_OPTIONS.some((name) => options[name] !== undefined)) {
    throw new InputError('With layers, give the size and index in each layer and not beside the list.');
  }
  if (!Array.isArray(layers) || layers.length === 0) {
    throw new InputError(`layers must list { radius, index } from the centre outward, got ${show(layers)}.`);
  }
  for (const layer of layers) knownOptions('A layer', layer, LAYER_OPTIONS);
  return layers;
}

function layerSize(layer: Partial<MieLayer>, { wavelength, medium }: MieOptions): number {
  if ((layer.radius === undefined) === (layer.sizeParameter === undefined)) {
    throw new InputError('Give the size of the sphere once: as radius with wavelength, or as sizeParameter.');
  }
  const x =
    layer.radius === undefined
      ? positive('sizeParameter', layer.sizeParameter)
      : sizeParameter(layer.radius, positive('wavelength', wavelength), medium);
  const cure = 'Check that radius and wavelength are in the same unit.';
  if (x < SMALLEST_SIZE) throw new InputError(`The size parameter ${x} is below ${SMALLEST_SIZE}. ${cure}`);
  if (x > LARGEST_SIZE) throw new TooLargeError(`The size parameter ${x} is above ${LARGEST_SIZE}. ${cure}`);
  return x;
}

/** The checked index of one layer. */
export function layerIndex(
  input: IndexInput | undefined,
  options: MieOptions,
  warnings: Set<string>,
): Complex | 'pec' {
  if (input === 'pec') return input;
  if (input === undefined) throw new InputError("Give the sphere an index, such as '1.5+0.01i'.");
  if (typeof input === 'string' ? input.includes('/') : hasAxes(input)) {
    throw new InputError('Mie theory takes one isotropic index; for a birefringent sphere use dda.');
  }
  const index = indexOrGain(input, options, (message) => warnings.add(message));
  if (abs(index) <= INDEX_RANGE && abs(index) >= 1 / INDEX_RANGE) return index;
  throw new InputError(
    `index ${formatComplex(index)} is out of range: its modulus must lie between 1e-12 and 1e12. ` +
      `For a perfect conductor give 'pec'.`,
  );
}

/** A checked sphere. `radius` and `index` are those of the outer layer. */
export interface Sphere extends Pick<MieResult, 'medium' | 'wavelength' | 'radius' | 'index' | 'warnings'> {
  readonly layers: readonly RelativeLayer[];
}

export function readSphere(options: MieOptions): Sphere {
  const medium = positive('medium', options.medium ?? 1);
  const wavelength = positive('wavelength', options.wavelength ?? 2 * Math.PI * medium);
  const warnings = new Set<string>();
  const layers = listLayers(options);
  const sizes = layers.map((layer) => layerSize(layer, options));
  if (sizes.some((x, i) => i > 0 && x < sizes[i - 1])) {
    throw new InputError('List the layers from the centre outward, each with its outer radius.');
  }
  const indices = layers.map((layer) => layerIndex(layer.index, options, warnings));
  const outer = layers.length - 1;
  return {
    medium,
    wavelength,
    radius: layers[outer].radius ?? sizes[outer] * (wavelength / (2 * Math.PI * medium)),
    index: indices[outer],
    layers: indices.map((index, i) => ({
      sizeParameter: sizes[i],
      index: index === 'pec' ? index : complex(index.re / medium, index.im / medium),
    })),
    warnings: [...warnings],
  };
}

/**
 * Scattering of light by a uniform or coated sphere.
 *
 * @example
 * const { qExt, g } = mie({ radius: 0.5, wavelength: 0.55, index: '1.53+0.003i' });
 */
export function mie(options: MieOptions): MieResult {
  knownOptions('mie', options, [...SPHERE_OPTIONS, 'angles', 'coefficients']);
  const { medium, wavelength, radius, index, layers, warnings } = readSphere(options);
  const angles = scatteringAngles(options.angles ?? [], 180);
  const coefficients = mieCoefficients(layers);
  const x = layers[layers.length - 1].sizeParameter;
  const area = Math.PI * radius ** 2;
  const { scattering, g } = seriesSums(coefficients);
  const [qSca, qAbs] = [scattering, coefficients.absorption].map((sum) => (2 * sum) / x ** 2);
  const amplitudes = angles.map((angle) => amplitudesAt(coefficients, angle));
  const products = amplitudes.map(({ s1, s2 }) => mul(s2, conj(s1)));
  return {
    radius,
    wavelength,
    medium,
    index,
    sizeParameter: x,
    cExt: (qSca + qAbs) * area,
    cAbs: qAbs * area,
    cSca: qSca * area,
    qExt: qSca + qAbs,
    qAbs,
    qSca,
    qBack: (4 * abs2(amplitudesAt(coefficients, 180).s1)) / x ** 2,
    g,
    angles,
    s1: amplitudes.map(({ s1 }) => s1),
    s2: amplitudes.map(({ s2 }) => s2),
    s11: amplitudes.map(({ s1, s2 }) => (abs2(s2) + abs2(s1)) / 2),
    s12: amplitudes.map(({ s1, s2 }) => (abs2(s2) - abs2(s1)) / 2),
    s33: products.map(({ re }) => re),
    s34: products.map(({ im }) => im),
    ...(options.coefficients && { a: entries(coefficients.a), b: entries(coefficients.b) }),
    warnings,
  };
}

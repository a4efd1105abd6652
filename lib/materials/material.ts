import { show } from '../checks';
import { InputError } from '../errors';
import { type Complex, type ComplexInput, formatComplex, parseComplex, toComplex } from '../math/complex';
import { MATERIAL_NAMES, namedMaterial } from './named';

/** A refractive index that depends on the vacuum wavelength, in µm. */
export interface Material {
  readonly name: string;
  /** `warn` hears of anything doubtful, such as extrapolation. */
  indexAt(wavelength: number, warn?: (message: string) => void): Complex;
}

/** An isotropic material: a fixed index n + ik, a name such as `'gold'` or `'water:10C'`, or a `Material`. */
export type IndexInput = ComplexInput | Material;

/** An isotropic material, or a birefringent one as `{ x, y, z }` or `'mx/my/mz'`. */
export type MaterialInput =
  IndexInput | { readonly x: IndexInput; readonly y: IndexInput; readonly z: IndexInput };

export type AxisIndices = readonly [Complex, Complex, Complex];

export const isMaterial = (input: unknown): input is Material =>
  typeof input === 'object' && input !== null && 'indexAt' in input;

/** Whether it is `{ x, y, z }`. */
export const hasAxes = (input: MaterialInput): input is Exclude<MaterialInput, IndexInput> =>
  typeof input === 'object' && input !== null && 'x' in input;

/** The material that a name stands for. Anything else is returned as it is. */
export function withNameResolved(input: IndexInput): IndexInput {
  if (typeof input !== 'string' || !/^\s*[a-z]{2}|^\s*h2o/i.test(input) || parseComplex(input)) return input;
  const material = namedMaterial(input);
  if (material) return material;
  throw new InputError(
    `index must be a finite complex number such as '1.5+0.01i', or one of ${MATERIAL_NAMES.join(', ')}; ` +
      `got ${show(input)}. For a file, use readMaterial.`,
  );
}

/** The checked index of an isotropic material. */
export function resolveIndex(
  given: IndexInput,
  wavelength: number,
  warn?: (message: string) => void,
): Complex {
  const input = withNameResolved(given);
  const index = toComplex('index', isMaterial(input) ? input.indexAt(wavelength, warn) : input);
  if (index.im < 0) {
    throw new InputError(
      `index ${formatComplex(index)} has a negative imaginary part. ` +
        `Absorption is written n + ik here; negate k if your source uses n - ik.`,
    );
  }
  if (index.re < 0 || (index.re === 0 && index.im === 0)) {
    throw new InputError(`index ${formatComplex(index)} is not physical: give n >= 0, and n or k above 0.`);
  }
  return index;
}

/** `resolveIndex` for the theories that can do without a wavelength and may admit gain. */
export function indexOrGain(
  given: IndexInput,
  { wavelength, allowGain }: { readonly wavelength?: number; readonly allowGain?: boolean },
  warn: (message: string) => void,
): Complex {
  const input = withNameResolved(given);
  if (isMaterial(input) && wavelength === undefined) {
    throw new InputError(`The index of ${input.name} depends on the wavelength. Give wavelength, in µm.`);
  }
  if (allowGain && !isMaterial(input)) return toComplex('index', input);
  return resolveIndex(input, wavelength ?? NaN, warn);
}

/** The checked indices along x, y and z. */
export function resolveAxes(
  input: MaterialInput,
  wavelength: number,
  warn?: (message: string) => void,
): AxisIndices {
  const resolve = (axis: IndexInput): Complex => resolveIndex(axis, wavelength, warn);
  if (typeof input === 'string' && input.includes('/')) {
    const axes = input.split('/');
    if (axes.length !== 3) {
      throw new InputError(`A birefringent index needs three values, mx/my/mz; got '${input}'.`);
    }
    return [resolve(axes[0]), resolve(axes[1]), resolve(axes[2])];
  }
  if (hasAxes(input)) return [resolve(input.x), resolve(input.y), resolve(input.z)];
  const index = resolve(input);
  return [index, index, index];
}

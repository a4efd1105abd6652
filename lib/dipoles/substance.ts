import { InputError } from '../errors';
import { type IndexInput, indexOrGain } from '../materials/material';
import { type Complex, type ComplexInput, formatComplex, mul, toComplex } from '../math/complex';
import { HOST_OPTIONS, type HostOptions } from '../illumination/host';
import { readTensor, type TensorInput } from './tensors';

/** What a particle is made of. Give `permittivity` or `index`. */
export interface SubstanceOptions<Permittivity = ComplexInput> extends HostOptions {
  /** Relative to vacuum. */
  readonly permittivity?: Permittivity;
  /** The refractive index n + ik, or a material; tables take the wavelength in µm. */
  readonly index?: IndexInput;
  /** Reads a negative imaginary part of the permittivity or the index as amplification instead of refusing it. */
  readonly allowGain?: boolean;
}

export type Value = Complex | Complex[][];

export const SUBSTANCE_OPTIONS = [...HOST_OPTIONS, 'permittivity', 'index', 'allowGain'];

export const readValue = (name: string, input: ComplexInput | TensorInput): Value =>
  Array.isArray(input) ? readTensor(name, input, 3) : toComplex(name, input as ComplexInput);

export function refuseGain(name: string, values: readonly Complex[], allowGain = false): void {
  const gain = values.find(({ im }) => im < 0);
  if (!gain || allowGain) return;
  throw new InputError(
    `${name} ${formatComplex(gain)} has a negative imaginary part. Absorption is positive here: ` +
      `conjugate the value if your source uses the other sign, or set allowGain.`,
  );
}

export function permittivityOf(options: SubstanceOptions<ComplexInput | TensorInput>): Value {
  const { permittivity, index } = options;
  if (index !== undefined && permittivity === undefined) {
    const resolved = indexOrGain(index, options, (message) => process.emitWarning(message));
    return mul(resolved, resolved);
  }
  if (permittivity === undefined || index !== undefined)
    throw new InputError('Give either permittivity or index.');
  const value = readValue('permittivity', permittivity);
  refuseGain(
    'permittivity',
    Array.isArray(value) ? value.map((row, i) => row[i]) : [value],
    options.allowGain,
  );
  return value;
}

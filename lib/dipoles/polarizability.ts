import { isFloat64Array } from 'node:util/types';
import { knownOptions, positive, show } from '../checks';
import { InputError } from '../errors';
import { add, type Complex, complex, type ComplexInput, div, mul, ONE, sub, ZERO } from '../math/complex';
import type { CellGrid } from './cells';
import { HOST_OPTIONS, type HostOptions, mediumOf, wavenumberOf } from '../illumination/host';
import { permittivityOf, readValue, SUBSTANCE_OPTIONS, type SubstanceOptions, type Value } from './substance';
import type { TensorInput } from './tensors';

/** A complex number for a number given, and a 3×3 tensor for a tensor. */
export type ScalarOrTensor<Input> = Input extends TensorInput ? Complex[][] : Complex;

/** Options of `staticPolarizability`. Give one of `radius`, `edge` and `volume`. */
export interface StaticOptions<Permittivity> extends SubstanceOptions<Permittivity> {
  /** Of a sphere. */
  readonly radius?: number;
  /** Of a cube. */
  readonly edge?: number;
  /** Of any compact body. */
  readonly volume?: number;
}

const AXES = [0, 1, 2];

/** factor·value + shift·I */
function affine(value: Value, factor: Complex, shift = 0): Value {
  const map = (entry: Complex, diagonal: boolean): Complex =>
    add(mul(entry, factor), complex(diagonal ? shift : 0));
  return Array.isArray(value)
    ? value.map((row, r) => row.map((entry, c) => map(entry, r === c)))
    : map(value, true);
}

/** a·b⁻¹ of two numbers or two tensors; `pole` says what it means that b has no inverse. */
function quotient(a: Value, b: Value, pole: string): Value {
  const dotted = (term: (i: number) => Complex): Complex => AXES.map(term).reduce(add, ZERO);
  const divide = (numerator: Complex, denominator: Complex): Complex => {
    const value = div(numerator, denominator);
    if (Number.isFinite(value.re) && Number.isFinite(value.im)) return value;
    throw new InputError(`The polarizability is infinite: ${pole}.`);
  };
  if (!Array.isArray(a) || !Array.isArray(b)) return divide(a as Complex, b as Complex);
  const at = (r: number, c: number): Complex => b[r % 3][c % 3];
  const cofactor = (r: number, c: number): Complex =>
    sub(mul(at(r + 1, c + 1), at(r + 2, c + 2)), mul(at(r + 1, c + 2), at(r + 2, c + 1)));
  const determinant = dotted((c) => mul(b[0][c], cofactor(0, c)));
  return a.map((row) =>
    AXES.map((c) =>
      divide(
        dotted((i) => mul(row[i], cofactor(c, i))),
        determinant,
      ),
    ),
  );
}

/** Clausius–Mossotti, for the contrast ε − εh. */
function fromContrast(contrast: Value, host: number, volume: number): Value {
  const pole = 'the permittivity is −2 times that of the host. Give it some absorption';
  return quotient(affine(contrast, complex(3 * volume)), affine(contrast, ONE, 3 * host), pole);
}

function withRadiation(volume: Value, wavenumber: number): Value {
  const bare = affine(volume, complex(wavenumber ** 3 / (4 * Math.PI)));
  return quotient(bare, affine(bare, complex(0, -2 / 3), 1), 'gain makes up exactly for the radiation');
}

/** The static polarizability 3V(ε − εh)/(ε + 2εh) of a small body, which is a volume. */
export function staticPolarizability<Permittivity extends ComplexInput | TensorInput = ComplexInput>(
  options: StaticOptions<Permittivity>,
): ScalarOrTensor<Permittivity> {
  knownOptions('staticPolarizability', options, [...SUBSTANCE_OPTIONS, 'radius', 'edge', 'volume']);
  const sizes = (['radius', 'edge', 'volume'] as const).filter((name) => options[name] !== undefined);
  if (sizes.length !== 1) throw new InputError('Give exactly one of radius, edge and volume.');
  const size = positive(sizes[0], options[sizes[0]]);
  const volume = { radius: (4 / 3) * Math.PI * size ** 3, edge: size ** 3, volume: size }[sizes[0]];
  const host = mediumOf(options) ** 2;
  const contrast = affine(permittivityOf(options), ONE, -host);
  return fromContrast(contrast, host, positive('The volume', volume)) as ScalarOrTensor<Permittivity>;
}

function convert<Input extends ComplexInput | TensorInput>(
  caller: string,
  input: Input,
  host: HostOptions,
  conversion: (value: Value, wavenumber: number) => Value,
): ScalarOrTensor<Input> {
  knownOptions(caller, host, HOST_OPTIONS);
  return conversion(readValue('polarizability', input), wavenumberOf(host)) as ScalarOrTensor<Input>;
}

/** The dimensionless polarizability, radiation reaction included, of a static one. */
export function radiativePolarizability<Input extends ComplexInput | TensorInput>(
  volume: Input,
  host: HostOptions,
): ScalarOrTensor<Input> {
  return convert('radiativePolarizability', volume, host, withRadiation);
}

/** A polarizability that is a volume, times k³/4π, with no correction. */
export function dimensionlessPolarizability<Input extends ComplexInput | TensorInput>(
  volume: Input,
  host: HostOptions,
): ScalarOrTensor<Input> {
  return convert('dimensionlessPolarizability', volume, host, (value, k) =>
    affine(value, complex(k ** 3 / (4 * Math.PI))),
  );
}

/** The inverse of `dimensionlessPolarizability`. */
export function volumePolarizability<Input extends ComplexInput | TensorInput>(
  dimensionless: Input,
  host: HostOptions,
): ScalarOrTensor<Input> {
  return convert('volumePolarizability', dimensionless, host, (value, k) =>
    affine(value, complex((4 * Math.PI) / k ** 3)),
  );
}

/** The radiative polarizability of each cell, whose permittivity is the mean of body and host by volume. */
export function cellPolarizabilities<Permittivity extends ComplexInput | TensorInput = ComplexInput>(
  grid: CellGrid,
  options: SubstanceOptions<Permittivity>,
): ScalarOrTensor<Permittivity>[] {
  knownOptions('cellPolarizabilities', options, SUBSTANCE_OPTIONS);
  if (!isFloat64Array(grid?.fill) || !grid.fill.every((share) => share >= 0 && share <= 1)) {
    throw new InputError(
      `grid must be like a result of discretizeSphere, with fills from 0 to 1; got ${show(grid)}.`,
    );
  }
  const host = mediumOf(options) ** 2;
  const wavenumber = wavenumberOf(options);
  const contrast = affine(permittivityOf(options), ONE, -host);
  const volume = positive('grid.spacing', grid.spacing) ** 3;
  const cell = (share: number): Value =>
    withRadiation(fromContrast(affine(contrast, complex(share)), host, volume), wavenumber);
  return Array.from(grid.fill, cell) as ScalarOrTensor<Permittivity>[];
}

import { show } from '../checks';
import { InputError } from '../errors';
import type { Width } from '../kernels/dipoles';
import { type Complex, type ComplexInput, setEntry, toComplex } from '../math/complex';

/** A square matrix as a list of rows. */
export type TensorInput = readonly (readonly ComplexInput[])[];

/**
 * Dimensionless polarizabilities, told apart by their depth of nesting: one number, a number for each dipole,
 * one 3×3 tensor, or a tensor for each dipole. A list of three numbers is never a diagonal.
 */
export type PolarizabilityInput =
  ComplexInput | readonly ComplexInput[] | TensorInput | readonly TensorInput[];

/** Give `electric`, `magnetic`, both (in any mix of formats), or else `bianisotropic`. */
export interface PolarizabilityOptions {
  /** p = electric·E. Given alone, it halves the unknowns. */
  readonly electric?: PolarizabilityInput;
  /** m = magnetic·H. */
  readonly magnetic?: PolarizabilityInput;
  /** (p, m) = bianisotropic·(E, H): one 6×6 tensor, or one for each dipole. */
  readonly bianisotropic?: TensorInput | readonly TensorInput[];
}

/** A full tensor for each dipole, ordered [dipole][row][column]. */
export interface Tensors {
  readonly tensors: Float64Array;
  readonly width: Width;
}

const depth = (value: unknown): number => {
  let levels = 0;
  for (let inner = value; Array.isArray(inner) && levels < 4; inner = inner[0]) levels++;
  return levels;
};

export function readTensor(name: string, input: unknown, size: number): Complex[][] {
  const isRow = (row: unknown): row is unknown[] => Array.isArray(row) && row.length === size;
  if (!isRow(input) || !Array.from(input).every(isRow)) {
    throw new InputError(
      `${name} must be a ${size}×${size} tensor, as ${size} rows of ${size}; got ${show(input)}.`,
    );
  }
  return (input as TensorInput).map((row, r) =>
    Array.from(row, (value, c) => toComplex(`${name}[${r}][${c}]`, value)),
  );
}

/** Writes the blocks of `size` rows that begin at row and column `corner` of each dipole's tensor. */
function fillBlocks(name: string, input: unknown, size: number, corner: number, target: Tensors): void {
  const { tensors, width } = target;
  const count = tensors.length / (2 * width * width);
  const levels = depth(input);
  if (levels > 3 || ArrayBuffer.isView(input) || (size === 6 && levels < 2)) {
    const scalars = size === 3 ? 'a complex number, a plain list of them, ' : '';
    throw new InputError(
      `${name} must be ${scalars}a ${size}×${size} tensor or a list of tensors; got ${show(input)}.`,
    );
  }
  const list = levels % 2 === 1 ? (input as unknown[]) : undefined;
  if (list && list.length !== count) {
    const hint =
      levels === 1 && list.length === 3 ? ' Write a diagonal tensor out in full, as three rows.' : '';
    throw new InputError(`${name} lists ${list.length} polarizabilities for ${count} dipoles.${hint}`);
  }
  const read = (label: string, value: unknown): Complex | Complex[][] =>
    levels < 2 ? toComplex(label, value as ComplexInput) : readTensor(label, value, size);
  const shared = list ? undefined : read(name, input);
  for (let dipole = 0; dipole < count; dipole++) {
    const block = shared ?? read(`${name}[${dipole}]`, list?.[dipole]);
    for (let row = 0; row < size; row++) {
      const start = (dipole * width + corner + row) * width + corner;
      if (Array.isArray(block))
        block[row].forEach((value, column) => setEntry(tensors, start + column, value));
      else setEntry(tensors, start + row, block);
    }
  }
}

export function widthOf({ electric, magnetic, bianisotropic }: PolarizabilityOptions): Width {
  if ((electric !== undefined || magnetic !== undefined) === (bianisotropic !== undefined)) {
    throw new InputError(
      'Give the polarizabilities as electric, magnetic or both, or else as bianisotropic.',
    );
  }
  return magnetic === undefined && bianisotropic === undefined ? 3 : 6;
}

export function readTensors(options: PolarizabilityOptions, count: number): Tensors {
  const { electric, magnetic, bianisotropic } = options;
  const width = widthOf(options);
  const target = { tensors: new Float64Array(2 * count * width * width), width };
  if (electric !== undefined) fillBlocks('electric', electric, 3, 0, target);
  if (magnetic !== undefined) fillBlocks('magnetic', magnetic, 3, 3, target);
  if (bianisotropic !== undefined) fillBlocks('bianisotropic', bianisotropic, 6, 0, target);
  return target;
}

/** The moments that a field at the dipoles induces. */
export function induce({ tensors, width }: Tensors, field: Float64Array): Float64Array {
  const moments = new Float64Array(field.length);
  for (let row = 0, at = 0; row < field.length; row += 2) {
    const first = row - (row % (2 * width));
    for (let column = first; column < first + 2 * width; column += 2, at += 2) {
      moments[row] += tensors[at] * field[column] - tensors[at + 1] * field[column + 1];
      moments[row + 1] += tensors[at] * field[column + 1] + tensors[at + 1] * field[column];
    }
  }
  return moments;
}

import { InputError } from '../../errors';
import { type Complex, type ComplexInput, toComplex, ZERO } from '../../math/complex';
import { entries, tabulate } from '../../math/interleaved';
import { basisOrder } from '../basis';
import { ComplexMatrix } from '../matrix';
import { checkList } from '../point';
import { modeCount, modeOffset } from '../waves';
import type { CustomParticle } from './particle';
import type { Response, Setting } from './response';

type Rows = readonly (readonly ComplexInput[])[];

const checkEntry = (value: ComplexInput): Complex => toComplex('Each entry of a T-matrix', value);

/** A user's square matrix, cut or padded to the order wanted. */
function resized(rows: Rows, { medium, order }: Setting): Float64Array {
  if (rows.some((row) => row?.length !== rows.length)) throw new InputError('A T-matrix must be square.');
  const shift = modeOffset(medium.dimension, order, basisOrder(medium.dimension, rows.length));
  const count = modeCount(medium.dimension, order);
  const given = (mode: number): boolean => mode >= 0 && mode < rows.length;
  return tabulate(count * count, (i) => {
    const [row, column] = [Math.floor(i / count) + shift, (i % count) + shift];
    return given(row) && given(column) ? checkEntry(rows[row][column]) : ZERO;
  });
}

export function customResponse(particle: CustomParticle, setting: Setting): Response {
  const { medium, omega, order } = setting;
  const given = particle.tMatrix({ medium, omega, order });
  const list = checkList<unknown>(
    'The result of tMatrix',
    given instanceof ComplexMatrix ? given.toArray() : given,
  );
  const diagonal = !Array.isArray(list[0]);
  const t = diagonal
    ? tabulate(order + 1, (n) => (n < list.length ? checkEntry(list[n] as ComplexInput) : ZERO))
    : resized(list as Rows, setting);
  const { interior: describe } = particle;
  const interior: Response['interior'] =
    describe &&
    ((exciting, scattered) => {
      const field = describe({
        medium,
        omega,
        order,
        exciting: entries(exciting),
        scattered: entries(scattered),
      });
      return (offset) => toComplex('The interior field', field(offset));
    });
  return { order, t, diagonal, penetrable: describe !== undefined, interior };
}

// What near fields and forces take beyond the solve.

import type { DdaEstimate, DdaSeriesOptions } from '../../dda/types';
import { product } from '../../geometry/bounds';
import { checkedOrientations } from '../../tmatrix/orientations';
import type { NearFieldFlags } from './options';

const BYTES = {
  /** JavaScript's garbage, and the code that draws a picture. */
  fixed: 50e6,
  /** While a point is computed and written, and while it waits to be printed. */
  perPoint: 1100,
  perPrintedPoint: 800,
  /** The sums over the cells, and the solutions of the coarser lattices. */
  perCell: 400,
  /** For the box with six cells around it, whose field is found by one product. An array's sums have no parity. */
  perPlace: 150,
  perPlaceOfArray: 900,
};

export function nearFieldBytes(
  { field, fieldOut }: NearFieldFlags,
  { period, orientation, indices }: DdaSeriesOptions,
  { box, dipoles }: DdaEstimate,
): number {
  const turns = orientation === 'average' ? 1 : checkedOrientations(orientation).count;
  const printed = fieldOut ? 0 : turns * indices.length;
  const places = field ? product([box[0] + 12, box[1] + 12, box[2] + 12]) : 0;
  return (
    BYTES.fixed +
    (field?.count ?? 0) * (BYTES.perPoint + printed * BYTES.perPrintedPoint) +
    dipoles * BYTES.perCell +
    places * (period === undefined ? BYTES.perPlace : BYTES.perPlaceOfArray)
  );
}

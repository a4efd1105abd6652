import { existsSync, statSync } from 'node:fs';
import { startsWith } from '../../formats/text';
import { extent, significant } from '../../math/numbers';
import { type SweepPoint, sweepPoint } from '../../sweep/points';
import { reportOn } from '../../sweep/run';
import type { SweepTable } from '../../sweep/table';
import { errorColumns, formatCsv, type Row } from '../common/tables';

const ROWS_PER_CHUNK = 2000;
const NO_ERROR = { cExt: NaN, cAbs: NaN, cSca: NaN, g: NaN };
const CSV_START = 'wavelength,medium,index,radius,';

function span(values: Iterable<number>): [number, number] | undefined {
  const [least, most] = extent(values);
  return least <= most ? [least, most] : undefined;
}

function describe(values: Iterable<number>): string | undefined {
  const ends = span(values)?.map((value) => significant(value, 6));
  return ends && [...new Set(ends)].join(' to ');
}

const axis = (values: readonly number[]): string | undefined =>
  values.length === 1 ? describe(values) : span(values) && `${describe(values)} (${values.length} values)`;

const names = (texts: readonly string[]): string | undefined =>
  texts.length > 4 ? `${texts[0]} … ${texts.at(-1)} (${texts.length} values)` : texts.join(', ') || undefined;

export function summaryRow(table: SweepTable): Row {
  const { axes, columns } = table;
  return {
    points: table.status.length,
    ...reportOn(table).points,
    wavelengths: axis(axes.wavelengths),
    medium: describe(axes.media),
    indices: names(axes.indices),
    radii: axis(axes.radii),
    ...{ shapes: names(axes.shapes), bc: axis(axes.bc), ab: axis(axes.ab), beta: axis(axes.beta) },
    orientations: table.job.includes('"orientation":"average"') ? 'average' : axes.orientations,
    dipoles: describe(columns.dipoles),
    cExt: describe(columns.cExt),
    'error of cExt': describe(columns.cExtError),
    'error of cAbs': describe(columns.cAbsError),
    'worst residual': span(columns.residual)?.[1],
  };
}

function pointRows(point: SweepPoint, means: boolean, blank: SweepPoint['error']): Row[] {
  const { wavelength, medium, index, radius, shape, status, residual, dipoles, mie, message = '' } = point;
  const head = {
    wavelength,
    medium,
    index,
    radius,
    ...(typeof shape === 'string' ? { shape } : shape),
    status,
  };
  const sphere = {
    mieCExt: mie.cExt,
    mieCAbs: mie.cAbs,
    mieForward: mie.cas.forwardTheta,
    mieBackward: mie.cas.backward,
  };
  // Every chunk of the file must have the same columns.
  const errors = blank && errorColumns({ ...blank, ...point.error });
  const tail = { residual, dipoles, ...sphere, ...errors, message };
  const sections = ({
    cExt,
    cAbs,
    cAbsField,
    cSca,
    g,
  }: SweepPoint | SweepPoint['orientations'][number]): Row => ({
    ...{ cExt, cAbs, cAbsField, cSca, g },
  });
  if (means) return [{ ...head, ...sections(point), ...tail }];
  return point.orientations.map((own) => {
    const [eulerAlpha, eulerBeta, eulerGamma] = own.euler;
    return { ...head, eulerAlpha, eulerBeta, eulerGamma, ...sections(own), ...own.cas, ...tail };
  });
}

/** A row for each orientation of each point or, with `means`, for each point. It never holds the whole text. */
export function* csvChunks(table: SweepTable, means: boolean): Generator<string> {
  let rows: Row[] = [];
  let isFirst = true;
  const { cExtError, backscatterError } = table.columns;
  const blank = span(cExtError) && { ...NO_ERROR, ...(span(backscatterError) && { backscatter: NaN }) };
  for (let point = 0; point < table.status.length; point++) {
    for (const row of pointRows(sweepPoint(table, point), means, blank)) rows.push(row);
    if (rows.length < ROWS_PER_CHUNK && point < table.status.length - 1) continue;
    const text = formatCsv(rows);
    yield isFirst ? text : text.slice(text.indexOf('\n') + 1);
    [rows, isFirst] = [[], false];
  }
}

/** Whether a file holds something that an export must not replace. */
export function isOtherFile(path: string): boolean {
  return (
    existsSync(path) && statSync(path).isFile() && statSync(path).size > 0 && !startsWith(path, CSV_START)
  );
}

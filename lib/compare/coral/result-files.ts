import type { CrossSections, Efficiencies } from '../../dda/types';
import { exponential, fixed } from '../../formats/printf';
import type { Comparison } from '../compare';

/** A point, with its directions reduced to their means for CORAL's polarisations y and z. */
export interface CoralPoint extends Comparison {
  readonly y: CrossSections;
  readonly z: CrossSections;
}

/** CORAL's limit on |m|kd. */
export const MKD_LIMIT = 2;

/** Users' scripts may cut columns by position, so each file keeps CORAL's own gaps: these many spaces. */
const spaced = (gaps: readonly number[], fields: readonly string[]): string =>
  `${fields.map((field, i) => ' '.repeat(gaps[i]) + field).join('')}\n`;

const Q7_TITLES = ['Q_Ext', 'Q_Scatter', 'Q_Abs', 'C_Ext', 'C_Scatter', 'C_Abs', 'g=<cos(theta)>'];

function q7(radius: number, { cExt, cSca, cAbs, g }: CrossSections): number[] {
  const sections = [cExt, cSca, cAbs];
  return [...sections.map((section) => section / (Math.PI * radius ** 2)), ...sections, g];
}

/** The spaces before the first three titles and the last, and before the first two values. */
const TABLE_GAPS = {
  dda: { titles: [5, 5, 7], values: [3, 6] },
  mie: { titles: [4, 7, 6], values: [4, 6] },
  mmf: { titles: [3, 8, 5], values: [4, 6] },
  y: { titles: [5, 5, 7], values: [4, 5] },
  z: { titles: [5, 5, 7], values: [5, 5] },
};

function resultTable(
  points: readonly CoralPoint[],
  kind: keyof typeof TABLE_GAPS,
  pick: (point: CoralPoint) => CrossSections = (point) => point[kind],
): string {
  const { titles, values } = TABLE_GAPS[kind];
  const header = spaced(
    [titles[0], titles[1], 9, 10, 8, 13, 9, 9, titles[2]],
    ['Radius(um)', 'Wavelength(um)', ...Q7_TITLES],
  );
  const row = (point: CoralPoint): string => {
    const numbers = [point.radius, point.wavelength, ...q7(point.radius, pick(point))];
    const fields = numbers.map((value, i) => exponential(value, kind === 'z' && i === 2 ? 9 : 6));
    return spaced([...values, 6, 5, 4, 6, 4, 4, 4], fields);
  };
  return header + points.map(row).join('');
}

export const DIRECTIONS_HEADER = spaced(
  [6, 6, 7, 12, 15, 11, 11, 13, 10, 10, 6],
  ['Radius', 'Wavelength(um)', 'Theta', 'Phi', ...Q7_TITLES],
);

export function directionRow(
  { radius, wavelength }: Comparison,
  angles: readonly number[],
  wave: CrossSections,
): string {
  return spaced(
    [3, 6, 5, 6, 7, 5, 4, 6, 4, 4, 4],
    [
      ...[radius, wavelength].map((length) => fixed(length, 6, 10)),
      ...angles.map((angle) => fixed(angle, 6, 11)),
      ...q7(radius, wave).map((value) => fixed(value, 9, 13)),
    ],
  );
}

function qTable(points: readonly CoralPoint[], seconds: number): string {
  const row = ({ radius, wavelength, dda }: CoralPoint): string => {
    const numbers = [radius, wavelength, dda.qExt, dda.qAbs, dda.qSca, dda.g];
    const fields = numbers.map((value) => exponential(value, 4).toUpperCase());
    return spaced([4, 1, 1, 3, 5, 4, 2], [...fields, '']);
  };
  return [
    ` ${points[0].dda.dipoles} = NAT0 = number of dipoles\n\n`,
    spaced([6, 7, 9, 9, 9, 8], ['aeff', 'wave', 'Q_ext', 'Q_abs', 'Q_sca', 'g=<cos(theta)>']),
    ...points.map(row),
    `\n DDA section took ${fixed(seconds)} secs to complete.\n`,
  ].join('');
}

/** VIRGA's table: radii in cm, and wavelengths descending. */
function mieff(spectra: readonly CoralPoint[][], pick: (point: CoralPoint) => Efficiencies): string {
  const row = (point: CoralPoint): string => {
    const { qSca, qExt, g } = pick(point);
    return `${[point.wavelength, qSca, qExt, g * qSca].map((value) => exponential(value, 16)).join(' ')} \n`;
  };
  const blocks = spectra.map(
    (spectrum) => `${fixed(spectrum[0].radius / 1e4, 16)}\n${spectrum.toReversed().map(row).join('')}`,
  );
  return `${spectra[0].length}.0 ${spectra.length}.0\n${blocks.join('')}`;
}

function keyParameters({ mmf }: CoralPoint): string {
  return [
    ` number of monomers = ${mmf.monomers} `,
    ` monomer radius = ${fixed(mmf.monomerRadius)} um `,
    ` k_prefactor = ${fixed(mmf.prefactor)} `,
    ` d_f = ${fixed(mmf.fractalDimension)} `,
    ` radius of gyration = ${fixed(mmf.gyrationRadius)} um `,
    ` geometrical cross-section = ${fixed(mmf.geometricCrossSection)} um^2 (absolute value, not the normalised one)`,
    '\n',
  ].join('\n');
}

function criteria(spectrum: readonly CoralPoint[]): string {
  const lines = spectrum.map(({ wavelength, dda: { mkd } }) => {
    const verdict = mkd <= MKD_LIMIT ? 'FINE' : 'CRITERIA NOT MET';
    return `\n ${fixed(wavelength)} um       |m|kd = ${fixed(mkd)}      ${verdict}`;
  });
  // Once for each polarisation.
  return lines.join('').repeat(2);
}

/** The files that hold results, by name. `spectra` has the points of each radius, in ascending wavelength. */
export const RESULT_FILES: Record<string, (spectra: readonly CoralPoint[][], seconds: number) => string> = {
  'results.txt': (spectra) => resultTable(spectra.flat(), 'dda'),
  'DDA_results.txt': (spectra) => resultTable(spectra.flat(), 'dda'),
  'mie_results.txt': (spectra) => resultTable(spectra.flat(), 'mie'),
  'mmf_results.txt': (spectra) => resultTable(spectra.flat(), 'mmf'),
  'mft_results.txt': (spectra) => resultTable(spectra.flat(), 'mmf', ({ mmf }) => mmf.mft),
  'results_angle_averages_y.txt': (spectra) => resultTable(spectra.flat(), 'y'),
  'results_angle_averages_z.txt': (spectra) => resultTable(spectra.flat(), 'z'),
  'qtable.txt': (spectra, seconds) => qTable(spectra.flat(), seconds),
  'VIRGA/DDA.mieff': (spectra) => mieff(spectra, ({ dda }) => dda),
  'VIRGA/MMF.mieff': (spectra) => mieff(spectra, ({ mmf }) => mmf),
  'VIRGA/mie_sphere.mieff': (spectra) => mieff(spectra, ({ mie }) => mie),
  'MMF_key_parameters.txt': (spectra) => spectra.map(([point]) => keyParameters(point)).join(''),
  'LDR criteria.txt': (spectra) => spectra.map(criteria).join(''),
};

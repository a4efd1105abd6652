// The files of programs that take the phase function as a Legendre series.

import { InputError } from '../../errors';
import { brief } from '../../geometry/bounds';
import type { PopulationResult } from '../../populations/types';
import { comments, type ModelFile, row, text } from './model-file';

const DEFAULT_DEGREE = 128;
/** A last moment above this leaves much of the forward peak out. */
const CUT_SHORT = 1e-3;

/** DISORT's moments: 1, g and so on. */
function momentsOf({ expansion }: PopulationResult): number[] {
  if (expansion) return expansion.alpha1.map((value, l) => value / (2 * l + 1));
  throw new InputError(
    'This format needs the expansion of the phase matrix. Compute the results with expansion.',
  );
}

function truncationWarnings(result: PopulationResult): string[] {
  const moments = momentsOf(result);
  const last = moments[moments.length - 1];
  if (Math.abs(last) <= CUT_SHORT) return [];
  return [
    `At ${brief(result.wavelength)} µm the last moment, of degree ${moments.length - 1}, is still ${brief(last)}. ` +
      `Fluxes need only more moments than streams, but for radiances raise --expansion.`,
  ];
}

/** A layer of `aerosol_file explicit`. */
export const LIBRADTRAN: ModelFile = {
  defaults: { expansion: DEFAULT_DEGREE },
  check() {},
  compose(path, results) {
    const header = comments(
      '#',
      results,
      'wavelength [nm], extinction [1/km], albedo, moments of the phase function',
    );
    const rows = results.map((result) =>
      row([1000 * result.wavelength, result.bulk.extinction, result.bulk.albedo, ...momentsOf(result)]),
    );
    return { files: [[path, text([...header, ...rows])]], warnings: results.flatMap(truncationWarnings) };
  },
};

/** The scattering file of PolRadtran. */
export const RT3: ModelFile = {
  defaults: { expansion: DEFAULT_DEGREE, legendre: true },
  check({ wavelengths }) {
    if (wavelengths.length > 1)
      throw new InputError(
        `An rt3 file holds one wavelength, not ${wavelengths.length}. Write a file for each.`,
      );
  },
  compose(path, [result]) {
    const { bulk, legendre, wavelength } = result;
    if (!legendre)
      throw new InputError(
        'rt3 needs plain Legendre series. Compute the results with expansion and legendre.',
      );
    const { f11, f12, f22, f33, f34, f44 } = legendre;
    const columns = `At ${brief(wavelength)} micron: extinction and scattering [1/km], albedo, degree, Legendre series`;
    const rows = f11.map(
      (_, l) => `${String(l).padStart(5)} ${row([f11, f12, f33, f34, f22, f44].map((series) => series[l]))}`,
    );
    const scalars = [bulk.extinction, bulk.scattering, bulk.albedo].map((value) => row([value]));
    return {
      files: [[path, text([...comments('C', [result], columns), ...scalars, f11.length - 1, ...rows])]],
      warnings: truncationWarnings(result),
    };
  },
};

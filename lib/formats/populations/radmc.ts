// The dust opacity files of RADMC-3D 2.0.

import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../errors';
import { brief } from '../../geometry/bounds';
import { significant } from '../../math/numbers';
import { range } from '../../math/range';
import { radians } from '../../math/rotation';
import { percent } from '../../populations/results';
import type { PopulationResult } from '../../populations/types';
import { readText } from '../text';
import { comments, type Contents, type ModelFile, row, text } from './model-file';

const CM2_PER_M2 = 1e4;
const GRID_FILE = 'scattering_angular_grid.inp';
const COLUMNS = 'wavelength [micron], absorption and scattering [cm^2/g], g';
/** A matrix that needed more scaling than this was sampled too coarsely to trust. */
const COARSE = 0.01;

/** Even angles would miss the forward peak of large grains. */
const GRADED_ANGLES = [
  0,
  ...range(0.002, 10, 120, true).map((angle) => significant(angle, 6)),
  ...range(11, 180, 170, false),
];

function checkOpacities({ wavelengths, hasDensity }: Contents): void {
  if (!hasDensity)
    throw new InputError(
      "RADMC-3D's opacities are per gram. Give the density in g/cm³, such as --density 3.3.",
    );
  if (wavelengths.length < 2)
    throw new InputError('RADMC-3D needs at least two wavelengths. Give a list or a range.');
}

function opacities({ bulk }: PopulationResult): number[] {
  return [bulk.massAbsorption, bulk.massScattering].map((kappa) => CM2_PER_M2 * Math.max(0, kappa ?? NaN));
}

function nameWarnings(path: string, prefix: string): string[] {
  const name = basename(path);
  return name.startsWith(prefix) && name.endsWith('.inp')
    ? []
    : [`RADMC-3D finds this file only under a name like ${prefix}NAME.inp.`];
}

export const RADMC_KAPPA: ModelFile = {
  defaults: {},
  check: checkOpacities,
  compose(path, results) {
    const rows = results.map((result) => row([result.wavelength, ...opacities(result), result.g]));
    return {
      files: [[path, text([...comments('#', results, COLUMNS), 3, results.length, ...rows])]],
      warnings: nameWarnings(path, 'dustkappa_'),
    };
  },
};

/** The mean of the phase function and its g, by the rule with which RADMC-3D checks them. */
function readersIntegrals(angles: readonly number[], f11: readonly number[]): { mean: number; g: number } {
  const cosines = angles.map((angle) => Math.cos(radians(angle)));
  let [mean, moment] = [0, 0];
  for (let i = 1; i < angles.length; i++) {
    const part = ((cosines[i - 1] - cosines[i]) * (f11[i - 1] + f11[i])) / 4;
    mean += part;
    moment += (part * (cosines[i - 1] + cosines[i])) / 2;
  }
  return { mean, g: mean > 0 ? moment / mean : 0 };
}

/** The reader stops unless its own integrals of Z give κsca and g, so Z is scaled and g is the reader's. */
function scatteringBlock(result: PopulationResult): { head: string; rows: string[]; warnings: string[] } {
  const { wavelength, angles = [], phaseMatrix } = result;
  if (!phaseMatrix)
    throw new InputError('radmc-scatmat needs the phase matrix of particles in random orientation.');
  const { f11, f12, f22, f33, f34, f44 } = phaseMatrix;
  const [absorption, scattering] = opacities(result);
  const { mean, g } = readersIntegrals(angles, f11);
  const factor = mean > 0 ? scattering / (4 * Math.PI * mean) : 0;
  const isCoarse = Math.abs(mean - 1) > COARSE || Math.abs(g - result.g) > COARSE;
  const warning =
    `At ${brief(wavelength)} µm the angles are too coarse: RADMC-3D's integral of the phase function is off by ` +
    `${percent(Math.abs(mean - 1))}, and its g is ${brief(g)} for ${brief(result.g)}. The file is scaled to pass its ` +
    `check. Give finer angles near 0, or none for a graded grid.`;
  return {
    head: row([wavelength, absorption, scattering, g]),
    rows: angles.map((_, i) => row([f11, f12, f22, f33, f34, f44].map((element) => factor * element[i]))),
    warnings: isCoarse ? [warning] : [],
  };
}

export const RADMC_SCATMAT: ModelFile = {
  defaults: { angles: GRADED_ANGLES },
  check(contents) {
    checkOpacities(contents);
    const { angles = [] } = contents;
    const rises = angles.every((angle, i) => i === 0 || angle > angles[i - 1]);
    if (angles.length >= 5 && rises && angles[0] === 0 && angles.at(-1) === 180) return;
    throw new InputError(
      'RADMC-3D needs at least five angles that rise from exactly 0 to 180. The command chooses a graded grid if ' +
        'you leave --angles out.',
    );
  },
  compose(path, results) {
    const blocks = results.map(scatteringBlock);
    const angles = (results[0].angles ?? []).map((angle) => row([angle]));
    const header = comments('#', results, `${COLUMNS}; angles; Z11 Z12 Z22 Z33 Z34 Z44 [cm^2/g/sr]`);
    const body = [...blocks.map(({ head }) => head), ...angles, ...blocks.flatMap(({ rows }) => rows)];
    const [gridPath, grid] = [join(dirname(path), GRID_FILE), text([1, angles.length, ...angles])];
    const replaces = existsSync(gridPath) && readText(gridPath) !== grid;
    return {
      files: [
        [path, text([...header, 1, results.length, angles.length, ...body])],
        [gridPath, grid],
      ],
      warnings: [
        ...nameWarnings(path, 'dustkapscatmat_'),
        ...blocks.flatMap(({ warnings }) => warnings),
        ...(replaces ? [`${GRID_FILE} held other angles, and was replaced.`] : []),
      ],
    };
  },
};

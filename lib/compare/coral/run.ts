import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { FileError } from '../../errors';
import { requireWritablePath, writeFileAtomic } from '../../formats/atomic';
import { fixed } from '../../formats/printf';
import { systemCause } from '../../formats/text';
import { fixedParticle } from '../../geometry/lattice';
import { threadCount, type WorkOptions } from '../../kernels/work';
import { meanCrossSections } from '../../tmatrix/results';
import { type ComparisonOptions, comparisons } from '../compare';
import { geodesicDirections, geodesicOrientations, latitudeLongitude } from '../directions';
import { INPUT_NAMES, readCoralInputs } from './inputs';
import { type CoralPoint, directionRow, DIRECTIONS_HEADER, RESULT_FILES } from './result-files';
import { SETUP_FILES } from './setup-files';

interface CoralOptions
  extends WorkOptions, Pick<ComparisonOptions, 'fractalDimension' | 'prefactor' | 'maxIterations'> {
  readonly folder: string;
  readonly out: string;
  /** Stands in for `solvePoints`. */
  readonly solve?: Parameters<typeof comparisons>[1];
}

const DIRECTION_FILES = ['results_angles_y.txt', 'results_angles_z.txt'];
const TIMES_FILE = 'times.txt';

/** Finds out before the long computation whether its results can be written, and written safely. */
function prepareOutput(folder: string, out: string): void {
  const inputs = Object.values(INPUT_NAMES)
    .map((name) => join(folder, name))
    .filter((path) => existsSync(path));
  const names = [...Object.keys({ ...RESULT_FILES, ...SETUP_FILES }), ...DIRECTION_FILES, TIMES_FILE];
  for (const name of names) {
    const path = join(out, name);
    const input = existsSync(path) && inputs.find((other) => realpathSync(other) === realpathSync(path));
    if (input) throw new FileError(path, `is an output, but also the input ${input}. Choose another --out.`);
  }
  for (const path of [out, join(out, 'VIRGA')]) {
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      throw new FileError(path, `cannot hold the results: ${systemCause(error)}. Choose another --out.`);
    }
  }
  for (const name of names) requireWritablePath(join(out, name));
}

/** Reads a CORAL folder and writes CORAL's files. None is touched until every point is computed. */
export async function runCoral(options: CoralOptions): Promise<{ points: CoralPoint[]; warnings: string[] }> {
  const { folder, out, solve, ...rest } = options;
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  const times: string[] = [];
  const log = (event: string): unknown => times.push(` ${fixed(seconds(), 6, 12)}  ${event}\n`);

  const inputs = readCoralInputs(folder);
  const { radii, wavelengths, level, monomers, cutoff, polarizability, tolerance, solver, threads } =
    inputs.parameters;
  const stream = comparisons(
    {
      ...rest,
      ...{ radii, wavelengths, monomers, cutoff, polarizability, tolerance, solver },
      particle: fixedParticle(inputs.lattice, INPUT_NAMES.shape),
      index: inputs.material,
      orientation: geodesicOrientations(level),
      threads: options.threads ?? Math.min(threads, threadCount()),
    },
    solve,
  );
  prepareOutput(folder, out);
  log('Inputs read.');

  const angles = geodesicDirections(level).map(latitudeLongitude);
  const spectra = radii.map((): CoralPoint[] => []);
  // A large grid has millions of directions, which take far less memory as text than as results.
  const directionRows = DIRECTION_FILES.map(() => [Buffer.from(DIRECTIONS_HEADER)]);
  let done = 0;
  for await (const point of stream) {
    const { orientations = [], ...dda } = point.dda;
    const [y, z] = (['x', 'y'] as const).map((polarization, file) => {
      const waves = orientations.flatMap((orientation) => orientation[polarization] ?? []);
      directionRows[file].push(
        Buffer.from(waves.map((wave, i) => directionRow(point, angles[i], wave)).join('')),
      );
      return meanCrossSections(waves);
    });
    spectra[Math.floor(done++ / wavelengths.length)].push({ ...point, dda, y, z });
    log(
      `Radius ${fixed(point.radius)} um, wavelength ${fixed(point.wavelength)} um: ${dda.products} products.`,
    );
  }

  const solving = seconds();
  for (const [name, text] of Object.entries(RESULT_FILES))
    writeFileAtomic(join(out, name), text(spectra, solving));
  DIRECTION_FILES.forEach((name, file) => writeFileAtomic(join(out, name), directionRows[file]));
  for (const [name, text] of Object.entries(SETUP_FILES)) {
    const content = text(inputs);
    if (content !== undefined) writeFileAtomic(join(out, name), content);
  }
  log('Files written.');
  if (inputs.parameters.timed) writeFileAtomic(join(out, TIMES_FILE), times);
  return { points: spectra.flat(), warnings: inputs.warnings };
}

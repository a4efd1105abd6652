import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { show } from '../checks';
import { FileError, InputError } from '../errors';
import { isHdf5, readHdf5 } from '../formats/hdf5/read';
import { blaming, readText } from '../formats/text';
import { samplesOf } from '../plot/samples';
import { addExamples } from './common/options';
import { KIND_HELP, PICTURE_KINDS, type PictureKind, picturePath } from './common/pictures';
import { collect } from './common/values';
import { writePopulationPicture } from './populations/pictures';

interface Flags {
  readonly out: string;
  readonly kind?: PictureKind;
  readonly title?: string;
  readonly where?: string[];
  readonly x?: string;
  readonly y?: string;
  readonly xScale?: 'linear' | 'log';
  readonly yScale?: 'linear' | 'log';
}

const MOST_JSON_BYTES = 400e6;

function readJsonResults(path: string): object[] {
  const text = readText(path, MOST_JSON_BYTES);
  const cure =
    'Give the --json output of dda, mie, mmf, coral or tmatrix, or the HDF5 file of a sweep or a T-matrix.';
  let results: unknown;
  try {
    results = JSON.parse(text)?.results;
  } catch {
    throw new FileError(path, `this is not JSON, or it is cut short. ${cure}`);
  }
  if (!Array.isArray(results) || results.length === 0)
    throw new FileError(path, `it holds no "results". ${cure}`);
  blaming(path, () => samplesOf(results));
  return results;
}

async function readAverages(path: string): Promise<object[]> {
  const { readTMatrices } = await import('../formats/tmatrix/read.js');
  const averages = [];
  for (const matrix of await readTMatrices(path)) {
    const { wavelength, medium, order } = matrix;
    averages.push({ wavelength, medium, order, ...(await matrix.average()) });
  }
  return averages;
}

async function readResults(path: string): Promise<object[]> {
  if (!isHdf5(path)) return readJsonResults(path);
  if (await readHdf5(path, (file) => file.has('tmatrix'))) return readAverages(path);
  return (await import('./sweep/picture.js')).pointsToDraw(path);
}

function parseCondition(text: string): [string, string] {
  const match = /^\s*(\w+)\s*=(.+)$/s.exec(text);
  if (match) return [match[1], match[2].trim()];
  throw new InputError(`--where takes an axis and its value, such as radius=0.5; got ${show(text)}.`);
}

async function run(
  paths: string[],
  { out, kind, title, where = [], x, y, xScale, yScale }: Flags,
): Promise<void> {
  const isSweep = (x ?? y ?? xScale ?? yScale) !== undefined;
  if (isSweep && (kind ?? 'sweep') !== 'sweep')
    throw new InputError('--x, --y and their scales are for --kind sweep.');
  const axes = {
    x,
    y: y?.split(',').map((key) => key.trim()),
    logX: xScale && xScale === 'log',
    logY: yScale && yScale === 'log',
  };
  const options = { title, where: Object.fromEntries(where.map(parseCondition)), ...(isSweep && axes) };
  const namesDiffer = new Set(paths.map((path) => basename(path))).size === paths.length;
  const results: object[] = [];
  for (const path of paths) {
    for (const result of await readResults(path))
      results.push({ label: namesDiffer ? basename(path) : path, ...result });
  }
  await writePopulationPicture(out, results, isSweep ? 'sweep' : kind, options);
}

export function register(program: Command): void {
  const scale = (flag: string): Option =>
    new Option(`${flag} <scale>`, '(default: by the range of the values)').choices(['linear', 'log']);
  const command = program
    .command('plot')
    .description('Draw saved results as SVG')
    .argument(
      '<results...>',
      'the --json output of dda, mie, mmf, coral or tmatrix, or the HDF5 file of a sweep or a T-matrix',
    )
    .requiredOption('--out <file.svg>', 'the picture', picturePath)
    .addOption(
      new Option('--kind <kind>', `${KIND_HELP} (default: what suits the results)`).choices(PICTURE_KINDS),
    )
    .option(
      '--x <axis>',
      'wavelength, radius, index, bc, ab, beta, shape, sizeParameter, … (default: the longest)',
    )
    .option(
      '--y <quantities>',
      'a panel for each (default: qExt,qSca,qAbs,g, or bulk quantities for populations)',
    )
    .addOption(scale('--x-scale'))
    .addOption(scale('--y-scale'))
    .option('--where <axis=value>', 'draw only these results; repeatable', collect)
    .option('--title <text>', 'above the picture')
    .action(run);
  addExamples(
    command,
    'plot dda.json mmf.json --out spectrum.svg',
    'plot table.h5 --x radius --y cExt,cAbs --where wavelength=0.55 --out sizes.svg',
    'plot table.h5 --kind cas --where radius=0.3 --out amplitudes.svg',
  );
}

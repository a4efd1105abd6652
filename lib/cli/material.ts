import type { Command } from 'commander';
import { InputError } from '../errors';
import type { MaterialFile } from '../formats/materials/read';
import { parseIndexList } from '../formats/materials/spec';
import { type IndexInput, type MaterialInput, resolveIndex } from '../materials/material';
import { type Complex, mul } from '../math/complex';
import { INDEX_HELP, addExtrapolateOption } from './common/materials';
import { VALUES_HELP, addExamples } from './common/options';
import { type OutputFlags, addOutputOptions, printResults } from './common/output';
import type { Row } from './common/tables';
import { asValues } from './common/values';

interface Flags extends OutputFlags {
  readonly wavelength?: number[];
  readonly extrapolate?: boolean;
}

interface Entry extends Partial<Omit<MaterialFile, 'indexAt'>> {
  readonly wavelength?: number;
  readonly axis?: string;
  readonly index?: Complex;
  readonly permittivity?: Complex;
  readonly warnings: string[];
}

/** The isotropic parts of a material: itself, or its three axes. */
function partsOf(material: MaterialInput): { axis?: string; input: IndexInput }[] {
  if (typeof material !== 'object' || !('x' in material)) return [{ input: material }];
  return (['x', 'y', 'z'] as const).map((axis) => ({ axis, input: material[axis] }));
}

function entry(input: IndexInput, axis?: string, wavelength?: number): Entry {
  const { name, format, rows, range, unit, hasAbsorption, density } = input as Partial<MaterialFile>;
  const warnings: string[] = [];
  if (wavelength === undefined && format === undefined) {
    throw new InputError('Give --wavelength: only a file can be described without one.');
  }
  const index =
    wavelength === undefined
      ? undefined
      : resolveIndex(input, wavelength, (warning) => warnings.push(warning));
  const permittivity = index && mul(index, index);
  return {
    wavelength,
    axis,
    index,
    permittivity,
    name,
    format,
    rows,
    range,
    unit,
    hasAbsorption,
    density,
    warnings,
  };
}

function summary(found: Entry): Row {
  const range = found.range?.map((end) => Number(end.toPrecision(6))).join(' to ');
  return { ...found, range: range && `${range} µm`, warnings: undefined };
}

async function run(text: string, flags: Flags): Promise<void> {
  const parts = parseIndexList(text, flags).flatMap(partsOf);
  const entries = (flags.wavelength ?? [undefined]).flatMap((wavelength) =>
    parts.map(({ input, axis }) => entry(input, axis, wavelength)),
  );
  // A spectrum of one material would repeat the facts of its file on every line.
  const isSpectrum = entries.length > 1 && parts.length === 1;
  await printResults(flags, entries, {
    summary: isSpectrum
      ? ({ wavelength, index, permittivity }) => ({ wavelength, index, permittivity })
      : summary,
  });
}

export function register(program: Command): void {
  const command = program
    .command('index')
    .description('Describe a material file, and give its refractive index')
    .argument('<material>', INDEX_HELP)
    .option('--wavelength <µm>', `in vacuum; ${VALUES_HELP}`, asValues('--wavelength'))
    .action(run);
  addExamples(
    addOutputOptions(addExtrapolateOption(command)),
    'index Au-Johnson.yml --wavelength 0.55',
    'index silicate.lnk --wavelength 0.3:30:50:log --csv',
    'index bruggeman:ice.lnk,1@0.4 --wavelength 10',
  );
}

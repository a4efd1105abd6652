import type { Command } from 'commander';
import { InputError } from '../errors';
import { writeFileAtomic } from '../formats/atomic';
import type { MaterialFile } from '../formats/materials/read';
import { type ExtrapolationOptions, describeRange } from '../materials/dispersion';
import { hasAxes, type IndexInput, type MaterialInput, resolveIndex } from '../materials/material';
import { MATERIAL_NAMES, type NamedMaterial, namedMaterial } from '../materials/named';
import { type Complex, formatComplex, mul, ZERO } from '../math/complex';
import { INDEX_HELP, addExtrapolateOption, materialsFrom } from './common/materials';
import { VALUES_HELP, addExamples } from './common/options';
import { type OutputFlags, addOutputOptions, printResults } from './common/output';
import { picturePath } from './common/pictures';
import type { Row } from './common/tables';
import { asValues } from './common/values';

interface Flags extends OutputFlags, ExtrapolationOptions {
  readonly wavelength?: number[];
  readonly plot?: string;
}

interface Entry extends Partial<Omit<MaterialFile & NamedMaterial, 'indexAt'>> {
  readonly wavelength?: number;
  readonly axis?: string;
  readonly index?: Complex;
  readonly permittivity?: Complex;
  readonly warnings: string[];
}

/** The isotropic parts of a material: itself, or its three axes. */
function partsOf(material: MaterialInput): { axis?: string; input: IndexInput }[] {
  if (!hasAxes(material)) return [{ input: material }];
  return (['x', 'y', 'z'] as const).map((axis) => ({ axis, input: material[axis] }));
}

function entry(input: IndexInput, axis?: string, wavelength?: number): Entry {
  const { name, format, rows, range, ranges, unit, hasAbsorption, density, source, ...rest } =
    input as Partial<Entry>;
  const warnings = wavelength === undefined ? [...(rest.warnings ?? [])] : [];
  if (wavelength === undefined && range === undefined) {
    throw new InputError('Give --wavelength: only a file or a name can be described without one.');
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
    ranges,
    unit,
    hasAbsorption,
    density,
    source,
    warnings,
  };
}

function summary(found: Entry): Row {
  const ranges = found.ranges ?? (found.range && [found.range]);
  return { ...found, range: ranges?.map(describeRange).join(', '), ranges: undefined, warnings: undefined };
}

/** `entries` run over the wavelengths and, faster, over `count` materials and axes. */
async function draw(path: string, entries: readonly Entry[], count: number): Promise<void> {
  const { renderPanels } = await import('../plot/panels.js');
  const spectra = Array.from({ length: count }, (_, part) => entries.filter((_, i) => i % count === part));
  const panels = (['re', 'im'] as const).map((part) => ({
    x: { label: 'Wavelength (µm)' },
    y: { label: part === 're' ? 'Real part n' : 'Imaginary part k' },
    curves: spectra.map((spectrum) => {
      const [{ name, axis, index = ZERO }] = spectrum;
      return {
        name: name ?? formatComplex(index),
        style: axis,
        x: spectrum.map(({ wavelength = NaN }) => wavelength),
        y: spectrum.map(({ index }) => index?.[part] ?? NaN),
      };
    }),
  }));
  writeFileAtomic(path, await renderPanels(panels, 'Refractive index'));
}

async function run(text: string | undefined, flags: Flags): Promise<void> {
  if (flags.plot && !flags.wavelength) throw new InputError('--plot needs --wavelength, such as 0.4:0.8:41.');
  if (text === undefined && flags.wavelength)
    throw new InputError('Give a material, such as gold or a file.');
  const materials =
    text === undefined
      ? MATERIAL_NAMES.flatMap((name) => namedMaterial(name) ?? [])
      : materialsFrom(text, flags);
  const parts = materials.flatMap(partsOf);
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
  if (flags.plot) await draw(flags.plot, entries, parts.length);
}

export function register(program: Command): void {
  const command = program
    .command('index')
    .description('Describe a material and give its refractive index, or list those known by name')
    .argument('[material]', INDEX_HELP)
    .option('--wavelength <µm>', `in vacuum; ${VALUES_HELP}`, asValues('--wavelength'))
    .option('--plot <file.svg>', 'also draw n and k', picturePath)
    .action(run);
  addExamples(
    addOutputOptions(addExtrapolateOption(command)),
    'index',
    'index water:10C --wavelength 94GHz',
    'index Au-Johnson.yml --wavelength 0.55',
    'index silicate.lnk --wavelength 0.3:30:50:log --csv',
    'index bruggeman:ice.lnk,1@0.4 --wavelength 10',
  );
}

// The flags of populations. What acts on them is loaded only when one is given.

import { type Command, Option } from 'commander';
import type { PopulationFormat } from '../../formats/populations/write';
import { asNumber, collect, parseNumber } from '../common/values';

export interface PopulationFlags {
  readonly distribution?: string[];
  readonly density?: number[];
  readonly expansion?: number;
  readonly radar?: true | number;
  readonly sizeTolerance?: number;
  readonly out?: string;
  readonly format?: PopulationFormat;
}

export interface ShapePopulationFlags extends PopulationFlags {
  readonly mix?: string[];
  readonly canting?: number;
  readonly elevation?: number;
  readonly spheresAbove?: number;
}

const NAMES: readonly (keyof ShapePopulationFlags)[] = [
  ...(['distribution', 'density', 'expansion', 'radar', 'sizeTolerance', 'out', 'format'] as const),
  ...(['mix', 'canting', 'elevation', 'spheresAbove'] as const),
];

const FORMATS: readonly PopulationFormat[] = ['radmc-kappa', 'radmc-scatmat', 'libradtran', 'rt3'];

const HELP = `
A distribution is over the equal-volume radius r, and is one of:
  lognormal:rg,σg          median radius and geometric standard deviation, above 1
  volume-lognormal:rv,σg   the same with the median by volume
  power:p,min,max          dN/dr ∝ r^-p
  gamma:reff,veff          effective radius and variance
  modified-gamma:rc,α,γ    dN/dr ∝ r^α exp(-(α/γ)(r/rc)^γ)
  discrete:r@N,r@N,…       N per cm³ at each radius
  a file headed "r N", "r dN/dr", "r dN/dlnr" or "r dV/dlnr"
Formulas also take min=, max=, and number= (per cm³, default 1) or volume= (µm³/cm³).`;

/** Any flag of a population brings the population's keys. */
export const isPopulation = (flags: ShapePopulationFlags): boolean =>
  NAMES.some((name) => flags[name] !== undefined);

/** The flags that need nothing but cross sections. */
export function addDistributionOptions(command: Command, tolerance: string): Command {
  const densities = (text: string, earlier: readonly number[] = []): number[] => [
    ...earlier,
    parseNumber('--density', text),
  ];
  return command
    .addOption(
      new Option('--distribution <kind:…|file>', 'of sizes (see below); repeat it to add modes')
        .argParser(collect)
        .conflicts('radius'),
    )
    .option('--density <g/cm³>', 'for cross sections per mass; one for each material', densities)
    .option(
      '--size-tolerance <t>',
      `of the integral over sizes (default: ${tolerance})`,
      asNumber('--size-tolerance'),
    )
    .option('--out <file>', 'also write the input file of a radiative transfer program')
    .addOption(new Option('--format <name>', 'of --out').choices(FORMATS))
    .addHelpText('after', HELP);
}

export function addPopulationOptions(command: Command, tolerance = '1e-4'): Command {
  return addDistributionOptions(command, tolerance)
    .option('--expansion <L>', "the phase matrix's coefficients up to this degree", asNumber('--expansion'))
    .option('--radar [K2]', 'radar quantities; K2 is |Kw|² (default: 0.93)', asNumber('--radar'));
}

/** Adds options that a population cannot honour, so that they are refused beside its flags and not ignored. */
export function addApartFromPopulations(command: Command, add: () => void): void {
  const before = command.options.length;
  add();
  for (const option of command.options.slice(before)) option.conflicts([...NAMES]);
}

/** For the DDA, whose `--shape` may then give way to `--mix`. */
export function addShapePopulationOptions(command: Command): Command {
  const shape = command.options.find(({ long }) => long === '--shape')?.makeOptionMandatory(false);
  return addPopulationOptions(command, '1e-2')
    .addOption(
      new Option('--mix <shape@share>', 'in place of --shape; repeat it, with shares by number')
        .argParser(collect)
        .conflicts('shape'),
    )
    .addOption(
      new Option('--canting <degrees>', "the width of the lean of the particle's z axis from the vertical")
        .argParser(asNumber('--canting'))
        .conflicts(['average', 'orientation', 'orientations']),
    )
    .option('--elevation <degrees>', 'of the beam, with --canting (default: 0)', asNumber('--elevation'))
    .option(
      '--spheres-above <µm>',
      'take larger particles to be spheres',
      asNumber('--spheres-above', 'length'),
    )
    .hook('preAction', () => {
      const given = command.opts();
      if ((given.shape ?? given.mix) === undefined)
        command.error(`error: required option '${shape?.flags}' not specified`);
    });
}

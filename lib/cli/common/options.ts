import type { Command } from 'commander';
import { InputError } from '../../errors';
import { hostIndex, isMaterialName } from '../../materials/named';
import { extent, significant } from '../../math/numbers';
import { printWarnings } from './output';
import { asValues, parseNumber } from './values';

export interface LightFlags {
  readonly wavelength: number[];
  readonly medium?: number;
  readonly angles?: number[];
}

/** How the help describes an option read by `asValues`. */
export const VALUES_HELP = 'a value, a list a,b,c or a range from:to:count[:log]';

const MOST_HOST_SPREAD = 0.02;

/** A command has one host index, so a host that is given by name must be nearly the same at all its wavelengths. */
function settleMedium(command: Command): void {
  const { medium: name, wavelength = [] } = command.opts<{
    medium?: number | string;
    wavelength?: number[];
  }>();
  if (typeof name !== 'string' || wavelength.length === 0) return;
  const [least, most] = extent(wavelength.map((each) => hostIndex(name, each)));
  const varies = `The index of ${name} runs from ${significant(least, 5)} to ${significant(most, 5)} at these wavelengths`;
  const cure = 'A job file of "wavescatter sweep" follows it exactly.';
  if (most - least > MOST_HOST_SPREAD * least)
    throw new InputError(`${varies}, and --medium is one number. ${cure}`);
  const medium = (least + most) / 2;
  if (most > least) printWarnings([`${varies}; ${significant(medium, 5)} is used for all. ${cure}`]);
  command.setOptionValue('medium', medium);
}

/** `--wavelength` and `--medium`, which mean the same in every theory. */
export function addHostOptions(command: Command): Command {
  return command
    .requiredOption(
      '--wavelength <µm>',
      `in vacuum, also as 550nm, 94GHz or 2.1eV; ${VALUES_HELP}`,
      asValues('--wavelength'),
    )
    .option('--medium <n>', 'real index of the host, or a name such as water (default: 1)', (text) =>
      isMaterialName(text) ? text : parseNumber('--medium', text),
    )
    .hook('preAction', settleMedium);
}

/** The same with `--angles`. */
export function addLightOptions(command: Command): Command {
  return addHostOptions(command).option(
    '--angles <degrees>',
    'scattering angles, such as 0,90,180 or 0:180:181',
    asValues('--angles'),
  );
}

/** Appends command lines, each without the program's name, to the help. */
export function addExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExamples:\n${examples.map((line) => `  wavescatter ${line}`).join('\n')}`,
  );
}

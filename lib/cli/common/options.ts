import type { Command } from 'commander';
import { asNumber, asValues } from './values';

export interface LightFlags {
  readonly wavelength: number[];
  readonly medium?: number;
  readonly angles?: number[];
}

/** How the help describes an option read by `asValues`. */
export const VALUES_HELP = 'a value, a list a,b,c or a range from:to:count[:log]';

/** `--wavelength` and `--medium`, which mean the same in every theory. */
export function addHostOptions(command: Command): Command {
  return command
    .requiredOption('--wavelength <µm>', `in vacuum; ${VALUES_HELP}`, asValues('--wavelength'))
    .option('--medium <n>', 'real index of the host (default: 1)', asNumber('--medium'));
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

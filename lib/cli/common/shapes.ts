import type { Command } from 'commander';
import { SHAPE_USAGES } from '../../formats/shapes/spec';

/** Appends the forms that `parseParticle` takes to the help. */
export function addShapeHelp(command: Command): Command {
  return command.addHelpText(
    'after',
    '\nA shape is a file (DDSCAT, ADDA, a list of spheres, OBJ, STL, PLY, OFF) or one of the following.\n' +
      `Parameters may also be named, as in gre:bc=3,beta=0.2. Lengths are in µm, or have a unit, as in capsule:20nm,60nm.\nA core's --index comes before its coat's.\n${SHAPE_USAGES.map((usage) => `  ${usage}`).join('\n')}`,
  );
}

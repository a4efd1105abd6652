// The flags that `dda` and `mie` share.

import { extname } from 'node:path';
import { type Command, Option, type OptionValues } from 'commander';
import { FileError, InputError } from '../../errors';
import { requireWritablePath } from '../../formats/atomic';
import { refuseToReplace } from '../../formats/locate';
import type { OutputFlags } from '../common/output';
import { type Region, regionOf } from './places';
import { type Wave, WAVES } from './scene';

export interface NearFieldFlags extends OutputFlags {
  readonly field?: Region;
  readonly fieldOut?: readonly string[];
  readonly fieldPolarization?: Wave;
  readonly force?: boolean;
}

export const extensionOf = (path: string): string => extname(path).toLowerCase();

function pathsOf(path: string, earlier: readonly string[] = []): string[] {
  if (!['.csv', '.vtk', '.svg'].includes(extensionOf(path)))
    throw new FileError(path, 'a field is written as .csv, .vtk or .svg, so end its name in one of those.');
  requireWritablePath(path);
  return [...earlier, path];
}

function onlyRegion(text: string, earlier?: Region): Region {
  if (earlier)
    throw new InputError('Give --field once. A file of points, points:FILE, may hold any mixture.');
  return regionOf(text);
}

function refuseClashes(flags: NearFieldFlags & OptionValues): void {
  const { field, fieldOut, fieldPolarization } = flags;
  const inputs = [field?.file, flags.shape, flags.index, flags.medium, flags.substrate].flat().map(String);
  fieldOut?.forEach((path) => refuseToReplace(inputs, path));
  if (!field && (fieldOut ?? (fieldPolarization && !(flags.force && fieldPolarization === 'circular'))))
    throw new InputError('Say where the field is wanted with --field, such as --field xz.');
  if (field?.kind === 'points' && fieldOut?.some((path) => extensionOf(path) === '.svg'))
    throw new InputError(
      'Only a line or an evenly spaced plane can be drawn. Write these points as .csv or .vtk.',
    );
  if (field && !fieldOut && !flags.json && (flags.angles ?? flags.directions))
    throw new InputError('One table cannot hold both angles and a near field. Add --field-out or --json.');
}

export const addNearFieldOptions = (command: Command): Command =>
  command
    .option(
      '--field <where>',
      'the near field on xy, xz or yz[:at=,width=,height=,count=], on line:X,Y,Z/X,Y,Z[/count], ' +
        'on grid:Xs/Ys/Zs or at points:FILE',
      onlyRegion,
    )
    .option('--field-out <file>', 'write it as .csv or .vtk, or draw |E|² as .svg; repeatable', pathsOf)
    .addOption(new Option('--field-polarization <wave>', 'the light for it (default: x)').choices(WAVES))
    .option('--force', 'also give the force and the torque')
    .hook('preAction', () => refuseClashes(command.opts()));

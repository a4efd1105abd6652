import type { OptionValues } from 'commander';
import type { LatticeBeam, LatticeSource, Objective, OpenOptions } from '../../dda/open/types';
import { InputError } from '../../errors';
import type { Vector3 } from '../../math/vector';
import { parseNumber, parseValues } from '../common/values';
import type { DdaExtension } from '../dda/extension';
import { OPEN_RESULTS } from './layout';

const MOST_DIRECTIONS = 1e6;

function fail(flag: string, form: string, text: string): never {
  throw new InputError(`${flag} takes ${form}; got "${text}".`);
}

const lengthsOf = (flag: string, text: string): number[] =>
  text.split(',').map((part) => parseNumber(flag, part, 'length'));

function beamOf(text: string): LatticeBeam {
  const [, kind, list] =
    /^(gaussian|paraxial):([^,]+(?:(?:,[^,]+){3})?)$/.exec(text) ??
    fail('--beam', 'gaussian:w0[,X,Y,Z] or paraxial:w0[,X,Y,Z]', text);
  const [waist, x = 0, y = 0, z = 0] = lengthsOf('--beam', list);
  return { waist, focus: [x, y, z], paraxial: kind === 'paraxial' };
}

function sourceOf(text: string): LatticeSource {
  const [, list] = /^dipole:([^,]+,[^,]+,[^,]+)$/.exec(text) ?? fail('--source', 'dipole:X,Y,Z', text);
  const [x, y, z] = lengthsOf('--source', list);
  return { position: [x, y, z] };
}

function directionsOf(text: string): [number, number][] {
  const lists = text.split('/');
  if (lists.length !== 2) fail('--directions', 'θs/φs, such as 0:180:19/0,90', text);
  const [thetas, phis] = lists.map((list) => parseValues('--directions', list));
  if (thetas.length * phis.length > MOST_DIRECTIONS) fail('--directions', 'at most a million pairs', text);
  return thetas.flatMap((theta) => phis.map((phi): [number, number] => [theta, phi]));
}

function objectivesOf(text: string, earlier: readonly Objective[] = []): Objective[] {
  const [, aperture, side] =
    /^([^,]+)(?:,(up|down))?$/.exec(text) ?? fail('--collect', 'NA or NA,down', text);
  return [
    ...earlier,
    { numericalAperture: parseNumber('--collect', aperture), side: side === 'down' ? side : 'up' },
  ];
}

function cellOf(text: string): Vector3 {
  const sides = text.split(',').map((part) => parseNumber('--cell', part));
  return sides.length === 3 ? [sides[0], sides[1], sides[2]] : fail('--cell', 'three sides, X,Y,Z', text);
}

function optionsOf(flags: OptionValues): OpenOptions {
  const { beam, source, directions, collect, cell, moment } = flags as OpenOptions & { moment?: string };
  if (moment !== undefined && !source) throw new InputError('--moment is that of a --source. Give one too.');
  const options = {
    beam,
    source: source && { ...source, moment: moment?.split(',') },
    directions,
    collect,
    cell,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

export const OPEN_FLAGS: DdaExtension = {
  addOptions: (command) =>
    command
      .option(
        '--beam <kind:w0[,X,Y,Z]>',
        'a gaussian or paraxial beam, with its waist and focus in µm',
        beamOf,
      )
      .option('--source <dipole:X,Y,Z>', 'a point dipole as the only light; gives its decay rates', sourceOf)
      .option('--moment <PX,PY,PZ>', 'of the source (default: 0,0,1)')
      .option('--directions <θs/φs>', 'the far field at all pairs of these angles', directionsOf)
      .option('--collect <NA[,down]>', 'what an objective above or below collects; repeatable', objectivesOf)
      .option('--cell <X,Y,Z>', "the relative sides of a lattice file's cells, with igt", cellOf),
  job: (flags, job) => ({ ...job, ...optionsOf(flags) }),
  layout: (flags) =>
    ['substrate', 'beam', 'source', 'directions', 'collect'].some((name) => flags[name] !== undefined)
      ? OPEN_RESULTS
      : undefined,
};

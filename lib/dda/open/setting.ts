// Checks the options of a lone particle on a substrate, under other light or before detectors.

import { finite, knownOptions, oneOf, positive, show, within } from '../../checks';
import { InputError } from '../../errors';
import { brief } from '../../geometry/bounds';
import { checkIllumination, type Illumination } from '../../illumination/illumination';
import { readComplexVector, readVector } from '../../illumination/points';
import { scatteringAngles } from '../../math/angles';
import { abs, add, type Complex, ONE, scale } from '../../math/complex';
import { entries } from '../../math/interleaved';
import type { EulerAngles } from '../../math/rotation';
import type { Vector3 } from '../../math/vector';
import { checkedOrientations } from '../../tmatrix/orientations';
import { checkedLight, type Substrate } from '../periodic/light';
import type { Pair } from '../periodic/repeat';
import type { Problem } from '../problem';
import type { JobOptions } from '../scene';
import type { LatticeBeam, Objective } from './types';
import { ANY_ARRAY, indexTowards, type Stage } from './waves';

export interface Source {
  readonly position: Vector3;
  /** Of unit norm. */
  readonly moment: readonly Complex[];
}

export interface Cone {
  readonly sign: 1 | -1;
  readonly cosine: number;
}

export interface Setting extends Stage {
  readonly incidence: Pair;
  readonly beam?: Required<LatticeBeam>;
  readonly source?: Source;
  readonly illumination?: Illumination;
  readonly isCircular: boolean;
  readonly orientations: readonly EulerAngles[];
  readonly angles?: readonly number[];
  readonly directions?: readonly Pair[];
  readonly cones?: readonly Cone[];
  /** Of a cell, with a product of 1; absent for cubes. */
  readonly sides?: Vector3;
  readonly fields: boolean;
}

export const OPEN_OPTIONS = [
  ...['substrate', 'gap', 'incidence', 'beam', 'source', 'illumination', 'directions', 'collect', 'cell'],
] as (keyof JobOptions)[];

/** Whether the particle meets nothing but a plane wave. */
export const isPlain = ({ substrate, beam, source, illumination }: Setting): boolean =>
  !(substrate ?? beam ?? source ?? illumination);

function refuse(condition: unknown, message: string): void {
  if (condition) throw new InputError(message);
}

function checkedAngles(name: string, pair: Pair): Pair {
  refuse(
    !Array.isArray(pair) || pair.length !== 2,
    `${name} must be two angles in degrees, [theta, phi]; got ${show(pair)}.`,
  );
  return [within(`theta of ${name}`, pair[0], 0, 180), finite(`phi of ${name}`, pair[1])];
}

function listOf<T>(name: string, list?: readonly T[]): readonly T[] | undefined {
  refuse(list !== undefined && !Array.isArray(list), `${name} must be a list, got ${show(list)}.`);
  return list;
}

function checkedCone(objective: Objective, stage: Stage, medium: number): Cone {
  knownOptions('collect', objective, ['numericalAperture', 'side']);
  const sign = oneOf('side', objective.side ?? 'up', ['up', 'down']) === 'up' ? 1 : -1;
  const index = medium * indexTowards(stage, sign);
  refuse(index === 0, 'No light can be collected below an opaque substrate.');
  const sine = positive('numericalAperture', objective.numericalAperture) / index;
  refuse(
    sine > 1 + 1e-12,
    `A numerical aperture of ${objective.numericalAperture} is above the index on its side, ${brief(index)}.`,
  );
  return { sign, cosine: Math.sqrt(Math.max(0, 1 - sine * sine)) };
}

function checkedBeam(beam: LatticeBeam, substrate?: Substrate): Setting['beam'] {
  knownOptions('beam', beam, ['waist', 'focus', 'paraxial']);
  const { focus = [0, 0, 0], paraxial = false } = beam;
  refuse(
    paraxial && substrate,
    'A paraxial beam has no plane waves for a substrate to reflect. Use a gaussian one.',
  );
  return { waist: positive('waist', beam.waist), focus: readVector('focus', focus), paraxial };
}

function checkedSource({ source, illumination }: JobOptions): Source | undefined {
  const emitter = illumination?.emitter?.(1);
  if (emitter) {
    refuse(
      emitter.moments.subarray(6).some(Boolean),
      'A source beside a lattice must be an electric dipole.',
    );
    source = {
      position: readVector('position', emitter.positions),
      moment: entries(emitter.moments).slice(0, 3),
    };
  }
  if (source === undefined) return undefined;
  knownOptions('source', source, ['position', 'moment']);
  const { components, norm } = readComplexVector('moment', source.moment ?? [0, 0, 1], [3]);
  return {
    position: readVector('position', source.position),
    moment: components.map((p) => scale(p, 1 / norm)),
  };
}

function refuseClashes(options: JobOptions, problem: Problem, setting: Setting): void {
  const { substrate, source, illumination, incidence } = setting;
  refuse(options.ledger?.shard, 'One such solve cannot be split into shards. Share out its wavelengths.');
  refuse(setting.isCircular && setting.angles, "Matrices at angles need both polarisations; use 'linear'.");
  if (source ?? illumination) {
    const other = (['incidence', 'polarization', 'angles'] as const).find(
      (name) => options[name] !== undefined,
    );
    refuse(
      other,
      `A source or an illumination is one whole field, so it takes no ${other}. Patterns take directions.`,
    );
    refuse(
      problem.formulation.sharedBy !== 'all',
      `The polarizability ${problem.polarizability} needs the direction of a plane wave or beam. Choose another.`,
    );
  }
  if (!substrate) return;
  refuse(
    options.orientation !== undefined,
    'A particle on a substrate takes no orientation. Turn the shape itself, with place or as in turned:0,90,0,of=capsule:3, or tilt the light with incidence.',
  );
  refuse(incidence[0] === 90, 'Light at a theta of 90 runs along the substrate and never meets it. Tilt it.');
  refuse(
    indexTowards(setting, incidence[0] < 90 ? -1 : 1) === 0,
    'Light cannot come from inside an opaque substrate. Give a theta above 90.',
  );
  refuse(
    illumination && illumination.kind !== 'customField',
    'That illumination knows nothing of the substrate. Use incidence, beam or source, or a customField with the reflection.',
  );
  refuse(
    substrate.permittivity && abs(add(substrate.permittivity, ONE)) < 1e-9,
    'A substrate of permittivity −1 reflects without limit. Give it some absorption.',
  );
}

export function checkedSetting(options: JobOptions, problem: Problem, warnings: string[]): Setting {
  const { orientation, beam, illumination, gap } = options;
  if (orientation === 'average') {
    const given = OPEN_OPTIONS.find((name) => name !== 'cell' && options[name] !== undefined);
    throw new InputError(`An average is over plane waves in free space, so it takes no ${given}.`);
  }
  const lights = [beam, options.source, illumination].filter((each) => each !== undefined);
  refuse(lights.length > 1, 'Give only one of beam, source and illumination: each is the only light.');
  if (illumination !== undefined) checkIllumination('illumination', illumination);
  const { substrate } = checkedLight({ substrate: options.substrate, gap }, problem, ANY_ARRAY, warnings);
  const stage = { k: problem.k, substrate };
  const source = checkedSource(options);
  const setting: Setting = {
    ...{ ...stage, source, illumination: source ? undefined : illumination },
    incidence: checkedAngles('incidence', options.incidence ?? [substrate ? 180 : 0, 0]),
    beam: beam === undefined ? undefined : checkedBeam(beam, substrate),
    isCircular:
      oneOf('polarization', options.polarization ?? 'linear', ['linear', 'circular']) === 'circular',
    orientations: checkedOrientations(orientation).list(),
    angles: options.angles === undefined ? undefined : scatteringAngles(options.angles, 360),
    directions: listOf('directions', options.directions)?.map((pair) => checkedAngles('a direction', pair)),
    cones: listOf('collect', options.collect)?.map((each) => checkedCone(each, stage, problem.medium)),
    sides: problem.sides,
    fields: Boolean(options.fields),
  };
  refuseClashes(options, problem, setting);
  return setting;
}

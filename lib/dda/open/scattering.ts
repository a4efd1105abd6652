// Cross sections, patterns and amplitudes under a plane wave, a beam or a user's field.

import type { WorkOptions } from '../../kernels/work';
import { add, I, mul, neg, scale, sub } from '../../math/complex';
import { meanCrossSections, type CasAmplitudes, type CrossSections } from '../../tmatrix/results';
import { blend } from '../accuracy/tree';
import type { Pair } from '../periodic/repeat';
import {
  farFields,
  indexAlong,
  indexOfLight,
  intensityOf,
  matricesOf,
  powersOf,
  type Radiators,
  withMueller,
} from './far-field';
import { litFields } from './fields';
import { incidentFields } from './light';
import { isPlain, type Setting } from './setting';
import { type Experimenter, powerTaken } from './solve';
import type { OpenOrientation, OpenWave } from './types';
import { along, basisAt } from './waves';

const planeOf = ({ angles = [], incidence }: Setting): Pair[] => angles.map((angle) => [angle, incidence[1]]);

/** Of the figures that every wave has, with the worst residual. */
export function meanOf(all: readonly OpenWave[]): OpenWave {
  const keys = ['cExt', 'cAbs', 'cSca', 'cAbsField', 'cScaUp', 'cScaDown', 'cCollected', 'pattern'] as const;
  const figures = all.map((wave) =>
    Object.fromEntries(keys.flatMap((key) => (key in wave ? [[key, wave[key]]] : []))),
  );
  return {
    ...(blend(
      figures,
      all.map(() => 1 / all.length),
    ) as unknown as OpenWave),
    ...(all[0].g !== undefined && { g: meanCrossSections(all as readonly CrossSections[]).g }),
    residual: all.reduce((most, wave) => Math.max(most, wave.residual), 0),
  };
}

async function casOf(radiators: Radiators, work: WorkOptions): Promise<CasAmplitudes> {
  const [theta, phi] = radiators.setting.incidence;
  const [, p, s] = basisAt([theta, phi]);
  const [x, y] = await farFields(
    radiators,
    [
      [theta, phi],
      [180 - theta, phi + 180],
    ],
    work,
  );
  const [forward, backward] = y
    ? x.map((field, at) => field.map((part, axis) => scale(add(part, mul(I, y[at][axis])), Math.SQRT1_2)))
    : x;
  return {
    forwardTheta: scale(along(forward, p), Math.SQRT2),
    forwardPhi: scale(neg(mul(I, along(forward, s))), Math.SQRT2),
    backward: scale(sub(along(backward, p), mul(I, along(backward, s))), Math.SQRT1_2),
  };
}

export const scatteringOf: Experimenter<OpenOrientation> = async (setting, place, euler, work) => {
  const incident = await incidentFields(setting, place, work);
  const { substrate, directions, angles } = setting;
  const index = indexOfLight(setting);
  return {
    incident,
    async observe(solved) {
      const { target, solutions } = solved;
      const radiators = { setting, place, moments: solutions.map(({ moments }) => moments) };
      const powers = await powersOf(radiators, work);
      const far = await farFields(radiators, directions ?? [], work);
      const waves = solutions.map((solution, at): OpenWave => {
        const { up, down, forward, collected } = powers[at];
        const { cAbs, cAbsField, residual } = solution;
        return {
          cExt: powerTaken(setting, target, incident[at], solution, cAbs + up + down) / index,
          ...{ cAbs: cAbs / index, cSca: (up + down) / index, cAbsField: cAbsField / index, residual },
          ...(substrate ? { cScaUp: up / index, cScaDown: down / index } : { g: forward / (up + down || 1) }),
          ...(collected && { cCollected: collected.map((power) => power / index) }),
          ...(directions && {
            pattern: directions.map(
              (each, i) => (indexAlong(setting, each) * intensityOf(far[at][i])) / index,
            ),
          }),
          ...(setting.fields && {
            fields: litFields(setting, place, solved, at),
          }),
        };
      });
      const [x, y] = waves;
      return {
        euler,
        ...(isPlain(setting) && { cas: await casOf(radiators, work) }),
        ...(y ? { ...meanOf(waves), x, y } : x),
        ...(angles &&
          matricesOf(setting, planeOf(setting), await farFields(radiators, planeOf(setting), work))),
        ...(y && directions && { directions: matricesOf(setting, directions, far) }),
      };
    },
  };
};

/** Derives the Mueller matrices again from extrapolated amplitudes, and keeps patterns from going below zero. */
export function madeConsistent(
  setting: Setting,
  own: OpenOrientation,
  solved: OpenOrientation,
): OpenOrientation {
  const positive = (wave: OpenWave, last: OpenWave = wave): OpenWave => ({
    ...wave,
    ...(wave.pattern && {
      pattern: wave.pattern.map((value, at) => (value > 0 ? value : (last.pattern?.[at] ?? 0))),
    }),
  });
  const [x, y] = (['x', 'y'] as const).map((key) => own[key] && positive(own[key], solved[key]));
  return {
    ...own,
    ...(x && y ? { ...meanOf([x, y]), x, y } : positive(own, solved)),
    ...(own.amplitude && withMueller(setting, planeOf(setting), own.amplitude)),
    ...(own.directions?.amplitude && {
      directions: withMueller(setting, setting.directions ?? [], own.directions.amplitude),
    }),
  };
}

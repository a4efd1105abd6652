// The decay rates of a source.

import { conj } from '../../math/complex';
import { farFields, indexAlong, intensityOf, powersOf } from './far-field';
import { litFields } from './fields';
import { type Experimenter, powerTaken } from './solve';
import type { Source } from './setting';
import { bareRate, clearanceOf, sourceField } from './source';
import type { SourceResult } from './types';

/** In cells. Nearer than this, one lattice overstates the rates beside a metal by over a tenth. */
const WARNED_CLEARANCE = 8;

export type Decay = SourceResult['orientations'][number];

export const decayOf =
  (given: Source, isEstimated: boolean): Experimenter<Decay> =>
  async (setting, place, euler, work) => {
    const source = {
      position: place.toParticle(given.position),
      moment: place.fieldToParticle(given.moment),
    };
    const clearance = clearanceOf(place, source);
    const field = await sourceField(place, source, work);
    // By reciprocity, the conjugate moment's field at the cells weighs what they send back to the source.
    const isReal = source.moment.every(({ im }) => im === 0);
    const reverse = isReal
      ? field
      : await sourceField(place, { ...source, moment: source.moment.map(conj) }, work);
    const probe = reverse.map((value, at) => (at % 2 ? -value : value));
    const bare = await bareRate(place, source, work);
    const alone = ((8 * Math.PI) / 3) * setting.k ** 4;
    const near = `The source is only ${clearance.toPrecision(2)} cells from the particle, so its rates may be far off. Ask for an accuracy.`;
    return {
      incident: [field],
      warnings: !isEstimated && clearance < WARNED_CLEARANCE ? [near] : [],
      async observe(solved) {
        const {
          target,
          solutions: [solution],
        } = solved;
        const { directions } = setting;
        const radiators = { setting, place, moments: [solution.moments], source };
        const [{ up, down, collected }] = await powersOf(radiators, work);
        const [far] = await farFields(radiators, directions ?? [], work);
        const spent = up + down + solution.cAbs;
        const total = powerTaken(setting, target, probe, solution, spent, bare * alone);
        const ldos = {
          ...{ total: total / alone, radiative: (up + down) / alone },
          nonRadiative: (total - spent + solution.cAbs) / alone,
          ...{ absorbed: solution.cAbs / alone, up: up / alone, down: down / alone, bare },
          ...(collected && { collected: collected.map((power) => power / alone) }),
          ...(directions && {
            pattern: directions.map((each, at) => (indexAlong(setting, each) * intensityOf(far[at])) / alone),
          }),
        };
        // The source is given the unit moment of `pointSource`.
        return {
          euler,
          ldos,
          ...(setting.fields && { fields: litFields(setting, place, solved, 0, setting.k ** -3) }),
        };
      },
    };
  };

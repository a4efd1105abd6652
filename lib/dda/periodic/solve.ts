// Solves p and s on one lattice.

import { periodicCost } from '../../kernels/periodic';
import { portion, type WorkOptions } from '../../kernels/work';
import type { AxisIndices } from '../../materials/material';
import type { Sample } from '../accuracy/task';
import type { Demand } from '../planning/plan';
import { type Problem, spacingOf } from '../problem';
import { factsOf } from '../results/evidence';
import { internalFields } from '../results/fields';
import { batchesOf, type Target, withTarget } from '../solving/target';
import { solveFields, type WaveSolution } from '../solving/waves';
import { arrayDiffraction, chainDiffraction } from './diffraction';
import type { Figures } from './figures';
import { backgroundWaves, nominalWaves } from './light';
import { isChain } from './repeat';
import { Sites } from './sites';
import { amongImages, type Arrangement, nativeArray } from './surroundings';

/** The far field is summed from the moments, so they are always kept. */
export const DEMAND: Demand = {
  wants: 'waves',
  directions: 1,
  wavesPerDirection: 2,
  angles: 0,
  fields: true,
};

export interface Setting extends Arrangement {
  readonly fields: boolean;
}

/** The field of p or s at the sites when the particles are away. The solver takes it over `strength`. */
interface Exciting {
  readonly wave: number;
  readonly values: Float64Array;
  readonly strength: number;
}

function excitingField({ light }: Setting, sites: Sites, wave: number): Exciting {
  const values = sites.sample(backgroundWaves(light, wave, sites.depth + (light.substrate?.gap ?? 0)));
  const square = values.reduce((sum, value) => sum + value * value, 0) / sites.lattice.count;
  return { wave, values, strength: Math.sqrt(square) || 1 };
}

function waveFigures(
  setting: Setting,
  target: Target,
  materials: readonly AxisIndices[],
  { wave, values, strength }: Exciting,
  solution: WaveSolution,
): Figures[number] {
  const { light, repeat } = setting;
  const sites = new Sites(target.lattice, target.spacing);
  const moments = solution.moments.map((value) => value * strength * target.spacing ** 3);
  let work = 0;
  for (let at = 0; at < moments.length; at += 2)
    work += values[at] * moments[at + 1] - values[at + 1] * moments[at];
  const diffraction = isChain(repeat) ? chainDiffraction : arrayDiffraction;
  const { orders, cSca, forward } = diffraction({ light, repeat, sites, wave, moments });
  const inCells = (): Float64Array => solution.moments.map((value) => value * strength);
  return {
    cExt: (4 * Math.PI * light.k * work) / light.index,
    cAbs: (solution.cAbs * strength ** 2) / light.index,
    cAbsField: (solution.cAbsField * strength ** 2) / light.index,
    ...{ cSca, g: cSca > 0 ? forward / cSca : 0, residual: solution.residual, orders },
    ...(setting.fields && {
      fields: internalFields(target, materials, nominalWaves(light)[wave], inCells()),
    }),
  };
}

async function solveTarget(setting: Setting, target: Target, work: WorkOptions): Promise<Sample<Figures>[]> {
  const { lattice, spacing, plan, problem } = target;
  const exciting = [0, 1].map((wave) => excitingField(setting, new Sites(lattice, spacing), wave));
  const samples = new Float64Array(12 * lattice.count);
  for (const { wave, values, strength } of exciting)
    samples.set(
      values.map((value) => value / strength),
      wave * values.length,
    );
  const groups = nominalWaves(setting.light).slice(0, problem.formulation.sharedBy === 'none' ? 2 : 1);
  const request = { light: { samples }, groups, outgoing: false, moments: true };
  const { isUnpadded } = periodicCost(lattice.box, nativeArray(setting, spacing));
  const solved: Sample<Figures>[] = [];
  const batches = batchesOf(target);
  for (const [at, batch] of batches.entries()) {
    const share = portion(work, at / batches.length, (at + 1) / batches.length);
    for (const [i, solutions] of (await solveFields(target, plan, batch, request, share)).entries()) {
      const figures = exciting.map((each) =>
        waveFigures(setting, target, batch.compositions[i], each, solutions[each.wave]),
      );
      if (isUnpadded) batch.tallies[i].shortcuts.add('unpadded-fft');
      const residual = Math.max(...figures.map((each) => each.residual));
      solved.push({ figures, facts: factsOf(target, residual, batch.tallies[i]) });
    }
  }
  return solved;
}

/** The problem with the surroundings of the lattice that it has in hand. */
export const surrounded = (setting: Setting, problem: Problem): Problem =>
  amongImages(problem, setting, spacingOf(problem, problem.drawing.size()));

export const solveLattice = (
  setting: Setting,
  problem: Problem,
  work: WorkOptions,
): Promise<Sample<Figures>[]> =>
  withTarget(surrounded(setting, problem), DEMAND, work, (target) => solveTarget(setting, target, work));

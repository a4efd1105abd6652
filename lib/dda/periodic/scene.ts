// A particle that is repeated along one or two directions, under a plane wave.

import { InputError } from '../../errors';
import type { AxisIndices } from '../../materials/material';
import type { Refined } from '../accuracy/refine';
import { blend } from '../accuracy/tree';
import { OPEN } from '../open/scene';
import { workOf } from '../planning/effort';
import { checkedProblem, type Problem } from '../problem';
import { equivalentSphere } from '../results/equivalent-sphere';
import type { Job, JobOptions, Scene } from '../scene';
import { meanOfWaves } from '../solving/fixed';
import type { Composition, DdaResult } from '../types';
import { extrapolated, type Figures, measureName, measuresOf, totalsOf } from './figures';
import { fitToPeriod } from './ladder';
import { checkedLight, type LightOptions } from './light';
import { turnedParticle } from './particle';
import { checkedRepeat, isChain } from './repeat';
import { DEMAND, type Setting, solveLattice, surrounded } from './solve';
import { requireFewOrders, woodWarnings } from './surroundings';
import type { PeriodicResult, PeriodicTotals } from './types';

const OWN_OPTIONS = ['period', 'rowShift', 'spacing'] as const;
const LIGHT_OPTIONS = ['incidence', 'substrate', 'gap'];

function refuseOthers(options: JobOptions): void {
  if (options.period === undefined) {
    const stray = OWN_OPTIONS.find((name) => options[name] !== undefined);
    throw new InputError(`${stray} belongs to a periodic target. Give a period too.`);
  }
  const foreign = Object.entries(options).find(
    ([name, value]) =>
      value !== undefined && (name === 'angles' || OPEN.options.includes(name)) && !LIGHT_OPTIONS.includes(name),
  );
  if (foreign) {
    throw new InputError(
      `A periodic target takes no ${foreign[0]}: it is lit by a plane wave, and sends light only into its orders.`,
    );
  }
  if ((options.polarization ?? 'linear') !== 'linear')
    throw new InputError('A periodic target is solved for p and s, so it takes no circular polarization.');
  if (options.ledger?.shard)
    throw new InputError('One solve of a periodic target cannot be split into shards. Share out its wavelengths.');
}

function periodicResult(setting: Setting, { figures, evidence }: Refined<Figures>): PeriodicResult {
  const { repeat, light } = setting;
  const totals = figures.map((wave) => totalsOf(setting, wave));
  const [p, s] = figures.map(({ orders, fields }, wave) => ({
    ...{ ...totals[wave], orders },
    ...(fields && { fields }),
  }));
  const errors = evidence.error as Readonly<Record<string, number>> | undefined;
  const errorOf = (total: keyof PeriodicTotals, wave: number): number =>
    (errors?.[measureName(wave, total)] ?? 0) * (isChain(repeat) ? (totals[wave][total] ?? 0) : 1);
  const names = Object.keys(totals[0]) as (keyof PeriodicTotals)[];
  return {
    period: isChain(repeat) ? [repeat.alongX] : [repeat.alongX, repeat.alongY],
    ...{ rowShift: repeat.shift, incidence: light.incidence, ...blend(totals, [0.5, 0.5]), p, s },
    ...(errors && {
      error: Object.fromEntries(names.map((total) => [total, Math.max(errorOf(total, 0), errorOf(total, 1))])),
    }),
  };
}

function resultOf(setting: Setting, problem: Problem, refined: Refined<Figures>): DdaResult {
  const { figures, evidence, facts } = refined;
  const { cExt, cAbs, cSca, g, cAbsField } = meanOfWaves(figures);
  const [qExt, qAbs, qSca] = [cExt, cAbs, cSca].map((section) => section / (Math.PI * evidence.radius ** 2));
  const { error } = evidence;
  return {
    ...{ ...evidence, cExt, cAbs, cSca, qExt, qAbs, qSca, g, cAbsField },
    ...(error && { error: { cExt: error.cExt, cAbs: error.cAbs, cSca: error.cSca, g: error.g } }),
    mie: equivalentSphere(problem, facts.shares, evidence.index),
    periodic: periodicResult(setting, refined),
    ...(setting.fields && { lattice: facts.lattice }),
  };
}

function periodicJob(options: JobOptions & LightOptions, indices: readonly Composition[]): Job<Figures> {
  refuseOthers(options);
  const given = checkedRepeat(options);
  const { particle, radius, turnIndices } = turnedParticle(options);
  const lone = checkedProblem({ ...options, particle, radius }, indices);
  const light = checkedLight(options, lone, given);
  const { problem: fitted, repeat, distant } = fitToPeriod(lone, given, light.substrate !== undefined);
  const setting = { repeat, light, distant, fields: Boolean(options.fields) };
  requireFewOrders(setting);
  const warnings = [...light.warnings, ...woodWarnings(setting)];
  const asGiven = new Map<readonly AxisIndices[], readonly AxisIndices[]>(
    lone.compositions.map((materials) => [materials.map(turnIndices), materials]),
  );
  const problem = surrounded(setting, {
    ...fitted,
    compositions: [...asGiven.keys()],
    warnings: fitted.warnings.map((own) => [...own, ...warnings]),
  });
  return {
    problem,
    demand: DEMAND,
    solve: (onLattice, work) => solveLattice(setting, onLattice, work),
    work: (onLattice) => workOf(surrounded(setting, onLattice), DEMAND),
    measures: (figures) => measuresOf(setting, figures),
    extrapolate: extrapolated,
    result(refined) {
      const result = resultOf(setting, problem, refined);
      return { ...result, index: asGiven.get(result.index) ?? result.index };
    },
  };
}

export const PERIODIC: Scene = {
  options: [...OWN_OPTIONS, ...LIGHT_OPTIONS],
  claims: (options) => OWN_OPTIONS.some((name) => options[name] !== undefined),
  job: periodicJob,
};

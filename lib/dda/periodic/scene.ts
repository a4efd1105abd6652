// A particle that is repeated along one or two directions, under a plane wave.

import { InputError } from '../../errors';
import type { AxisIndices } from '../../materials/material';
import type { Refined } from '../accuracy/refine';
import { blend } from '../accuracy/tree';
import { OPEN } from '../open/scene';
import { checkedProblem, type Problem } from '../problem';
import { equivalentSphere } from '../results/equivalent-sphere';
import type { Job, JobOptions, Scene } from '../scene';
import { meanOfWaves } from '../solving/fixed';
import type { Composition, DdaResult } from '../types';
import { extrapolated, type Figures, measureName, measuresOf, totalsOf } from './figures';
import { fitToPeriod } from './ladder';
import { checkedLight } from './light';
import { turnedParticle } from './particle';
import { checkedRepeat, isChain } from './repeat';
import { DEMAND, type Setting, solveLattice, surrounded } from './solve';
import { requireFewOrders, woodWarnings } from './surroundings';
import type { PeriodicResult, PeriodicTotals } from './types';

const OPTIONS = ['period', 'rowShift', 'spacing', 'incidence', 'substrate', 'gap'] as const;

/** One that is given and that no other scene knows. */
const claimedOption = (options: JobOptions): string | undefined =>
  OPTIONS.find((name) => options[name] !== undefined && !OPEN.options.includes(name));

function refuseOthers(options: JobOptions): void {
  if (options.period === undefined) {
    throw new InputError(`${claimedOption(options)} belongs to a periodic target. Give a period too.`);
  }
  const foreign = Object.entries(options).find(
    ([name, value]) =>
      value !== undefined &&
      (name === 'angles' || OPEN.options.includes(name)) &&
      !OPTIONS.some((own) => own === name),
  );
  if (foreign) {
    throw new InputError(
      `A periodic target takes no ${foreign[0]}: it is lit by a plane wave, and sends light only into its orders.`,
    );
  }
  if ((options.polarization ?? 'linear') !== 'linear')
    throw new InputError('A periodic target is solved for p and s, so it takes no circular polarization.');
  if (options.ledger?.shard)
    throw new InputError(
      'One solve of a periodic target cannot be split into shards. Share out its wavelengths.',
    );
}

function periodicResult(setting: Setting, { figures, evidence }: Refined<Figures>): PeriodicResult {
  const { repeat, light } = setting;
  const { substrate } = light;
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
    ...(substrate && { substrate: { permittivity: substrate.permittivity, gap: substrate.gap } }),
    ...(errors && {
      error: Object.fromEntries(
        names.map((total) => [total, Math.max(errorOf(total, 0), errorOf(total, 1))]),
      ),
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

function periodicJob(options: JobOptions, indices: readonly Composition[]): Job<Figures> {
  refuseOthers(options);
  if (options.particle?.cuboids) throw new InputError('A periodic target needs a lattice of cubes.');
  const given = checkedRepeat(options);
  const { particle, radius, turnIndices } = turnedParticle(options);
  const lone = checkedProblem({ ...options, particle, radius }, indices);
  const warnings: string[] = [];
  const light = checkedLight(options, lone, given, warnings);
  const { problem: fitted, repeat, distant } = fitToPeriod(lone, given, light.substrate !== undefined);
  const setting = { repeat, light, distant, fields: Boolean(options.fields) };
  requireFewOrders(setting);
  warnings.push(...woodWarnings(setting));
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
    measures: (figures) => measuresOf(setting, figures),
    extrapolate: extrapolated,
    result(refined) {
      const result = resultOf(setting, problem, refined);
      return { ...result, index: asGiven.get(result.index) ?? result.index };
    },
  };
}

export const PERIODIC: Scene = {
  options: OPTIONS,
  claims: (options) => claimedOption(options) !== undefined,
  job: periodicJob,
};

import type { DdaPopulationResult } from '../../populations/dda-types';
import type { MeanSphereMatrix, PopulationResult } from '../../populations/types';
import { scatteringRows } from '../common/orientations';
import { type Layout, type OutputFlags, printResults } from '../common/output';
import { print } from '../common/stdout';
import { formatTable, type Row } from '../common/tables';

type Shown = PopulationResult & MeanSphereMatrix & Pick<DdaPopulationResult, 'mueller'>;

/** What a table of many results leaves to CSV and JSON, so that its lines stay short. */
const MINOR = [
  ...['radius', 'cAbs', 'cSca', 'qAbs', 'qSca', 'number', 'effectiveVariance', 'meanVolume', 'minRadius'],
  ...['maxRadius', 'scattering', 'absorption', 'sigmaH', 'sigmaV', 'zh', 'zv', 'attenuationV'],
];

function populationColumns({ distribution, bulk, lidar, radar, error }: PopulationResult): Row {
  const { min, max, nodes, error: sizeError, ...moments } = distribution;
  return {
    ...bulk,
    ...(lidar && { backscatter: lidar.backscatter, lidarRatio: lidar.ratio }),
    linearDepolarization: lidar?.linearDepolarization,
    ...(radar && {
      dBZ: 10 * Math.log10(radar.zh),
      ...radar,
      zdr: radar.zdr ?? undefined,
      ldr: radar.ldr ?? undefined,
    }),
    ...{ ...moments, minRadius: min, maxRadius: max, nodes, sizeError, cExtError: error?.cExt },
  };
}

/** A row for each entry of some lists of one length. */
function across(lists: Readonly<Record<string, readonly number[] | undefined>>, count: number): Row[] {
  return Array.from({ length: count }, (_, i) =>
    Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, list?.[i]])),
  );
}

function expansionRows({ expansion }: PopulationResult): Row[] {
  return expansion ? across({ l: [...expansion.alpha1.keys()], ...expansion }, expansion.alpha1.length) : [];
}

/** Two tables as one, in which each leaves the other's columns empty. */
function stacked(first: readonly Row[], second: readonly Row[]): Row[] {
  const names = Object.entries({ ...first[0], ...second[0] }).filter(([, cell]) => typeof cell === 'number');
  const blank = Object.fromEntries(names.map(([name]) => [name, '']));
  return [...first, ...second].map((row) => ({ ...blank, ...row }));
}

function angleRows(result: Shown, own: Row[]): Row[] {
  const { angles = [], s11, s12, s33, s34, mueller, phaseMatrix } = result;
  const means = mueller
    ? scatteringRows({ angles, mueller })
    : across({ angle: angles, s11, s12, s33, s34 }, angles.length);
  const phases = across({ ...phaseMatrix }, angles.length);
  const rows = own.length > 0 ? own : means;
  return rows.length === phases.length ? rows.map((row, i) => ({ ...row, ...phases[i] })) : rows;
}

/** How the results of one theory look. */
export interface Look<Result> {
  /** The columns that tell its results apart, such as the index. */
  readonly names: (result: Result) => Row;
  /** The columns on how it was solved. */
  readonly evidence?: (result: Result) => Row;
  /** For single particles, which keep the columns that they have without a population's flags. */
  readonly lone?: Layout<Result>;
}

/** With `brief`, angles and expansions are left to JSON and CSV. */
export async function printPopulations<Result extends Shown>(
  flags: OutputFlags,
  results: readonly Result[],
  { names, evidence, lone }: Look<Result>,
  brief: boolean,
): Promise<void> {
  const isTable = !flags.json && !flags.csv;
  const summary = (result: Result): Row => {
    const { radius, wavelength, cExt, cAbs, cSca, qExt, qAbs, qSca, g } = result;
    const sections = { cExt, cAbs, cSca, qExt, qAbs, qSca, g };
    const head = lone?.summary(result) ?? { radius, wavelength, ...names(result), ...sections };
    const row = { ...head, ...populationColumns(result), ...evidence?.(result) };
    const isShown = (name: string): boolean => !MINOR.includes(name) || (lone !== undefined && name in head);
    return isTable && results.length > 1
      ? Object.fromEntries(Object.entries(row).filter(([name]) => isShown(name)))
      : row;
  };
  const details = (result: Result): Row[] => {
    const angles = isTable && brief ? [] : angleRows(result, [...(lone?.details?.(result) ?? [])]);
    return isTable ? angles : stacked(angles, expansionRows(result));
  };
  await printResults(flags, results, { summary, details });
  if (!isTable || brief) return;
  for (const [i, result] of results.entries()) {
    const title = results.length > 1 ? `Expansion of result ${i + 1}\n` : '';
    if (result.expansion) await print(`\n${title}${formatTable(expansionRows(result))}`);
  }
}

import { extent, significant } from '../math/numbers';
import { rounded } from './render';
import type { Sample } from './samples';

/**
 * The axes along which results may differ. `material` stands for index and medium together, since both may
 * follow the wavelength: the second result at a wavelength, radius and shape is of the second material.
 */
export const AXES = ['wavelength', 'radius', 'material', 'bc', 'ab', 'beta', 'shape'] as const;

type Value = number | string | undefined;

/** A sample with its position on every axis. */
export interface Located extends Sample {
  readonly at: Readonly<Record<string, Value>>;
}

/** Samples that make one curve, with its colour and its dashes. */
export interface Group {
  readonly name?: string;
  readonly style?: string;
  readonly samples: Located[];
}

const distinct = <T>(values: readonly T[]): T[] => [...new Set(values)];

function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    (groups.get(key) ?? groups.set(key, []).get(key))?.push(item);
  }
  return [...groups.values()];
}

const sourceOf = ({ theory, place }: Sample): unknown[] => [theory, place.label];

/**
 * The samples whose host is an axis of its own: it stands beside another host at some wavelength, and it recurs at
 * several. Any other host may be one that follows the wavelength.
 */
function inFixedHosts(samples: readonly Sample[]): Sample[] {
  const count = (same: readonly Sample[], key: string): number =>
    distinct(same.map(({ place }) => place[key])).length;
  return groupBy(samples, sourceOf)
    .filter((source) =>
      groupBy(source, ({ place }) => place.wavelength).some((same) => count(same, 'medium') > 1),
    )
    .flatMap((source) => groupBy(source, ({ place }) => place.medium))
    .filter((same) => count(same, 'wavelength') > 1)
    .flat();
}

function hostName(media: readonly Value[]): string {
  const [least, most] = extent(media.map((medium) => Number(medium ?? 1))).map(rounded);
  return least === most ? ` in ${least}` : ` in ${least} to ${most}`;
}

/** One index names itself. One that varies goes by the material's name, or else by its two ends. */
function materialName(same: readonly Sample[], rank: number): string {
  const indices = distinct(same.map(({ place }) => place.index));
  if (indices.includes(undefined)) return `material ${rank + 1}`;
  if (indices.length === 1) return `m = ${indices[0]}`;
  const names = distinct(same.map(({ materialName: name }) => name));
  const short = (index: Value): string =>
    String(index).replace(/\d+\.\d+/g, (digits) => String(significant(Number(digits), 3)));
  return (names.length === 1 && names[0]) || `m = ${short(indices[0])} to ${short(indices.at(-1))}`;
}

export function locate(samples: readonly Sample[]): Located[] {
  const fixed = new Set(inFixedHosts(samples));
  const family = (sample: Sample): unknown[] => [sourceOf(sample), fixed.has(sample) && sample.place.medium];
  const ranks = new Map<Sample, number>();
  for (const same of groupBy(samples, (sample) => [family(sample), AXES.map((axis) => sample.place[axis])])) {
    same.forEach((sample, rank) => ranks.set(sample, rank));
  }
  const hasHost = samples.some(({ place }) => (place.medium ?? 1) !== 1);
  const positions = new Map<Sample, Located['at']>();
  for (const same of groupBy(samples, (sample) => [family(sample), ranks.get(sample)])) {
    const media = distinct(same.map(({ place }) => place.medium));
    const rank = ranks.get(same[0]) ?? 0;
    const material = materialName(same, rank) + (hasHost ? hostName(media) : '');
    for (const sample of same) {
      const ownHost = media.length > 1 ? hostName([sample.place.medium]) : '';
      positions.set(sample, { ...sample.place, material, rank, ownHost });
    }
  }
  return samples.map((sample) => ({ ...sample, at: positions.get(sample) ?? {} }));
}

export const valuesAlong = (samples: readonly Located[], axis: string): Value[] =>
  distinct(
    samples.flatMap(({ at }) => (typeof at[axis] === 'number' ? rounded(at[axis]) : (at[axis] ?? []))),
  );

function describe(axis: string, value: Value, unit: string, { entry }: Located): string[] {
  if (typeof value !== 'number') return value === undefined || value === 'material 1' ? [] : [value];
  const symbol = { wavelength: 'λ', radius: 'distribution' in entry ? 'rms radius' : 'r' }[axis];
  return [symbol ? `${symbol} = ${rounded(value)} ${unit}` : `${axis} = ${rounded(value)}`];
}

/** One group for each theory and each combination of the axes other than `along`, and what all share. */
export function groupsOf(
  samples: readonly Located[],
  unit: string,
  along?: string,
): { groups: Group[]; shared: string } {
  const axes = AXES.filter((axis) => axis !== along);
  const byTheory = groupBy(samples, ({ theory }) => theory);
  const needsLabels = byTheory.some((same) => valuesAlong(same, 'label').length > 1);
  const varying = [
    ...(needsLabels ? ['label'] : []),
    ...axes.filter((axis) => valuesAlong(samples, axis).length > 1),
  ];
  const nameOf = (sample: Located): string =>
    varying
      .flatMap((axis) => {
        const { at } = sample;
        if (axis === 'material') return [at[axis]];
        // A host that follows the wavelength is named beside it.
        return describe(axis, at[axis], unit, sample).map((text) =>
          axis === 'wavelength' ? text + at.ownHost : text,
        );
      })
      .join(', ');
  const groups = groupBy(samples, (sample) => [
    sample.theory,
    nameOf(sample),
    along !== 'material' && sample.at.rank,
  ]).map((members): Group => {
    const [first] = members;
    if (varying.length === 0) return { name: first.theory, samples: members };
    return { name: nameOf(first), style: first.theory, samples: members };
  });
  const fixed = axes.filter((axis) => !varying.includes(axis));
  return {
    groups,
    shared: fixed
      .flatMap((axis) => describe(axis, valuesAlong(samples, axis)[0], unit, samples[0]))
      .join(', '),
  };
}

import type { PopulationResult } from '../../lib';
import { wavescatter } from '../wavescatter';

export const run = (line: string) => wavescatter(...line.trim().split(/\s+/));

/** The JSON results of a command that must succeed. */
export function resultsOf<Result = PopulationResult>(line: string): Result[] {
  const { status, stdout, stderr } = run(`${line} --json`);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout).results;
}

export const miss = (value: number | null | undefined, truth: number | null | undefined): number =>
  Math.abs((value ?? NaN) / (truth ?? NaN) - 1);

export function expectNear(
  value: number | null | undefined,
  truth: number | null | undefined,
  tolerance: number,
) {
  expect(miss(value, truth)).toBeLessThanOrEqual(tolerance);
}

/** The midpoint rule in ln r. */
export function sumOverLog(
  from: number,
  to: number,
  steps: number,
  term: (radius: number) => number[],
): number[] {
  const step = Math.log(to / from) / steps;
  const terms = Array.from({ length: steps }, (_, i) => term(from * Math.exp((i + 0.5) * step)));
  return terms[0].map((_, at) => step * terms.reduce((sum, own) => sum + own[at], 0));
}

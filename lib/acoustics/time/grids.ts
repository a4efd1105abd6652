import { oneOf } from '../../checks';
import { InputError } from '../../errors';
import { alike, checkNumbers } from '../point';
import { checkOmegas, roundHalfToEven } from '../solver/frequencies';

/** How an integral is summed. With `'dft'`, the two transforms undo each other on even grids. */
export type Quadrature = 'dft' | 'trapezoidal';

/** A checked grid to integrate over. */
export function checkGrid(name: 'omegas' | 'times', values: ArrayLike<number>): number[] {
  const grid = checkNumbers(name, values, 2);
  const fall = grid.findIndex((value, i) => i > 0 && value <= grid[i - 1]);
  if (fall >= 0) throw new InputError(`${name} must ascend, but ${grid[fall]} follows ${grid[fall - 1]}.`);
  return name === 'omegas' ? checkOmegas(grid) : grid;
}

export function weightsOf(grid: readonly number[], method: Quadrature = 'dft'): number[] {
  if (oneOf('method', method, ['dft', 'trapezoidal']) === 'dft') {
    return grid.map((value, i) => (i ? value - grid[i - 1] : grid[1] - value));
  }
  return grid.map((value, i) => ((grid[i + 1] ?? value) - (grid[i - 1] ?? value)) / 2);
}

/** The 2M + 1 times, over one period from 0, that M frequencies above 0 determine. */
export function timesFor(omegas: ArrayLike<number>): number[] {
  const grid = checkGrid('omegas', omegas);
  const steps = weightsOf(grid)
    .slice(1)
    .sort((a, b) => a - b);
  const median = (steps[(steps.length - 1) >> 1] + steps[steps.length >> 1]) / 2;
  // On an even grid the mean step is the same, but is spared the rounding of a single difference.
  const mean = (grid[steps.length] - grid[0]) / steps.length;
  const step = alike(mean, median) ? mean : median;
  const count = 2 * grid.filter((omega) => omega > 0).length + 1;
  return Array.from({ length: count }, (_, j) => (2 * Math.PI * j) / (count * step));
}

/** The frequencies, from 0, that evenly spaced times determine. */
export function omegasFor(times: ArrayLike<number>): number[] {
  const grid = checkGrid('times', times);
  const period = grid[grid.length - 1] - grid[0] + (grid[1] - grid[0]);
  return Array.from(
    { length: roundHalfToEven((grid.length - 1) / 2) + 1 },
    (_, j) => (2 * Math.PI * j) / period,
  );
}

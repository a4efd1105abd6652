import { significant } from './numbers';

/**
 * `count` values from `from` to `to` in equal steps, or in equal ratios. Those between are rounded to 15
 * digits, so that 0.3 is not 0.30000000000000004.
 */
export function range(from: number, to: number, count: number, logarithmic: boolean): number[] {
  return Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === count - 1) return i === 0 ? from : to;
    const share = i / (count - 1);
    // Weighting the ends lands on 0 exactly where a range passes through it.
    const linear = (from * (count - 1 - i) + to * i) / (count - 1);
    return significant(logarithmic ? from * (to / from) ** share : linear, 15);
  });
}

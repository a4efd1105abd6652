import { integer } from '../checks';

/** Draws from [0, 1). */
export type Random = () => number;

/**
 * The sfc32 generator. Stored sweeps name their particles and orientations by seed, so the sequence of a seed
 * must never change.
 */
export function seededRandom(seed: number): Random {
  integer('seed', seed, 0);
  let [a, b, c, counter] = [0x9e3779b9, seed >>> 0, Math.floor(seed / 2 ** 32), 1];
  const next = (): number => {
    const output = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    return (output >>> 0) / 2 ** 32;
  };
  // Neighbouring seeds start from nearly equal states.
  for (let round = 0; round < 20; round++) next();
  return next;
}

/** A standard normal deviate. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

import type { Mirrors } from '../../kernels/lattice';

export const NO_MIRRORS: Mirrors = [false, false, false];

/** The parts into which mirrors split a problem. */
export const imageCount = (mirrors: Mirrors): number => 2 ** mirrors.filter(Boolean).length;

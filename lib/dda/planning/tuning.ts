// Every fitted constant of the planner. They choose between methods that all give the right answer, so retuning
// one changes only times and memory. Unless a line says otherwise they were fitted to compact, bumpy grains of
// 3,000 to 250,000 cells at a residual of 1e-5.
// `npm run bench -- cost-rules` fits the rules for products and times anew, and prints both sets of values.
// The kernels' own constants are in native/runtime/tuning.h.

/** Products per wave. */
export const COST = {
  /** A preconditioned plane wave takes `base + growth·shift²`, where the phase shift is (m − 1)kr. */
  planeWave: { base: 20, growth: 3.3 },
  /** Without the preconditioner it takes `base + growth·shift²` times as many. */
  preconditionerGain: { base: 0.9, growth: 0.1 },
  /** A block of standing waves ends soon after it has met every resonance: `base + growth·(mkr)³/block`. */
  standingWave: { base: 12, growth: 1.1 },
  /** Standing waves on several materials are not real, so a product serves one and not two. */
  mixedStanding: 1.8,
  /** What a mode costs apart from its iterations, in e-foldings of the residual: its field and its far field. */
  modeOverhead: 2,
  /** A shared Krylov space costs about this share of separate solves of the same indices, per index. */
  sharedIndex: 0.7,
  /**
   * On a small particle a wave takes `dielectric·√|ε|` products. A metal's false resonances add `overDamping` over
   * −Im 1/(ε − 1), and more with several materials or on a staircase. Fitted to spheres and spheroids.
   */
  staticWave: { dielectric: 6, overDamping: 2.5, mostForMetal: 1000, mixedMetal: 3, staircaseMetal: 3 },
  /** Sampling a field, checking its residual and summing its far field; and drawing a lattice with its tensors. */
  productsPerField: 3,
  productsPerLattice: 15,
  typicalBlock: 16,
} as const;

/** From products to seconds, on the machine of the benchmarks. */
export const TIME = {
  /** The FFT for each cell of the box, and the algebra of the iteration for each dipole. */
  cyclesPerBoxCell: 70,
  cyclesPerDipole: 60,
  /** The dense product costs as much for a pair of dipoles as the FFT does for so many cells. */
  cellsPerPair: 0.05,
  /** The same for a dipole of the two-level product. */
  cellsPerTwoLevelSite: 9,
  cyclesPerModeCubed: 3,
  cyclesPerSecond: 3e9,
  /** Starting Node, and running the planner before it is compiled. */
  startSeconds: 0.3,
  /** n threads are as quick as n to this power. */
  threadExponent: 0.8,
} as const;

export const PRECONDITIONER = {
  /** The lattice must resolve the wave inside the material. */
  largestInnerKd: 2.5,
  /** One that saves less does not pay for its tensor. */
  leastGain: 1.1,
  /** Below this share of its box, a particle is too porous to act like its bulk material. */
  leastFill: 0.2,
  /** The most variance of the indices, over the squared contrast of their mean, for which one bulk stands. */
  mostVariance: 0.25,
} as const;

export const BLOCKS = {
  /** Beyond this the dense algebra outgrows what the iterations save. */
  widest: 48,
  /** The widest that keep their orthogonality in single precision. */
  widestInSingle: { standing: 16, outgoing: 8, brief: 2 },
  /** A narrower block gains too little from sharing to give up single precision. */
  narrowestInDouble: 4,
  /** Cycles per cell and column of the block for the dense algebra: of the basis, and of each shift. */
  denseCycles: { basis: 2.2, shift: 0.45 },
  /** Columns for which the dense product and the FFT are compared. */
  typicalColumns: 12,
  /** Columns of the Lanczos window: `base + perColumn·block`. More only delays the same matrix product. */
  window: { base: 32, perColumn: 8, most: 192 },
  mostCompositions: 64,
} as const;

export const PRECISION = {
  /** The most |ε − 1| at which rounding does not multiply the iterations. */
  mostContrast: { single: 2, relaxed: 1.5, preconditioned: 10 },
  /** Up to so many waves, and this n over k, single precision takes a fifth more products at half the price. */
  fewWaves: 2,
  mostClearness: 10,
  /** From this tolerance up, even the check of the residual needs no tensor in double precision. */
  tightestInSingle: 1e-4,
  /** Nor does a shared Krylov space whose gain in single precision is this many times what the tolerance takes. */
  singleHeadroom: 100,
  /** The phase, in radians, above which a particle has many resonances. */
  resonantSize: 5,
  /** What a shared Krylov space may gain in single precision: at mild contrast, and in real standing waves. */
  singleGain: { mild: 5e5, standing: 1.2e5, overSharpness: 5e6 },
  /** Below this tolerance the shifts' solutions are held in double precision. */
  doubleShifts: 2e-6,
} as const;

export const MODES = {
  /** A plane wave cut at a modal plan's order is off by at most this share of the tolerance. */
  truncation: 0.05,
  /** Modal solves set the mean residual of all waves; this keeps nearly every single one below the tolerance. */
  margin: 0.75,
  /** Up to so many directions, waves are always solved as they are. */
  fewDirections: 2,
  /** Up to this `resonance`, absorption keeps its digits however weak it is. */
  mostResonance: 2e3,
  /** On one material only rounding mixes the real and imaginary parts of the reactance. */
  rounding: 1e-14,
  /** On several, they mix by this share of the residual. */
  mixing: 0.05,
  /** A few single waves miss the tolerance by design. If more than this share do, the modes have failed. */
  mostMissed: 0.25,
} as const;

export const MEMORY = {
  /** Node with the library loaded, and what each thread's stack, heap and BLAS buffers touch. */
  processBytes: 90e6,
  threadBytes: 1e6,
  /** Holds a few waves on any lattice that is quick to draw. */
  enoughForSmallBytes: 3e9,
  /** For each cell: the lattice in JavaScript and its copies on the way; and the addon's tables of those it holds. */
  drawnCellBytes: 50,
  heldCellBytes: 80,
  /** For each cut cell, in both languages. */
  cutCellBytes: 200,
  /** The share of the free memory that blocks may take. */
  usableShare: 0.7,
  /** Blocks may take this much for each thread; wider ones gain little. */
  blockBytesPerThread: 500e6,
  /** The most workers that are expected to solve standing waves again in double precision at one time. */
  restartingWorkers: 2,
  /**
   * A large heap holds half as much garbage as results, and a small one more. Coarser lattices leave some too, and
   * so do the coefficients of many waves.
   */
  garbage: {
    ...{ perLiveByte: 0.5, earlyPerLiveByte: 2.5, mostEarlyBytes: 250e6 },
    ...{ ladderBytes: 25e6, perCoefficient: 130, mostWaveBytes: 120e6 },
    /** Of the sums over directions on a substrate or in a beam. */
    farFieldBytes: 60e6,
  },
  /** Matrices of modes that are alive at once: for the job, and for each composition. */
  modeMatrices: { job: 6, composition: 3, withForms: 9 },
} as const;

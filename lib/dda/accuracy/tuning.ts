// The constants of the lattice's choice and of the error estimate. Unlike the planner's they change results, within
// the stated error. They were fitted to spheres, coated spheres and spheroids whose exact answers are known, and
// `npm run bench -- error-estimate` tests them on others.

export const LADDER = {
  /** Resolutions are `base·2^(rung/rungsPerDoubling)`, so that the points of a spectrum meet the same lattices. */
  base: 3,
  rungsPerDoubling: 8,
  /** Successive lattices are this many rungs apart: each has 2.8 times the cells of the last. */
  stride: 4,
  /** A coarser lattice would show the thinnest part on fewer cells than this, so the stride shortens, down to half. */
  fewestCellsPerThickness: 2.3,
  /** The finest of the first three lattices has at least so many cells: per wavelength in the material, */
  cellsPerWavelength: 8.5,
  /** across the thinnest part that matters, */
  cellsPerThickness: 4.2,
  /** and per equal-volume radius. */
  leastResolution: 8,
  /** The false resonances of a strong metal make coarser lattices erratic. */
  leastInStrongMetal: 16,
  /** The field a cell away from a sphere's surface is then right to 2%. */
  leastForFields: 16,
  /** A thin part refines the first lattices up to this many cells and no further; beyond, the user must ask. */
  mostCellsForForm: { dipoles: 1e6, box: 6e7 },
  fewestCellsUnwarned: 1.5,
  /** The coarsest lattice keeps kd below this, clear of the filter's limit of π. */
  mostKd: 2.6,
} as const;

/** The work that one more lattice may take, in processor cycles by the cost rules; 3e9 are about a second. */
export const WORK_LIMIT = {
  /** Without `accuracy`: to get below the usual error, and below the one that is warned of. */
  forUsual: 5e8,
  forWarned: 2e9,
  /** With it: this much, or so many times the first lattices if that is more. */
  asked: 2e11,
  askedOverFirst: 30,
} as const;

export const ERROR = {
  /** Relative, of the cross sections. */
  usual: 0.01,
  warned: 0.02,
  /** A staircase whose probable error is above this is warned of. */
  warnedInStaircase: 0.05,
  /** The share of the accuracy that interpolation along a spectrum may take: on the first lattice, and on all. */
  interpolationShare: { first: 0.15, all: 0.3 },
} as const;

/** The residual, as a share of the accuracy, by what is asked for. */
export const TOLERANCE_SHARE = {
  /** The errors of the waves cancel in the mean, and leave about the square of the residual. */
  average: 1,
  crossSections: 0.3,
  /** Backscatter can be a thousandth of the forward intensity. */
  amplitudes: 0.02,
  /** A T-matrix gives absorption only as a difference. */
  matrix: 0.01,
} as const;

/** What the solver adds to an error, as a multiple of its residual. */
export const SOLVER_ERROR = {
  average: 0.1,
  crossSections: 0.4,
  amplitudes: 0.4,
  matrix: 0.4,
  backscatter: 5,
} as const;

/** A field that is weaker than the residual may still matter: the residual is below `√accuracy·this/|ε + 2|`. */
export const CONTRAST_TOLERANCE = 0.45;

/**
 * A staircase's error in absorption is about `perContrast·|ε − 1|` over its radius in cells. In a metal the false
 * resonances of its corners add `overDamping` over −Im 1/(ε − 1). Fitted to spheres 12 to 27 cells across.
 */
export const STAIRCASE = {
  perContrast: 0.11,
  overDamping: 0.2,
  leastDamping: 0.003,
  leastSeverity: 0.2,
} as const;

export const ESTIMATE = {
  /** What the lattices show: shares of the extrapolation's step, and of the difference between its two pairs. */
  ofStep: 0.3,
  ofDisagreement: 1.6,
  /** In place of that where the figure falls faster than its order says. */
  ofFastFall: 1,
  /** Below this Re ε − 1 a metal's terms of first order show, and it is extrapolated at a lower order. */
  strongMetal: -8,
  orderInMetals: 1.7,
  /**
   * The rest are multiplied by the cell's side in radii, and by the particle's area over a sphere's. The term of
   * first order grows with |ε − 1| up to a point, and with the rms polarisation under a unit field.
   */
  firstOrder: 0.004,
  mostContrast: 10,
  /** It doubles at this size parameter. */
  doublingSize: 4,
  ofPolarisation: 0.003,
  ofPlasmon: 0.016,
  /** Sharp edges and points of contact multiply it: for a dielectric, and for a metal, whose field is singular there. */
  atEdges: { dielectric: 1, metal: 4 },
  /** In absorption it goes on growing with |ε − 1|. */
  lossPerContrast: 0.003,
  /** False resonances absorb this much, over the metal's own −Im 1/(ε − 1). */
  falseResonance: 0.004,
  /** They thin out as this power of |ε − 1| below that contrast, and weigh the more the thinner the skin is. */
  densityPower: 2.6,
  fullDensityContrast: 25,
  skin: 0.4,
  /** The share of a false absorption that is missing from the scattering. */
  lossInScattering: 0.15,
  hiddenByRole: { power: 1, loss: 1, faint: 3, absolute: 0.3 },
  /** No extrapolation is made that would take away more than this share of a cross section. */
  mostFall: 0.5,
  mostInflation: 2,
} as const;

/** Of an average that is carried from a coarse lattice to finer ones by a few waves. */
export const SAMPLING = {
  /** |m|kd above which a lattice's error differs too much between orientations. */
  coarsestAnchor: 1.1,
  /** Cycles below which the exact average is cheap enough, and the most of its work that sampling may take. */
  leastWork: 2e9,
  mostShare: 0.6,
  /** The most that cost no more than half of the exact average on the coarse lattice. */
  directions: [6, 10, 16, 24, 40],
  toleranceShare: 1,
  /** Evenly spread directions do better than the random ones that the standard error stands for. */
  deviations: 1,
  /** If the scatter takes more of the accuracy than this, the average is solved exactly after all. */
  mostOfAccuracy: 0.3,
} as const;

/** Where distant cells of a sparse particle may act through a coarser lattice. */
export const TWO_LEVEL = {
  tightestAccuracy: 0.005,
  tightestTolerance: 5e-5,
  mostContrast: 12,
  mostKd: 0.25,
  /** What it may change a cross section by, for each unit of |ε − 1|. Measured on fractal aggregates. */
  errorPerContrast: 1.5e-4,
} as const;

export const SPECTRUM = {
  /** Points per interpolant. The same less one gives its error. */
  stencil: 5,
  /** The same for the change from one lattice to the next, which is taken to be this share of the whole. */
  laterStencil: 4,
  changeShare: 0.05,
  /** Sharing must leave at most this share of the work. */
  mostShare: 0.8,
  /** The nodes that refinement is expected to add. */
  expectedExtraNodes: 1,
  /** Between nodes the phase shift through the particle changes by at most so many radians, */
  phaseStep: 1.5,
  /** the inner size by so many widths of the sharpest possible resonance, */
  resonanceStep: 1.5,
  /** and 1/(ε − 1) by this share of its distance from the nearest possible plasmon. */
  plasmonStep: 0.7,
  /** Retardation moves a plasmon's 1/(ε − 1) by about this times x². */
  retardation: 0.1,
  /** An interpolant whose weights are larger than this, in sum, magnifies the solver's error too much. */
  mostWeight: 6,
  mostPoints: 256,
  /** Points whose solves take more cycles than this are shared out in halves, if the solves grow by no more than that. */
  longWork: 1e11,
  mostGrowth: 1.25,
  /** Points share lattices if their own finest differ by no more than this factor. */
  mostResolutionRatio: 1.2,
} as const;

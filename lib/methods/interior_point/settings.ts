// Every number that steers the method. Sizes are in the data's own units, and costs in floating-point
// operations, never by the clock, so that a problem takes the same course on any machine.
import type { Precision } from "../method.ts";

const byPrecision = (double: number, precise: number): Record<Precision, number> => ({
  "double": double,
  "double-double": precise,
});

/** A cold start on semidefinite cones. */
export const START = {
  /** It lies this many times deeper inside than Mehrotra's. */
  deeper: 10,
  /** Where the optimum is not attained, x stays about as large as the first slack, which must be enough for six digits. */
  leastSlack: 1e4,
};

/** A start from where a first-order method has stopped. */
export const WARM_START = {
  /** That method's gap must be below this. */
  gap: 0.03,
  /** The lengths between which a step inward is sought that reaches the cones, and how many times that is taken. */
  inward: { least: 1e-5, most: 1, deeper: 4 },
  /** Y grows by this share of the mean product, times S⁻¹. */
  centring: 0.3,
  /** So many steps may first remove the dual residual, which the last ones are too inexact for. */
  dualSteps: 3,
};

export const STEP = {
  /** The share of the way to the cones' boundary that it goes, and what a full predictor adds where they curve. */
  share: { linear: 0.995, curved: 0.9, bonus: 0.08 },
  /** A shorter one ends the path. */
  shortest: 1e-4,
  /** One that leaves a cone is cut by this factor, so many times. */
  backtracking: { factor: 0.8, most: 12 },
  /** A predictor that takes this share off τ shows that the solution is far away, if there is one. */
  farFrom: 0.8,
  /** So does a step shorter than this, after which the next is taken in the embedding too. */
  jammed: 0.3,
  /** A shorter primal predictor shows no interior, so that residual falls no faster than μ. */
  unblocked: 0.9,
  /** σ at the least, while one residual is removed and the gap waits for it. */
  leastCentring: 0.5,
  /** A linear program gets so many of Gondzio's correctors, while the step is shorter than this and gains that factor. */
  recentring: { most: 3, longEnough: 0.9, gain: 1.01 },
  /** They bring each product within this factor of its target. */
  spread: 10,
  /** A residual this far below its terms is rounding error. */
  noise: { linear: 1e-15, curved: 1e-14 },
};

export const SOLVE = {
  /** It may leave this share of μ, and of no μ above that. */
  accuracy: { ofMu: 1e-4, largestMu: 0.01 },
  /** Any residual below this is harmless, if it also hides under that share of the objective at x, and at entries of `reach`. */
  harmless: { size: 1e-10, ofObjective: 1e-8, reach: 1e3 },
  /** Iterative refinement has so many rounds, of so many conjugate residuals, which must halve it in so many. */
  refinement: { rounds: 3, mostSteps: 30, patience: 4 },
  /** A bounded variable has about μ/x² on the Schur complement's diagonal. Each variable gets this share of that. */
  damping: 1e-7,
};

/** The share of its terms by which a matrix's part of that diagonal is raised. */
export const REGULARIZATION = {
  first: 1e-14,
  least: 2e-16,
  factoredTwice: 1e-20,
  /** Refinement leaves this share of it in place. */
  kept: 1e-3,
  /** A solve that leaves so many times the residual that it may is tried with less, or with more. */
  heldBack: 10,
  spoilt: 1e3,
  /** The factors by which it is then lowered, raised, and raised as a last resort. */
  changes: { down: 10, up: [2, 4, 10], last: 300 },
};

export const FACTORING_TWICE = {
  /** The shares by which the pivots are raised, in the first factor and in the second. */
  shifts: [1e-13, 1e-15],
  mostEntries: 3e7,
  mostOperations: 1e10,
};

export const DOUBLE_DOUBLE = {
  /** What it may cost where there is no verdict or a doubtful one, and the memory that it may take. */
  budget: 4e11,
  mostBytes: 400e6,
  /** What firming a sound verdict may cost: a sum that any solve may spend, and a multiple of the solve in doubles. */
  firming: { free: 1e9, times: 2 },
  /** Fewer steps than this would not be worth the set-up. */
  fewestSteps: 12,
  /** What a multiplication costs. */
  multiplication: 40,
  /** The steps between two changes of coordinates. */
  stepsPerFrame: 3,
  /** The basis is made orthonormal again while more than this cancels, so many times at most. */
  basis: { mostCancellation: 1e5, mostPasses: 6 },
  /** A direction with less than this share of its terms left depends on the others. */
  independent: 1e-26,
  /** The dual residual that a step may leave, beside y, and how often the sum of those is projected away. */
  accuracy: 1e-13,
  projections: 2,
};

/** "Left" is the share of the first μ that is left, and in the embedding of the first residuals. */
export const PATH = {
  mostSteps: 200,
  /** Where each arithmetic has only rounding error left. */
  leastLeft: byPrecision(1e-18, 1e-45),
  /** It has stalled if that has not halved in so many steps. Doubles with less than `lateFrom` left get fewer. */
  patience: { early: 15, late: 5, lateFrom: 1e-8 },
  /** The last steps in doubles are spoilt, so double-double takes over where this many times more was left. */
  rewind: 1e3,
};

/** Errors are in tolerances. */
export const COLD_START = {
  /** A step of no more operations than this is cheap. */
  cheap: 1e7,
  /** The error at which the verifier is asked, and how often at most. */
  offerAt: { cheap: 1e-3, dear: 0.6, most: 4 },
  /** Before that, so many steps may aim at the primal residual alone. */
  primalSteps: 4,
  /** Iterates within this error are kept. If it ends with no verdict, so many of them are offered. */
  kept: { from: 1e3, most: 3 },
  /** From there on it ends if the error does not fall by a third in so many steps. */
  patience: 4,
  /** It then takes up to so many steps with the Schur complement factored twice. */
  stepsFactoredTwice: 5,
  /** The residuals that count as an error of 1, and the dual one that can still be restored. */
  residuals: { primal: 3e-11, dual: 1e-8, restorable: 1e-7 },
  /** With τ below this, it leaves the problem to the search for a certificate. */
  leastTau: 1e-13,
};

/** Gaps are in tolerances. */
export const OPTIMUM = {
  /** The gap from which dual points are offered. */
  offerFrom: 100,
  /** An objective this near to 0 has no digits to wait for. */
  nearZero: byPrecision(1e-4, 1e-15),
  /** τ is this far below κ on the way to a ray. */
  diverging: 1e-3,
  /** The gaps at which each residual is removed. A linear program's path stays sound for longer. */
  removeFrom: { primal: 1e3, dual: 0.02, linearDual: 1e-6 },
  /** The steps that this may take. Where the dual residual cannot vanish, a step halves it. */
  steps: { primal: 10, dual: byPrecision(12, 25), hurried: 2 },
};

export const FEASIBILITY = {
  /** What must be left before a multiplier is worth checking, and worth polishing. */
  checkFrom: 1e-5,
  polishFrom: 1e-9,
  /** Polishing is tried again once that has fallen by this factor, within this error, on blocks of up to so many rows. */
  polish: { again: 1e-2, rough: 1e-4, mostRows: 300 },
  /** What one of its steps may take in double-double, and may hold in doubles. */
  polishLimits: { mostMultiplications: 6e7, mostEntries: 2e7 },
  /** τ has settled if it stayed within this factor, while what is left fell by that one. */
  settled: { within: 0.95, over: 1e-4 },
  /** With less left, rounding alone can hold τ up or move x. */
  soundUntil: byPrecision(1e-12, 1e-26),
  /** An iterate this many times longer than a point that seemed to be the limit shows that it was not. */
  runaway: 10,
  /** Where rounding in the data is this many times the slack, the rest of the path can change nothing. */
  beyondDoubt: 1e3,
};

/** Solving a problem as its dual, or split along its cliques. */
export const FORMS = {
  /** A form must promise to be so many times cheaper. Cliques take more steps, and may have to be given up. */
  gain: { dual: 2, cliques: 4 },
  /** What it costs to make one. */
  setUp: 2e8,
  /** A pattern with more than this share of its triangle is not searched for cliques. */
  mostFilled: 0.3,
  /** The prices at which cliques are tried apart, and what any split costs beside its own variables. */
  merging: { rowsPerVariable: [Infinity, 4, 2, 1, 1 / 2, 1 / 4, 1 / 8], overhead: 4 },
  /** A form that stalls with a gap of fewer tolerances than this has lacked digits, and not an optimum. */
  near: 100,
  /** A form's point that is this far inside the cones leaves no doubt that there is an interior. */
  inside: 1e-9,
};

/** What is asked of a method: a feasible point, or the optimum. */
export type Task = "feasibility" | "optimize";

/** The numbers that a method may declare a need for. */
export interface Constants {
  /** μ of the error bound (3.8). It cannot be computed, so it must be given. */
  readonly mu: number;
  /** Hoffman's constant H of (6.35). It must be given too. */
  readonly hoffman: number;
  /** ‖𝒜‖ of (4.10), computed from above. */
  readonly operatorNorm: number;
  /** M of (3.7), with spectral norms. */
  readonly subgradientBound: number;
}

/** ẋ = Ax + Bu and y = Cx, with one input. `Ad` and `Bd` are the sampled plant. */
export interface Plant {
  readonly A: number[][];
  readonly B: number[][];
  readonly C: number[][];
  readonly Ad: number[][];
  readonly Bd: number[][];
  /** `decay` is the slowest pole's rate, and the others are the optima of the problems so named. */
  readonly ref: Readonly<
    Record<"hinf" | "h2" | "dhinf" | "decay" | "lqr" | "dlqr" | "hinfsf", number>
  >;
}

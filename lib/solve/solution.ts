import type { KernelKind } from "../linalg/native/kernel_choice.ts";
import type { Blas } from "../linalg/native/openblas.ts";
import type { FormName, Precision } from "../methods/method.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import type { Proof } from "../verify/certificate.ts";
import type { Evidence } from "../verify/evidence.ts";

/** How a run ended. `wrong` is a claim that the verifier rejected. */
export type Status =
  | "feasible"
  | "optimal"
  | "infeasible"
  | "unbounded"
  | "iteration-limit"
  | "time-limit"
  | "not-applicable"
  | "error"
  | "wrong";

/** What `solve` found. Every verdict in it has been checked by the verifier. */
export interface Solution {
  /** The verdict, or why there is none. */
  readonly status: Status;
  /** More on the status, where there is more to say. */
  readonly reason?: string;
  /** @internal With `not-applicable`: the option that the method needs and was not given, or else room for the problem. */
  readonly lacks?: "mu" | "hoffman" | "memory";
  /** With a verdict: `exact` if it holds for the data as given, all rounding included. */
  readonly proof?: Proof;
  /** A numerical `infeasible`, or a bound that is not exact, holds for all points whose entries are smaller than this. */
  readonly radius?: number;
  /** It also holds for all points whose entries are each smaller than their own one of these, which follow the variables' units. */
  readonly radii?: Float64Array;
  /** The widest arithmetic that was used. */
  readonly precision?: Precision;
  /** `native` if OpenBLAS was loaded for it. The last digits can then differ between machines. */
  readonly kernels?: KernelKind;
  /** With native kernels: which those were. */
  readonly blas?: Blas;
  /** With `iteration-limit`: the method could get no further, so more iterations would not help. */
  readonly stalled?: boolean;
  /** The name of the method. */
  readonly method: string;
  /** The methods that it ran, in order. */
  readonly stages?: readonly string[];
  /** What the last of those worked on, if not the problem as it is given. The answer is always that one's. */
  readonly form?: FormName;
  /** The answer, or else the best point seen. Absent for an infeasible problem. */
  readonly x?: Float64Array;
  /** For a SeDuMi or CBF file: the multipliers of its constraints at an optimum, or those that show it infeasible. */
  readonly y?: Float64Array;
  /** The violation of x. */
  readonly violation?: number;
  /** Whether x is strictly feasible beyond rounding error, with any equalities exact. */
  readonly strict: boolean;
  /** The same, but with the equalities only within the tolerance. */
  readonly interior: boolean;
  /** Evidence that no point is feasible if the status is `infeasible`, and else that none is strict. */
  readonly certificate?: Multipliers;
  /** When optimising: the objective at x, in the problem's own sense and with its constant. */
  readonly objective?: number;
  /** When optimising: a value that no feasible point improves on. */
  readonly bound?: number;
  /** When optimising: how far the objective may be from the optimum, over its own size, or the data's if it may be 0. */
  readonly gap?: number;
  /** The dual point behind `bound`. */
  readonly dual?: Multipliers;
  /** What `certificate` or `dual` was made from, with every digit. `verifyInfeasible` rechecks the first. */
  readonly evidence?: Evidence;
  /** @internal In its place, where strict constraints cannot be met: the evidence against `withMargins` of the problem. */
  readonly marginEvidence?: Evidence;
  /** For `unbounded`: a direction in which x stays feasible and improves without end. */
  readonly ray?: Float64Array;
  /** Iterations, over all stages. */
  readonly iterations: number;
  /** Oracle calls, over all stages. */
  readonly oracleCalls: number;
  /** Set-up and solve, without the final verification. */
  readonly seconds: number;
}

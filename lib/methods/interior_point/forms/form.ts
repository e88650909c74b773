import type { Layout } from "../../../oracles/layout.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Candidate, Claim, Context, FormName } from "../../method.ts";

/** Another problem with the same optimum, whose Newton steps may cost less. */
export interface Form {
  readonly name: FormName;
  readonly problem: Problem;
  readonly layout: Layout;
  /** Whether it is as well conditioned as the original, and its answers keep every digit of double-double. */
  readonly isFaithful: boolean;
  /** Whether it has an interior, as far as can be told from whether the original has. */
  hasInterior(originalHas: boolean): boolean;
  /** One of its iterates, as the original's. */
  original(candidate: Candidate): Candidate;
  /** Looks for a feasible point of the original, or for evidence that there is none. */
  findPoint(context: Context): Generator<Float64Array, Claim, void>;
}

/** Begins a run on the form. */
export function contextFor({ name, problem, layout, isFaithful }: Form, context: Context): Context {
  context.recast?.(name);
  return {
    ...context,
    problem,
    layout: () => layout,
    start: new Float64Array(problem.variables),
    precision: isFaithful ? context.precision : "double",
  };
}

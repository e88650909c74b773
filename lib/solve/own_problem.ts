import { ConicLmi } from "../problem/conic/conic_lmi.ts";
import type { Problem } from "../problem/problem.ts";
import type { Solvable } from "./route.ts";

/** The problem in the file's own variables, however many those are. */
export function ownProblem({ problem, isDual, conic }: Solvable): Problem {
  return isDual && conic ? new ConicLmi(conic.form).problem : problem;
}

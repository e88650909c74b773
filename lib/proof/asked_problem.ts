import type { Model } from "../modelling/model.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { ConicLmi } from "../problem/conic/conic_lmi.ts";
import { withLevel } from "../problem/level_constraint.ts";
import type { Posed } from "../problem/posed.ts";
import type { Problem } from "../problem/problem.ts";
import { checkOptions, type SolveOptions } from "../solve/options.ts";
import type { Solvable } from "../solve/route.ts";

/** The options of `solve` that change the problem. Its others may be given too, and have no effect. */
export type ProofOptions = Pick<SolveOptions, "strict" | "level">;

function posedOf(given: Problem | Solvable | Model): Posed {
  if ("posed" in Object(given)) return (given as Model).posed();
  if (!("problem" in Object(given))) return { problem: given as Problem };
  const { problem, strict, conic } = given as Solvable;
  return conic ? new ConicLmi(conic.form, { isUncut: true }) : { problem, strict };
}

/**
 * The problem that `solve` answers when it is given this with these options, and that a proof is
 * about. That of a SeDuMi or CBF file has the file's own variables, and each cone in one block.
 */
export function askedProblem(given: Problem | Solvable | Model, options: ProofOptions = {}): Posed {
  const posed = posedOf(given), { problem } = posed, { level, strict } = options;
  checkProblem(problem);
  checkOptions(options);
  return {
    problem: level === undefined ? { ...problem } : withLevel(problem, level),
    strict: strict
      ? problem.blocks.flatMap(({ kind }, k) => kind === "equalities" ? [] : k)
      : posed.strict,
  };
}

import { isLinearSystem, type Problem } from "../problem/problem.ts";
import type { Proof } from "../verify/certificate.ts";
import type { Steps } from "../solve/progress.ts";
import type { Solution } from "../solve/solution.ts";
import { Auxiliary } from "./auxiliary.ts";
import type { ConstantBracket } from "./bracket.ts";
import { hoffmanBounds } from "./hoffman.ts";
import { type Bounds, slaterBounds } from "./slater.ts";

function undecided({ status, reason }: Solution, what: string): Bounds {
  const why = status === "time-limit" ? "the time ran out" : reason ?? "the solver stalled";
  return {
    status: "no-upper-bound",
    reason: `no ${what} was found, nor shown not to exist: ${why}`,
  };
}

/** A numerical verdict leaves room for points that are large beside their margin. */
export function lacking(status: "infeasible" | "no-strict-point", proof?: Proof): Bounds {
  const lack = `it has no ${status === "infeasible" ? "" : "strictly "}feasible point`;
  const limit = " of ordinary size; the verdict is numerical, and `solve` says how far it holds";
  return { status, proof, reason: proof === "exact" ? lack : lack + limit };
}

/** A point from which bounds can start, or else why there is none. An LMI needs a strict one. */
function* startOf(problem: Problem, solver: Auxiliary): Steps<Float64Array | Bounds> {
  const first = yield* solver.solve(problem);
  if (first.status === "infeasible") return lacking("infeasible", first.proof);
  if (isLinearSystem(problem)) {
    return first.status === "feasible" ? first.x! : undecided(first, "feasible point");
  }
  const inside = first.interior ? first : yield* solver.solve(problem, { strict: true });
  if (inside.interior) return inside.x!;
  if (inside.status !== "infeasible") return undecided(inside, "strictly feasible point");
  return lacking("no-strict-point", inside.proof);
}

const LOST = "the preconditioner's rounding has lost its feasible points, or their margin";

function* bounds(problem: Problem, solver: Auxiliary, original?: Problem): Steps<Bounds> {
  const first = original && (yield* startOf(constraintsOf(original), solver));
  if (first && !(first instanceof Float64Array)) return first;
  function* ownStart(): Steps<Float64Array | Bounds> {
    const start = yield* startOf(problem, solver);
    const isLost = original && !(start instanceof Float64Array) &&
      start.status !== "no-upper-bound";
    return isLost ? { status: "no-upper-bound", reason: LOST } : start;
  }
  if (!isLinearSystem(problem)) return yield* slaterBounds(problem, "mu", solver, ownStart);
  const start = yield* ownStart();
  return start instanceof Float64Array ? yield* hoffmanBounds(problem, solver) : start;
}

const constraintsOf = ({ variables, blocks }: Problem): Problem => ({ variables, blocks });

/**
 * Proved bounds on μ, or on H for a linear system. If the problem is the preconditioned form of an
 * `original`, that decides whether there is a point, since rounding can change it either way.
 */
export function* findConstant(
  problem: Problem,
  { timeLimit, original }: { timeLimit?: number; original?: Problem } = {},
): Steps<ConstantBracket> {
  const solver = new Auxiliary(timeLimit);
  const { hardest: _, ...found } = yield* bounds(constraintsOf(problem), solver, original);
  return {
    name: isLinearSystem(problem) ? "hoffman" : "mu",
    ...found,
    ...solver.isCutShort && { isCutShort: true },
  };
}

// `solve` for a method in hand. It knows no list of methods, so that the command need not load them all.
import { ArenaPool } from "../linalg/arena_pool.ts";
import type { Method } from "../methods/method.ts";
import type { ConicForm } from "../problem/conic/conic_form.ts";
import { needsOtherUnits } from "../problem/in_range.ts";
import { InputError } from "../problem/input_error.ts";
import { withLevel } from "../problem/level_constraint.ts";
import type { Posed } from "../problem/posed.ts";
import type { Problem } from "../problem/problem.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { decide } from "./decide.ts";
import type { RunOptions } from "./driver.ts";
import { inOtherUnits } from "./in_other_units.ts";
import { kernelChoice, onKernels } from "./on_kernels.ts";
import { optimize } from "./optimize.ts";
import { optimizePrimalDual } from "./optimize_primal_dual.ts";
import type { SolveOptions } from "./options.ts";
import { type Outcome, solutionOf } from "./outcome.ts";
import type { Steps } from "./progress.ts";
import type { Solution } from "./solution.ts";
import type { Question } from "./standard.ts";

/** `precondition` takes effect by `through`, so that only those who ask for it load it. */
export type RouteOptions = SolveOptions & Pick<RunOptions, "through">;

/** Callers often solve in a loop, as in a bisection, so memory is kept from one call to the next. */
const arenas = new ArenaPool();

function* steps(question: Question, method: Method, given: RouteOptions): Steps<Solution> {
  const precision = given.precision === "auto" ? undefined : given.precision;
  const deadline = performance.now() + 1000 * (given.timeLimit ?? Infinity);
  const options = { ...given, precision, arenas, deadline },
    direct = method.optimize && given.optimize !== "primal-dual";
  const route = !given.optimize ? decide : direct ? optimize : optimizePrimalDual;
  const solve = (asked: Question): Steps<Outcome> => route(asked, method, options);
  // Another method's constants, and a user's code, belong to the units as given.
  const rescales = method.origin === "ours" && needsOtherUnits(question.problem);
  return solutionOf(method, yield* rescales ? inOtherUnits(question, solve) : solve(question));
}

/** The blocks that the option `strict` means. */
export function allButEqualities({ blocks }: Problem): Set<number> {
  return new Set(blocks.flatMap(({ kind }, k) => kind === "equalities" ? [] : k));
}

/** For a problem and options that have been checked. */
export function iterateWith(
  { problem: given, ...meant }: Omit<Question, "tolerance">,
  method: Method,
  options: RouteOptions,
): Steps<Solution> {
  const { level, tolerance = DEFAULT_TOLERANCE } = options;
  if (
    options.precision === "double-double" && !method.raisesPrecision && method.origin !== "user"
  ) {
    throw new InputError(
      `${method.name} works in doubles only; double-double needs auto, interior-point or rescaled`,
    );
  }
  // A copy, since what is worked out from a problem is kept with it, and the caller may change the data.
  const problem = level === undefined ? { ...given } : withLevel(given, level);
  const strict = options.strict ? allButEqualities(given) : meant.strict;
  return steps({ ...meant, strict, problem, tolerance }, method, options);
}

/** Solves one of the problems that stand for a file's own. */
export type Solver = (problem: Problem, options: SolveOptions) => Steps<Solution>;

/** What a file asks. */
export interface Solvable extends Posed {
  /** Whether `problem` is the dual of the file's own, which has the same optimum. `solve(file)` answers for the file. */
  readonly isDual?: boolean;
  /** @internal A SeDuMi or CBF file's own problem, and what puts its variables in the file's order. */
  readonly conic?: { readonly form: ConicForm; inFile(x: Float64Array): Float64Array };
  /** @internal Answers in the file's own variables, where those are not the problem's. */
  answer?(solve: Solver, options: SolveOptions & { method: Method }): Steps<Solution>;
}

export function asSolvable(given: Problem | Solvable): Solvable {
  return "problem" in Object(given) ? given as Solvable : { problem: given as Problem };
}

export function iterateFile(
  { problem, strict, answer }: Solvable,
  method: Method,
  options: RouteOptions,
): Steps<Solution> {
  const { through } = options;
  const solve: Solver = (own, asked) =>
    iterateWith({ problem: own, strict: new Set(strict) }, method, { ...asked, through });
  return onKernels(
    kernelChoice(options.kernels),
    answer ? answer(solve, { ...options, method }) : solve(problem, options),
  );
}

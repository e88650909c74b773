// A conic form is solved as an LMI, or through its dual where that is smaller. Either way the answer
// is put in the form's own variables, and verified on its own constraints.
import {
  type ConicForm,
  dualOf,
  heldToLevel,
  isDualSmaller,
  totalEntries,
  withLeastTrace,
} from "../problem/conic/conic_form.ts";
import { checkedLmi, ConicLmi } from "../problem/conic/conic_lmi.ts";
import { objectiveSize } from "../problem/natural_scales.ts";
import { senseSign } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { objectiveValue } from "../verify/objective_value.ts";
import { checkRay } from "../verify/ray.ts";
import { leastRadii } from "../verify/reach.ts";
import { isWithinRelative } from "../verify/relative_violation.ts";
import { DEFAULT_TOLERANCE, FIRM_IN_DOUBLES } from "../verify/thresholds.ts";
import { totalViolation } from "../verify/total_violation.ts";
import { verify } from "../verify/verify.ts";
import { infeasibilityOf, LargestIterates } from "./dual_ray.ts";
import type { SolveOptions } from "./options.ts";
import { isVerdict, type Status } from "./outcome.ts";
import { observed, type Steps } from "./progress.ts";
import type { Solvable, Solver } from "./route.ts";
import type { Solution } from "./solution.ts";

/** Where the dual settles nothing, the form itself is tried if it has no more variables than this. */
const MOST_FOR_A_SECOND_TRY = 5000;

/** Of a larger matrix constraint, the factor in `dual` is all that is worth holding. */
const MOST_MULTIPLIERS = 1e7;

/** Why a verdict on the dual may leave the form's feasibility open. */
const WHY_OPEN: Partial<Record<Status, string>> = {
  optimal: "the point behind its dual's optimum misses its constraints",
  unbounded:
    "its dual is unbounded to many digits, so it is very likely infeasible, but that was not proved",
};

const NOTHING_FOUND = {
  x: undefined,
  y: undefined,
  violation: undefined,
  strict: false,
  interior: false,
  proof: undefined,
  radius: undefined,
  radii: undefined,
  objective: undefined,
  bound: undefined,
  gap: undefined,
  dual: undefined,
  certificate: undefined,
  evidence: undefined,
  ray: undefined,
};

class ConicSolver {
  readonly #start = performance.now();
  readonly #tolerance: number;
  /** The last solve, with the costs of all. */
  #last?: Solution;
  #largest = new LargestIterates();

  constructor(readonly solve: Solver, readonly options: SolveOptions) {
    this.#tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
  }

  *directly(lmi: ConicLmi): Steps<Solution> {
    const { form } = lmi, count = totalEntries(form.variables);
    const found = yield* this.#run(lmi.problem, {}),
      { status } = found,
      Y = status === "infeasible" ? found.certificate : found.dual;
    const own = {
      ...found,
      x: found.x?.slice(0, count),
      ray: found.ray?.slice(0, count),
      radii: found.radii?.slice(0, count),
      y: Y && totalEntries(form.constraints) <= MOST_MULTIPLIERS ? lmi.multipliers(Y) : undefined,
    };
    // The pieces of a long cone could each use up the tolerance.
    if (lmi.problem.variables === count || !isVerdict(status) || !own.x || found.interior) {
      return own;
    }
    const point = this.#checked(new ConicLmi(form, { isUncut: true }), own.x);
    return point
      ? { ...own, violation: point.violation }
      : this.#stalled("its point meets the pieces of a long cone, but not the whole");
  }

  /** `smaller` is the LMI of its dual. */
  *#throughDual(given: ConicForm, smaller: ConicLmi): Steps<Solution> {
    const { level, optimize } = this.options,
      form = level === undefined ? given : heldToLevel(given, level);
    const own = checkedLmi(form);
    if (!optimize) return yield* this.#point(form, own);
    const { coefficients, constant } = form.objective;
    if (!coefficients.some(Boolean)) {
      const point = yield* this.#point(form, own);
      return point.status === "feasible"
        ? { ...point, status: "optimal", objective: constant, bound: constant, gap: 0 }
        : point;
    }
    const dual = form === given ? smaller : new ConicLmi(dualOf(form)),
      found = yield* this.#run(dual.problem, { level: undefined });
    if (found.status === "infeasible") {
      const ray = found.certificate && dual.multipliers(found.certificate),
        point = yield* this.#point(form, own);
      if (point.status !== "feasible") return point;
      // An exact certificate is an exact ray. After presolve there may be none, and the form an optimum.
      const isProved = found.proof === "exact" && found.evidence?.reductions.length === 0;
      return ray &&
          (isProved || checkRay(new ConicLmi(form, { isUncut: true }).problem, { high: ray }))
        ? {
          ...point,
          status: "unbounded",
          proof: "numerical",
          ray,
          objective: objectiveValue(form.objective, point.x!),
        }
        : this.#stalled("it is feasible and its dual is not, but no ray was verified");
    }
    const point = this.#pointBehind(found, dual, own);
    if (point.status !== "feasible") return point;
    const objective = objectiveValue(form.objective, point.x!),
      sign = senseSign(form.objective),
      distance = Math.abs(objective - found.objective!);
    const size =
      Math.abs(objective) > 2 * Math.max(distance, Math.abs(found.objective! - found.bound!))
        ? Math.abs(objective)
        : objectiveSize(dual.problem);
    const gap = Math.max(distance / size, found.gap!);
    if (!(gap <= this.#tolerance)) {
      return this.#stalled("the point behind its dual's optimum is short of the tolerance");
    }
    // A dual point that misses its cones bounds only the points within some radius, and pays for that with half of the gap to spare.
    const miss = found.strict ? 0 : totalViolation(dual.problem, found.x!), isExact = miss === 0;
    const pad = isExact ? 0 : (this.#tolerance - gap) * size / 2;
    if (!isExact && leastRadii(own.problem, point.x).some((least) => pad / miss < least)) {
      return this.#stalled("its dual's optimum bounds only the points of about its own size");
    }
    return {
      ...point,
      status: "optimal",
      proof: "numerical",
      objective,
      bound: sign * Math.min(sign * found.objective! - pad, sign * objective),
      gap: gap + pad / size,
      radius: isExact ? undefined : pad / miss,
      y: found.x!.slice(0, totalEntries(form.constraints)),
    };
  }

  /** What the dual leaves open or only numerical is settled on the form itself, if that is small. */
  *byEitherForm(form: ConicForm, smaller: ConicLmi): Steps<Solution> {
    const first = yield* this.#throughDual(form, smaller);
    const isInDoubt = first.stalled || (first.status === "infeasible" && first.proof !== "exact");
    if (!isInDoubt || totalEntries(form.variables) > MOST_FOR_A_SECOND_TRY) return first;
    const second = yield* this.directly(new ConicLmi(form)),
      { status, stalled, iterations, oracleCalls, seconds, stages } = second;
    const wasCutShort = status.endsWith("-limit") && !stalled;
    return wasCutShort && isVerdict(first.status)
      ? { ...first, iterations, oracleCalls, seconds, stages }
      : second;
  }

  *#point(form: ConicForm, own: ConicLmi): Steps<Solution> {
    const dual = new ConicLmi(dualOf(withLeastTrace(form)));
    return this.#pointBehind(
      yield* this.#run(dual.problem, { level: undefined, optimize: true }),
      dual,
      own,
    );
  }

  /** What a solve of the dual shows of the form's feasibility. */
  #pointBehind(found: Solution, dual: ConicLmi, own: ConicLmi): Solution {
    const { status, stalled } = found, base = { ...found, ...NOTHING_FOUND };
    if (status === "wrong") return { ...base, reason: `on its dual: ${found.reason}` };
    if (!isVerdict(status) && !stalled) return base;
    const point = status === "optimal" && this.#checked(own, dual.multipliers(found.dual!));
    if (point) return { ...base, ...point, status: "feasible" };
    const ray = found.ray ?? this.#largest.rayFor(own.form);
    const strength = checkRay(dual.problem, { high: ray }) === "exact"
      ? { proof: "exact" } as const
      : infeasibilityOf(own.form, ray, FIRM_IN_DOUBLES);
    if (!strength) {
      return stalled ? base : this.#stalled(WHY_OPEN[status] ?? `its dual is ${status}`);
    }
    return {
      ...base,
      ...strength,
      status: "infeasible",
      reason: undefined,
      stalled: undefined,
      y: ray,
    };
  }

  #checked(
    { problem, isWhole }: ConicLmi,
    x: Float64Array,
  ): Pick<Solution, "x" | "violation" | "strict" | "interior" | "proof"> | undefined {
    const tolerance = this.#tolerance,
      { feasible, exact, violation, strict, interior } = verify(problem, x, { tolerance });
    if (!feasible || !(exact || isWithinRelative(problem, x, tolerance))) return undefined;
    // Nothing is claimed of a cone that was left out.
    return isWhole
      ? { x, violation, strict, interior, proof: exact ? "exact" : "numerical" }
      : { x, violation, strict: false, interior: false, proof: "numerical" };
  }

  #stalled(reason: string): Solution {
    return { ...this.#last!, ...NOTHING_FOUND, status: "iteration-limit", stalled: true, reason };
  }

  *#run(problem: Problem, changes: SolveOptions): Steps<Solution> {
    const { timeLimit = Infinity, maxIterations } = this.options,
      { iterations = 0, oracleCalls = 0, seconds = 0, stages = [] } = this.#last ?? {};
    const steps = this.solve(problem, {
      ...this.options,
      ...changes,
      timeLimit: Math.max(timeLimit - (performance.now() - this.#start) / 1000, Number.MIN_VALUE),
      maxIterations: maxIterations && Math.max(maxIterations - iterations, 0),
    });
    this.#largest = new LargestIterates();
    const found = yield* observed(steps, this.#largest.observe);
    return this.#last = {
      ...found,
      iterations: iterations + found.iterations,
      oracleCalls: oracleCalls + found.oracleCalls,
      seconds: seconds + found.seconds,
      stages: [...new Set([...stages, ...found.stages ?? []])],
    };
  }
}

/** The smaller of a form's two LMIs, and what answers for the form. `inFile` orders its variables as its file does. */
export function solvableOf(
  form: ConicForm,
  inFile: (x: Float64Array) => Float64Array = (x) => x,
): Solvable {
  const isDual = isDualSmaller(form), smaller = new ConicLmi(isDual ? dualOf(form) : form);
  return {
    problem: smaller.problem,
    ...isDual && { isDual },
    conic: { form, inFile },
    *answer(solve, options) {
      const { strict, method, mu, hoffman } = options,
        solver = new ConicSolver(solve, options);
      // Strictness and an error-bound constant belong to the form as it stands, and a peer gives no bound.
      const found = isDual && !(strict || method.isAdapter || mu || hoffman)
        ? yield* solver.byEitherForm(form, smaller)
        : yield* solver.directly(isDual ? new ConicLmi(form) : smaller);
      return {
        ...found,
        x: found.x && inFile(found.x),
        ray: found.ray && inFile(found.ray),
        radii: found.radii && inFile(found.radii).map(Math.abs),
        y: found.y?.slice(0, totalEntries(form.constraints)),
      };
    },
  };
}

// A matrix variable takes a variable for each entry. The dual has one for each constraint on it instead.
import { triangleCount } from "../../../linalg/triangle_count.ts";
import { type Layout, layoutOf, type Piece } from "../../../oracles/layout.ts";
import type { Multipliers } from "../../../problem/multipliers.ts";
import type { Objective, Problem } from "../../../problem/problem.ts";
import { checkCertificate } from "../../../verify/certificate.ts";
import { isOrdinary, isWithinRelative } from "../../../verify/relative_violation.ts";
import { sweptDuals } from "../../../verify/sweep.ts";
import { DATA_ROUNDING, FIRM_IN_DOUBLES } from "../../../verify/thresholds.ts";
import { restoredMultipliers } from "../../factored/restore_dual.ts";
import type { Candidate, Claim, Context } from "../../method.ts";
import { findOptimum } from "../find_optimum.ts";
import { DualAnswer } from "./dual_answer.ts";
import { DualProblem } from "./dual_problem.ts";
import { contextFor, type Form } from "./form.ts";
import { variableCones } from "./variable_cones.ts";

class AsDual implements Form {
  readonly name = "dual";
  readonly problem: Problem;
  readonly layout: Layout;
  readonly isFaithful = true;
  readonly #answer: DualAnswer;

  constructor(
    readonly given: Problem,
    readonly givenLayout: Layout,
    readonly cones: ReadonlySet<Piece>,
  ) {
    const coefficients = new Float64Array(given.variables);
    const none: Objective = { sense: "minimize", coefficients, constant: 0 };
    const dual = new DualProblem(givenLayout, cones, given.objective ?? none);
    this.problem = dual.problem;
    this.layout = layoutOf(dual.problem);
    this.#answer = new DualAnswer(given, dual);
  }

  hasInterior(): boolean {
    return true;
  }

  original({ x, dual, dualSoFar, ray, low, gap, isRevisit }: Candidate): Candidate {
    const answer = this.#answer, z = { high: x, low: low?.ray };
    const slack = dual && !z.low ? this.#restored(dual) : dual ?? dualSoFar!();
    const Y = dual && answer.multipliers(z);
    return {
      x: answer.point(slack),
      dual: Y?.high,
      dualSoFar: () => answer.multipliers(z).high,
      ray: ray && answer.point(slack, 0),
      low: { dual: Y?.low },
      gap,
      isRevisit,
    };
  }

  /** With no costs, the dual's path leads its multipliers to the centre of the original's feasible set, or its point along a certificate. */
  *findPoint(context: Context): Generator<Float64Array, Claim, void> {
    const { given, givenLayout, cones } = this, answer = this.#answer;
    if (given.objective) {
      return yield* new AsDual({ ...given, objective: undefined }, givenLayout, cones).findPoint(
        context,
      );
    }
    const run = findOptimum(contextFor(this, context), true);
    for (let next = run.next();; next = run.next("open")) {
      if (next.done) return { ...next.value, distrustsTolerance: true };
      const { ray, dual, low } = next.value, { x } = this.original(next.value);
      yield x;
      if (dual && isWithinRelative(given, x, DATA_ROUNDING) && isOrdinary(given, x)) {
        return { status: "feasible", x };
      }
      for (
        const Y of ray ? sweptDuals(given, answer.multipliers({ high: ray, low: low?.ray }, 0)) : []
      ) {
        const { proves, error, margin } = checkCertificate(given, Y.high, Y.low);
        if (proves === "infeasible" && error <= FIRM_IN_DOUBLES * margin) {
          return { status: "infeasible", certificate: Y.high, certificateLow: Y.low };
        }
      }
    }
  }

  /** The original's equalities are the dual's 𝒜*Y + c = 0, and a point is held to more digits than a bound. */
  #restored(slack: Multipliers): Multipliers {
    return restoredMultipliers(this.problem, slack);
  }
}

/** Undefined unless the dual has fewer variables. The layout must be without cones. */
export function asDual(problem: Problem, layout: Layout): Form | undefined {
  const cones = variableCones(layout);
  const variables = layout.pieces.reduce(
    (sum, piece) =>
      piece.kind === "matrix" && !cones.has(piece)
        ? sum + triangleCount(piece.members.length)
        : sum,
    0,
  );
  if (cones.size === 0 || variables >= layout.variables) return undefined;
  const form = new AsDual(problem, layout, cones), { variables: own } = form.problem;
  return own > 0 && own < layout.variables ? form : undefined;
}

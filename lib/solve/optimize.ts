// The stages of an optimisation: cold starts, a feasible point, the optimum from there, and a ray.
import type { Method } from "../methods/method.ts";
import { prepare } from "../oracles/prepared.ts";
import { zeroMultipliers } from "../problem/multipliers.ts";
import { objectiveOf } from "../problem/objective.ts";
import { objectiveValue } from "../verify/objective_value.ts";
import { coldStart } from "./cold_start.ts";
import { decide } from "./decide.ts";
import { drive, type RunOptions } from "./driver.ts";
import { OptimalityGoal } from "./optimality_goal.ts";
import type { Outcome } from "./outcome.ts";
import { postsolve } from "./postsolve.ts";
import { afterPresolve, presolve, unreduced } from "./presolve.ts";
import type { Steps } from "./progress.ts";
import { raySearch } from "./ray_search.ts";
import { whyRefused } from "./refusal.ts";
import { inStages, type Stage } from "./stages.ts";
import { type Question, relativeStandard } from "./standard.ts";

function feasiblePoint(question: Question, method: Method): Stage {
  const { problem } = question, costs = objectiveOf(problem);
  return {
    isDue: ({ isFinal, inside }) => !isFinal && !inside,
    *run(_, options) {
      const found = yield* decide(question, method, options);
      if (found.status !== "feasible") return { ...found, isFinal: true };
      const inside = { x: found.x!, verification: found.verification! };
      const objective = objectiveValue(costs, inside.x);
      return costs.coefficients.some(Boolean)
        ? {
          ...found,
          status: "iteration-limit",
          reason: undefined,
          proof: undefined,
          objective,
          inside,
        }
        : {
          ...found,
          status: "optimal",
          objective,
          bound: objective,
          gap: 0,
          dual: zeroMultipliers(problem),
        };
    },
  };
}

function optimumFromInside(question: Question, method: Method): Stage {
  const { problem } = question, { raisesPrecision = false } = method;
  return {
    isDue: ({ isFinal, inside }) => !isFinal && inside !== undefined,
    *run({ inside, certificate, defiesPresolve, sound, bound }, options) {
      const presolved = raisesPrecision && !defiesPresolve ? presolve(problem) : unreduced(problem);
      const { face: { problem: face }, reductions } = presolved;
      const goal = new OptimalityGoal(
        face,
        relativeStandard(question, face),
        inside,
        raisesPrecision,
      );
      if (sound === "as it is" || (sound && inside!.verification.interior)) goal.soundBound = bound;
      const found = yield* drive(method, prepare(presolved.working), {
        ...options,
        originalDual: (dual) => postsolve(problem, presolved, dual),
        after: afterPresolve(presolved, options.after),
        goal,
        start: inside!.x,
      });
      const { dual, evidence } = found, { attempt, incumbent: { sawDual } } = goal;
      return {
        ...found,
        certificate,
        sawDual,
        inside,
        dual: dual && postsolve(problem, presolved, dual),
        evidence: evidence && { ...evidence, reductions },
        attempt: attempt && !dual
          ? { ...attempt, dual: postsolve(problem, presolved, attempt.dual) }
          : undefined,
      };
    },
  };
}

export function* optimize(question: Question, method: Method, options: RunOptions): Steps<Outcome> {
  const { problem } = question,
    refusal = whyRefused(method, problem, true),
    prepared = prepare(problem);
  if (refusal) return refusal;
  const isPlain = objectiveOf(problem).coefficients.some(Boolean) &&
    options.precision !== "double-double";
  const cold = isPlain ? method.coldStarts?.(problem, prepared.layout().value) ?? [] : [];
  // A first-order method has nothing to add to its own cold start.
  const warm = cold.length === 0 || cold.at(-1)!.raisesPrecision
    ? [feasiblePoint(question, method), optimumFromInside(question, method)]
    : [];
  const stages = [
    ...cold.map((own) => coldStart(question, own, prepared)),
    ...warm,
    raySearch(question),
  ];
  return yield* inStages(problem, stages, options);
}

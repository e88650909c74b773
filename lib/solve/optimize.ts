// An optimum by a method that optimises: feasibility first, then the objective, then a ray.
import { interiorPoint } from "../methods/interior_point/interior_point.ts";
import type { Method } from "../methods/method.ts";
import { rescaled } from "../methods/rescaled/rescaled.ts";
import { prepare } from "../oracles/prepared.ts";
import { zeroMultipliers } from "../problem/multipliers.ts";
import { objectiveOf, senseSign } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { missesByLastBits } from "../verify/data_rounding.ts";
import { decide, isThorough, leavesRoom } from "./decide.ts";
import { drive, type RunOptions } from "./driver.ts";
import { OptimalityGoal } from "./optimality_goal.ts";
import { costsOf, isVerdict, type Outcome, unrun } from "./outcome.ts";
import { postsolve } from "./postsolve.ts";
import { afterPresolve, presolve, unreduced } from "./presolve.ts";
import type { Steps } from "./progress.ts";
import { whyRefused } from "./refusal.ts";
import { seekRay, unlessUnbounded } from "./seek_ray.ts";
import { shortcut } from "./shortcut.ts";
import { type Checked, type Question, relativeStandard } from "./standard.ts";

/** `known` is a point that is feasible beyond doubt, and comes with the run before. */
function* fromInside(
  question: Question,
  method: Method,
  options: RunOptions,
  known?: Checked,
): Steps<Outcome> {
  const { problem } = question,
    first: Outcome = known
      ? { ...costsOf(options.after!), status: "feasible", ...known }
      : yield* decide(question, method, options);
  if (first.status !== "feasible") return first;
  const inside = { x: first.x!, verification: first.verification! }, { certificate } = first;
  if (objectiveOf(problem).coefficients.every((cost) => cost === 0)) {
    const { constant } = objectiveOf(problem), dual = zeroMultipliers(problem);
    return { ...first, status: "optimal", objective: constant, bound: constant, gap: 0, dual };
  }
  let last = first;
  for (const stage of method === rescaled ? [rescaled, interiorPoint] : [method]) {
    const thorough = isThorough(stage),
      presolved = thorough && !first.defiesPresolve ? presolve(problem) : unreduced(problem);
    const { problem: face } = presolved.face;
    const goal = new OptimalityGoal(face, relativeStandard(question, face), inside, thorough);
    last = yield* drive(stage, prepare(presolved.working), {
      ...options,
      originalDual: (dual) => postsolve(problem, presolved, dual),
      after: afterPresolve(presolved, last),
      goal,
      start: inside.x,
    });
    const { ray, sawDual } = goal.incumbent;
    if (
      stage !== rescaled && !(sawDual && last.status === "optimal") && !ray &&
      leavesRoom(last, options)
    ) {
      const search = yield* seekRay(goal.incumbent, { ...options, after: last });
      last = {
        stalled: last.stalled,
        ...costsOf(search),
        ...goal.verdict({ status: last.status, reason: last.reason }),
      };
    }
    const { dual, evidence } = last, { reductions } = presolved, { attempt } = goal;
    last = {
      ...last,
      certificate,
      dual: dual && postsolve(problem, presolved, dual),
      evidence: evidence && { ...evidence, reductions },
      attempt: attempt && !dual
        ? { ...attempt, dual: postsolve(problem, presolved, attempt.dual) }
        : undefined,
    };
    if (goal.standing === "firm" || !leavesRoom(last, options)) break;
  }
  return last;
}

/** Whether a shortcut's optimum at a sure point is left, after more digits gave no verdict and did not beat its bound. */
function stillStands(problem: Problem, quick: Outcome, last: Outcome): boolean {
  if (quick.status !== "optimal" || isVerdict(last.status)) return false;
  return (quick.verification!.exact || missesByLastBits(problem, quick.x!)) &&
    last.objective !== undefined &&
    senseSign(objectiveOf(problem)) * (last.objective - quick.bound!) >= 0;
}

/** The method's shortcuts first. What they leave open goes the thorough way, if the method has one and it fits. */
function* byStages(question: Question, method: Method, options: RunOptions): Steps<Outcome> {
  const { problem } = question, hasCosts = objectiveOf(problem).coefficients.some(Boolean);
  const refusal = whyRefused(method, problem, true), prepared = prepare(problem);
  if (refusal) return unrun("not-applicable", refusal);
  const isPlain = hasCosts && options.precision !== "double-double";
  const stages = isPlain ? method.shortcuts?.(problem, prepared.layout().value) ?? [] : [];
  let after: Outcome | undefined, known: Checked | undefined;
  for (const stage of stages) {
    const { outcome, isFinal, inside } = yield* shortcut(question, stage, {
      ...options,
      after,
      prepared,
    });
    const isLast = stage === stages.at(-1) && !stage.handsOnDoubts;
    const ends = isFinal || isLast || outcome.status === "not-applicable";
    if (ends || !leavesRoom(outcome, options)) return outcome;
    [after, known] = [outcome, inside];
  }
  const last = yield* fromInside(question, method, { ...options, after }, known);
  return after && stillStands(problem, after, last) ? { ...after, ...costsOf(last) } : last;
}

export function* optimize(question: Question, method: Method, options: RunOptions): Steps<Outcome> {
  return yield* unlessUnbounded(question, yield* byStages(question, method, options), options);
}

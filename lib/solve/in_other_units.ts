// Data at the ends of the range of doubles is solved in other units, which changes no digit of it.
import { equal } from "../linalg/arrays.ts";
import { InRange, rangeOfEntries } from "../problem/in_range.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { verify } from "../verify/verify.ts";
import { TOO_LARGE } from "../methods/interior_point/find_point.ts";
import { costsOf, isVerdict, type Outcome, unrun } from "./outcome.ts";
import { mapped, type Steps } from "./progress.ts";
import type { Question } from "./standard.ts";

function answerFor(units: InRange, found: Outcome, tolerance: number): Outcome {
  const { given } = units, { x, ray, objective, bound, verification, status } = found;
  const fits = [x, ray].every((own) => !own || equal(units.point(units.point(own), -1), own)) &&
    [objective, bound].every((own) => !own || units.value(units.value(own), -1) === own);
  if (!fits) {
    const reason = `${
      rangeOfEntries(given)
    }, and its answer is beyond 1e±308, where doubles end; use other units`;
    return { ...costsOf(found), status: "not-applicable", reason };
  }
  const point = x && units.point(x);
  // Only the absolute test of a point depends on the units.
  const { violation, feasible } = point && !verification?.exact
    ? verify(given, point, { tolerance })
    : { violation: 0, feasible: true };
  if (!feasible && verification?.feasible) {
    const stop = isVerdict(status) ? "iteration-limit" : status;
    return { ...costsOf(found), status: stop, stalled: true, reason: TOO_LARGE };
  }
  const perMargin = found.marginEvidence ? units.leastRowScale : 1;
  const radii = found.radii &&
    units.point(found.radii).map((own) => perMargin * Math.min(own, Number.MAX_VALUE));
  const inUnits = (Y?: Multipliers): Multipliers | undefined => Y && units.multipliers(Y);
  return {
    ...found,
    evidence: undefined,
    marginEvidence: undefined,
    x: point,
    verification: verification && { ...verification, violation },
    ray: ray && units.point(ray),
    objective: objective && units.value(objective),
    bound: bound && units.value(bound),
    radii,
    radius: radii?.reduce((least, own) => Math.min(least, own)),
    certificate: inUnits(found.certificate),
    dual: inUnits(found.dual),
  };
}

/** The outcome has no `evidence`, since the verifier could not recheck it in the given units. */
export function* inOtherUnits(
  { problem, strict, tolerance }: Question,
  solve: (question: Question) => Steps<Outcome>,
): Steps<Outcome> {
  const units = new InRange(problem), { objective } = units.problem;
  if (objective && !Number.isFinite(objective.constant)) {
    return unrun(
      "not-applicable",
      `${rangeOfEntries(problem)}, and its objective's constant leaves no digit to the rest`,
    );
  }
  const found = yield* mapped(solve({ problem: units.problem, strict, tolerance }), (progress) => ({
    ...progress,
    x: units.point(progress.x),
    value: progress.value && units.value(progress.value),
  }));
  return answerFor(units, found, tolerance);
}

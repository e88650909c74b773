// The two routes to an optimum. Both hand what they find to an Incumbent, which verifies it.
import { followPath } from "../methods/interior_point/follow_path.ts";
import type { Context, Method } from "../methods/method.ts";
import { rescaled } from "../methods/rescaled/rescaled.ts";
import { equilibrate } from "../methods/scaled_space/equilibrate.ts";
import { layoutOf } from "../oracles/layout.ts";
import { prepare } from "../oracles/prepared.ts";
import { costsToMinimize, objectiveOf } from "../problem/objective.ts";
import { primalDual } from "../problem/primal_dual.ts";
import { rayProblem } from "../problem/ray_problem.ts";
import { drive, type Progress, type RunOptions } from "./driver.ts";
import type { Incumbent } from "./incumbent.ts";
import type { Outcome } from "./outcome.ts";

/** The last steps are cheap and gain digits fast, so the path goes on to this share of the tolerance. */
const POLISH = 1e-3;
/** Until the path's residuals have fallen this far, its evidence is not worth checking. */
const CHECK_FROM = 1e-4;

/** Runs of the driver, one after the other. The last one says why the search stopped. */
export type Stages = Generator<Progress, Outcome[], void>;

function* improve(context: Context, incumbent: Incumbent): Generator<Float64Array, void, void> {
  const { problem, tolerance } = context, objective = objectiveOf(problem);
  const costs = costsToMinimize(objective);
  const data = equilibrate(layoutOf(problem), "path");
  for (const { x, remaining, multipliers } of followPath(context, data, costs)) {
    const before = incumbent.gap, late = remaining <= CHECK_FROM;
    incumbent.offer(x, late ? multipliers() : undefined);
    if (late && !incumbent.bound) incumbent.offerRay(x);
    yield x;
    if (incumbent.ray || incumbent.gap <= POLISH * tolerance) return;
    if (incumbent.isOptimal && incumbent.gap > before / 2) return;
  }
}

/** Moves the answer a little towards a strictly feasible point, if that makes it strict and keeps it optimal. */
function nudgeInside(incumbent: Incumbent, inside: Float64Array): void {
  const { point, isOptimal } = incumbent;
  if (!point || point.verification.interior) return;
  for (let share = 1e-12; share < 1e-3; share *= 10) {
    const nudged = incumbent.check(point.x.map((entry, i) => entry + share * (inside[i] - entry)));
    if (!nudged?.verification.interior) continue;
    incumbent.point = nudged;
    if (isOptimal && !incumbent.isOptimal) incumbent.point = point;
    return;
  }
}

/** `rescaled` decides feasibility; then its Newton stage runs again, with the objective. */
export function* optimizeOnPath(incumbent: Incumbent, options: RunOptions): Stages {
  const prepared = prepare(incumbent.problem), first = yield* drive(rescaled, prepared, options);
  if (first.status !== "feasible") return [first];
  const free = objectiveOf(incumbent.problem).coefficients.every((cost) => cost === 0);
  const zero = incumbent.problem.blocks.map(({ size }) =>
    Array.from({ length: size }, () => new Float64Array(1))
  );
  incumbent.offer(first.x!, free ? zero : undefined);
  if (free) return [first];
  let second = yield* drive(
    { ...rescaled, iterate: (context) => improve(context, incumbent) },
    prepared,
    {
      ...options,
      after: first,
      until: () => false,
    },
  );
  if (!incumbent.bound && !incumbent.ray && second.status !== "time-limit") {
    // The path misses a ray that lies in a null space of the data, so that is looked for outright.
    const until = (
      { x }: Progress,
    ): boolean => (incumbent.offerRay(x), incumbent.ray !== undefined);
    const third = yield* drive(rescaled, prepare(rayProblem(incumbent.problem)), {
      ...options,
      after: second,
      until,
    });
    second = { ...third, status: second.status, reason: second.reason };
  }
  if (first.verification!.interior && !incumbent.ray) nudgeInside(incumbent, first.x!);
  return [first, second];
}

/** Solves the system of §2, beyond the tolerance where the dual bound needs that. */
export function* optimizePrimalDual(
  incumbent: Incumbent,
  method: Method,
  options: RunOptions,
): Stages {
  const { system, split } = primalDual(incumbent.problem);
  let due = incumbent.tolerance;
  const offer = (point: Float64Array): void => {
    const { x, Y } = split(point);
    incumbent.offer(x, Y);
  };
  const until = ({ x, violation }: Progress): boolean => {
    if (violation > due) return false;
    due = violation / 2;
    offer(x);
    return incumbent.isOptimal;
  };
  const outcome = yield* drive(method, prepare(system), { ...options, until });
  if (outcome.x && !incumbent.isOptimal) offer(outcome.x);
  const left = outcome.verification &&
    `the primal-dual system's violation reached ${outcome.verification.violation.toExponential(1)}`;
  return [{ ...outcome, reason: outcome.reason ?? left }];
}

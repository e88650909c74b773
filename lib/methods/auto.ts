import { withCones } from "../oracles/arrows.ts";
import { largestMatrix, type Layout, layoutOf } from "../oracles/layout.ts";
import { isLinearSystem, largestBlock, type Problem } from "../problem/problem.ts";
import { admmWithin } from "./baselines/admm.ts";
import { findInward } from "./factored/inward.ts";
import { cheapest } from "./interior_point/forms/cheapest.ts";
import {
  coldInteriorPoint,
  interiorPoint,
  thenNewtonSteps,
} from "./interior_point/interior_point.ts";
import { lowRank, lowRankWithin } from "./low_rank/low_rank.ts";
import { lowRankCost } from "./low_rank/search.ts";
import { type Method, MOST_CHEAP_ROWS } from "./method.ts";
import { admmCost, MOST_BYTES } from "./predicted_cost.ts";
import { tryDescent } from "./rescaled/descent.ts";
import { inNaturalUnits } from "./scaling/equilibrate.ts";

/** Beyond this many variables a Newton step costs so much that descent is worth a try first. */
const MANY_VARIABLES = 400;
/** Beyond this many, a way straight inward is worth a look before either. */
const MOST_CHEAP_VARIABLES = 4000;
/** A first-order method is tried if it should cost this share of Newton steps, and may overrun its forecast so many times. */
const WORTH_A_TRY = 0.7, OVERRUN = 10;

function hasInward(problem: Problem, layout = layoutOf(problem)): boolean {
  return findInward(inNaturalUnits(problem, layout).layout) !== undefined;
}

/**
 * The first-order methods that promise to be cheaper, the cheapest first, and then Newton steps.
 * Each may spend only so much that a wrong guess does not double the time.
 */
function plan(problem: Problem, layout: Layout): Method[] {
  const newton = cheapest(problem, layout).cost,
    fits = newton.bytes <= MOST_BYTES;
  const others = [
    { cost: lowRankCost(layout), within: (operations: number) => lowRankWithin(operations) },
    { cost: admmCost(layout), within: (_: number, steps: number) => admmWithin(steps) },
  ].filter(({ cost }) =>
    cost.bytes <= MOST_BYTES && (!fits || cost.operations <= WORTH_A_TRY * newton.operations)
  )
    .sort((a, b) => a.cost.operations - b.cost.operations);
  // Without a way inward, a first-order method's x is seldom feasible enough for a verdict.
  if (fits && !(others.length > 0 && hasInward(problem, layout))) return [coldInteriorPoint];
  const tries = others.map(({ cost, within }, k) => {
    const times = fits
      ? Math.min(OVERRUN, newton.operations / others.length / cost.operations)
      : k < others.length - 1
      ? OVERRUN
      : Infinity;
    return within(times * cost.operations, times * cost.steps);
  });
  return fits ? thenNewtonSteps(tries) : tries;
}

/** The method that `auto` leaves a question of feasibility to, where its own would hold a large matrix in full. */
function sparseStandIn(problem: Problem): Method | undefined {
  const isWide = problem.variables > MOST_CHEAP_VARIABLES && !isLinearSystem(problem);
  if (largestBlock(problem) <= MOST_CHEAP_ROWS && !isWide) return undefined;
  const layout = layoutOf(problem),
    isLarge = isWide || largestMatrix(withCones(layout)) > MOST_CHEAP_ROWS;
  return interiorPoint.exceedsMemory!(problem, () => layout) ||
      (isLarge && hasInward(problem, layout))
    ? lowRank
    : undefined;
}

export const auto: Method = {
  ...interiorPoint,
  name: "auto",
  summary: "low-rank, admm or interior-point, by what the structure predicts them to cost",
  exceedsMemory: undefined,
  coldStarts: plan,
  standIn: sparseStandIn,
  *iterate(context) {
    const { problem } = context, layout = context.layout ?? (() => layoutOf(problem));
    if (
      problem.variables > MANY_VARIABLES &&
      problem.blocks.every(({ kind }) => kind !== "equalities") && !cheapest(problem, layout()).form
    ) {
      context.handOver?.("rescaled");
      yield* tryDescent(context);
    }
    context.handOver?.(interiorPoint.name);
    const reason = interiorPoint.exceedsMemory!(problem, layout);
    return reason ? { status: "iteration-limit", reason } : yield* interiorPoint.iterate(context);
  },
  optimize(context) {
    context.handOver?.(interiorPoint.name);
    return interiorPoint.optimize!(context);
  },
};

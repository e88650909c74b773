// docs/solver.md describes it.
import { withCones } from "../../oracles/arrows.ts";
import type { Layout } from "../../oracles/layout.ts";
import type { Problem } from "../../problem/problem.ts";
import { type Candidate, type Method, relayed } from "../method.ts";
import { whyTooLarge } from "../predicted_cost.ts";
import { cheapest } from "./forms/cheapest.ts";
import {
  lookForPoint,
  optimizeFromColdStart,
  optimizeFromInside,
} from "./forms/in_cheapest_form.ts";
import { WARM_START } from "./settings.ts";
import type { Near } from "./warm_start.ts";

function exceedsMemory(problem: Problem, layout: () => Layout): string | undefined {
  const reason = whyTooLarge("Newton steps", cheapest(problem, layout()).cost);
  return reason && `${reason}; low-rank and admm need less`;
}

export const interiorPoint: Method = {
  name: "interior-point",
  summary: "Newton steps over cones, in double-double where doubles do not settle it",
  origin: "ours",
  formulation: "nonsmooth",
  seeksInterior: true,
  needsFeasibleStart: true,
  worksOn: (problem, layout) => withCones(cheapest(problem, layout).form?.layout ?? layout),
  exceedsMemory,
  iterate: lookForPoint,
  optimize: optimizeFromInside,
  raisesPrecision: true,
  coldStarts: () => [coldInteriorPoint],
};

export const coldInteriorPoint: Method = { ...interiorPoint, optimize: optimizeFromColdStart };

/** Some first-order methods, and then Newton steps from the best that those have reached, if that is near enough. */
export function thenNewtonSteps(methods: readonly Method[]): Method[] {
  let near: Near | undefined, least = WARM_START.gap;
  const overheard = methods.map((method): Method => ({
    ...method,
    *optimize(context) {
      let last: Candidate | undefined;
      const { claim, standing } = yield* relayed(method.optimize!(context), (own) => last = own);
      if (standing !== "open" || !(last?.gap! < least)) return claim;
      [near, least] = [{ x: last!.x.slice(), dual: last!.dual ?? last!.dualSoFar!() }, last!.gap!];
      return claim;
    },
  }));
  return [...overheard, {
    ...interiorPoint,
    optimize: (context) => optimizeFromColdStart(context, near),
  }];
}

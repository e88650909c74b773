import { layoutOf } from "../../oracles/layout.ts";
import { costsToMinimize, objectiveOf } from "../../problem/objective.ts";
import type { Candidate, Context, Standing } from "../method.ts";
import { equilibrate } from "../scaling/equilibrate.ts";
import { followPath } from "./follow_path.ts";

/** Until the path's residuals have fallen this far, its evidence is not worth checking. */
const CHECK_FROM = 1e-4;

/** Follows the central path of the problem with its objective. */
export function* optimizeOnPath(context: Context): Generator<Candidate, void, Standing> {
  const { problem } = context, costs = costsToMinimize(objectiveOf(problem));
  const data = equilibrate(layoutOf(problem), "path");
  for (const { x, remaining, multipliers } of followPath(context, data, costs)) {
    yield remaining <= CHECK_FROM
      ? { x, dual: multipliers(), ray: x }
      : { x, dualSoFar: multipliers };
  }
}

import { costsToMinimize, objectiveOf } from "../../problem/objective.ts";
import { objectiveValue } from "../../verify/objective_value.ts";
import { ROUNDING_MADE } from "../../verify/thresholds.ts";
import { restoredMultipliers } from "../factored/restore_dual.ts";
import type { Candidate, Claim, Context, Standing } from "../method.ts";
import { Path } from "./path.ts";
import { Restoration } from "./restoration.ts";
import { OPTIMUM } from "./settings.ts";

/** Follows the embedding with the objective, in more precision for as long as the verdict is not firm. */
export function* findOptimum(
  context: Context,
  hasInterior: boolean,
): Generator<Candidate, Claim, Standing> {
  const { problem, tolerance } = context, objective = objectiveOf(problem);
  const path = new Path(context, costsToMinimize(objective));
  let standing: Standing = "open";
  do {
    const { iteration, precision } = path, { system } = iteration;
    const restoration = new Restoration(hasInterior, precision, system.cones.isLinear);
    while (!restoration.isSpent && path.advance(restoration.kind)) {
      const { high: x, low } = system.point(),
        { measures: { complementarity }, homogeneous } = iteration;
      const value = objectiveValue(objective, x) / path.scaled.costScale;
      const size = Math.max(Math.abs(value), OPTIMUM.nearZero[precision]),
        gap = complementarity / size;
      const diverging = restoration.kind === "embedding" &&
        homogeneous.kappa * OPTIMUM.diverging >= 1;
      restoration.observe(diverging ? Infinity : gap / tolerance, iteration.lengths.dual === 1);
      const nearZero = size <= 10 * complementarity && complementarity <= tolerance;
      const isDue = gap <= OPTIMUM.offerFrom * tolerance || nearZero || restoration.isLate;
      const dual = isDue ? system.dual() : undefined;
      if (standing === "doubtful" && dual && path.roundingShare(x, dual) >= ROUNDING_MADE) {
        // Whatever the path found from here on would be an effect of rounding in the data.
        if (precision === "double-double") return { status: "iteration-limit" };
        break;
      }
      const ray = diverging || restoration.isLate ? x : undefined,
        dualSoFar = () => system.dual().high;
      standing = yield {
        x,
        gap,
        dual: dual?.high,
        dualSoFar,
        ray,
        low: { dual: dual?.low, ray: low },
      };
      // Without a dual interior, that residual can hide more than the tolerance until the path is past its end.
      if (
        standing === "open" && precision !== "double" && gap <= tolerance && !system.cones.isLinear
      ) {
        standing = yield {
          x,
          gap,
          dual: restoredMultipliers(problem, dual!.high),
          isRevisit: true,
        };
      }
      if (standing === "doubtful" && precision === "double" && !path.affords(standing)) {
        path.doubles!.allowance = 0;
        restoration.hurry();
      }
    }
  } while (standing !== "firm" && path.goOn(standing));
  return { status: "iteration-limit", reason: path.ending };
}

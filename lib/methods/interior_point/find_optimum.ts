import { costsToMinimize, objectiveOf } from "../../problem/objective.ts";
import { objectiveValue } from "../../verify/objective_value.ts";
import { ROUNDING_MADE } from "../../verify/thresholds.ts";
import { verify } from "../../verify/verify.ts";
import type { Candidate, Claim, Context, Standing } from "../method.ts";
import { Path } from "./path.ts";
import { Restoration } from "./restoration.ts";
import { OPTIMUM } from "./settings.ts";

/** Follows the embedding with the objective, in more precision for as long as the verdict is not firm. */
export function* findOptimum(context: Context): Generator<Candidate, Claim, Standing> {
  const { problem, tolerance, start } = context, objective = objectiveOf(problem);
  const path = new Path(context, costsToMinimize(objective)), { interior } = verify(problem, start);
  let standing: Standing = "open";
  do {
    const { iteration, precision } = path, { system } = iteration;
    const restoration = new Restoration(interior, precision, system.cones.isLinear);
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
      if (standing === "doubtful" && precision === "double" && !path.affords(standing)) {
        path.doubles!.allowance = 0;
        restoration.hurry();
      }
    }
  } while (standing !== "firm" && path.goOn(standing));
  return { status: "iteration-limit", reason: path.ending };
}

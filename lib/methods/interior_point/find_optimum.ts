import { costsToMinimize, objectiveOf } from "../../problem/objective.ts";
import { isLinearSystem } from "../../problem/problem.ts";
import { objectiveValue } from "../../verify/objective_value.ts";
import { ROUNDING_MADE } from "../../verify/thresholds.ts";
import { verify } from "../../verify/verify.ts";
import type { Candidate, Claim, Context, Precision, Standing } from "../method.ts";
import { CentralPath, isModerate } from "./central_path.ts";
import { Restoration } from "./restoration.ts";

/** Evidence is offered once the gap is within this many times the tolerance. */
const OFFER_FROM = 100;
/** An objective this near to 0, in the data's units, has no digits to wait for. */
const NEAR_ZERO: Record<Precision, number> = { "double": 1e-4, "double-double": 1e-15 };
/** τ is this far below κ on the way to a ray. */
const DIVERGING = 1e-3;

/** Follows the path with the objective, in more precision for as long as the verdict is not firm. */
export function* findOptimum(context: Context): Generator<Candidate, Claim, Standing> {
  const { problem, tolerance, start } = context, objective = objectiveOf(problem);
  const path = new CentralPath(context, costsToMinimize(objective)),
    { interior } = verify(problem, start);
  let standing: Standing = "open";
  do {
    const restoration = new Restoration(interior, path.precision, isLinearSystem(problem));
    while (!restoration.isSpent && path.advance(restoration.aims)) {
      const { embedding, system, precision } = path, { high: x, low } = system.point();
      if (!isModerate(x)) break;
      const size = Math.max(
        Math.abs(objectiveValue(objective, x)) / path.scaled.costScale,
        NEAR_ZERO[precision],
      );
      const diverging = !restoration.aims.holdTau && system.tau <= DIVERGING * embedding.kappa;
      const gap = embedding.complementarity / size / tolerance;
      restoration.observe(diverging ? Infinity : gap, embedding.wasFull);
      const nearZero = size <= 10 * embedding.complementarity &&
        embedding.complementarity <= tolerance;
      const dual = gap <= OFFER_FROM || nearZero || restoration.isLate ? system.dual() : undefined;
      if (standing === "doubtful" && dual && path.roundingShare(x, dual) >= ROUNDING_MADE) {
        // Whatever the path found from here on would be an effect of rounding in the data.
        if (precision === "double-double") return { status: "iteration-limit" };
        break;
      }
      const ray = diverging || restoration.isLate ? x : undefined;
      // In double-double, reading the dual point costs a factorisation and moves it.
      const dualSoFar = precision === "double" ? () => system.dual().high : undefined;
      standing = yield { x, dual: dual?.high, dualSoFar, ray, low: { dual: dual?.low, ray: low } };
      if (standing === "doubtful" && precision === "double" && !path.affordsDoubt) {
        path.economise();
        restoration.hurry();
      }
    }
  } while (standing !== "firm" && path.goOn(standing));
  return { status: "iteration-limit", reason: path.ending };
}

// Ours, not the paper's; docs/rescaled.md describes it. No rate is claimed.
import { NumericalError } from "../../linalg/eigensolver.ts";
import { layoutOf } from "../../problem/layout.ts";
import { strongestCertificate } from "../../problem/sharpen.ts";
import { verify } from "../../problem/verify.ts";
import type { Claim, Context, Method } from "../method.ts";
import { descend } from "./descent.ts";
import { equilibrate, type Equilibrated } from "./equilibrate.ts";
import { followPath } from "./follow_path.ts";

/** Before the residuals have fallen this far, no multiplier is accurate enough to be worth checking. */
const CHECK_FROM = 1e-6;
/** A certificate whose equations hold to this share needs no improving. */
const FINE = 1e-13;

/** Newton steps reach what descent cannot: the boundary of a set with no interior, and certificates. */
function* settle(
  context: Context,
  data: Equilibrated,
): Generator<Float64Array, Claim | void, void> {
  const { problem, tolerance } = context;
  let best: Claim | undefined;
  for (
    const { x, remaining, multipliers } of followPath(
      context,
      data,
      new Float64Array(problem.variables),
    )
  ) {
    yield x;
    if (remaining > CHECK_FROM) continue;
    const { certificate, proves, error, margin } = strongestCertificate(problem, multipliers());
    if (proves === "infeasible") best = { status: "infeasible", certificate };
    else if (proves && best?.status !== "infeasible") {
      best = { status: "iteration-limit", certificate };
    }
    // A coarse certificate may only mean that the feasible set is thin, so the search goes on.
    if (!proves || Math.max(error, -margin) > FINE) continue;
    if (proves === "infeasible" || verify(problem, x, { tolerance }).feasible) break;
  }
  return best;
}

export const rescaled: Method = {
  name: "rescaled",
  summary: "L-BFGS with rescaling, then Newton steps; it finds strict points and certificates",
  origin: "ours",
  formulation: "nonsmooth",
  seeksInterior: true,
  *iterate(context) {
    const data = equilibrate(layoutOf(context.problem));
    try {
      if (data.layout.pieces.some(({ kind }) => kind === "matrix")) yield* descend(context, data);
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
    }
    return yield* settle(context, data);
  },
};

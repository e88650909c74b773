// Chambolle and Pock's primal-dual hybrid gradient method, with the adaptive restarts of Applegate,
// Hinder, Lu and Lubin (2023). They search for the primal weight ω; here it follows PDLP's rule.
import type { ConicProgram, PrimalDualIterate } from "../conic/conic_program.ts";
import { NormalizedGap } from "../conic/normalized_gap.ts";
import { bothTasks } from "../conic/primal_dual_method.ts";
import { SaddlePoint } from "../conic/saddle_point.ts";
import type { Context, Method } from "../method.ts";

/** A phase ends once the normalized duality gap has fallen by this factor, which is 1/e. */
const BETA = 0.36787944117144233;
/** That is tested every so many steps. */
const INTERVAL = 30;
/** As in PDLP, a phase also ends once it makes up this share of the run, so that ω can recover. */
const LONGEST_SHARE = 0.36;

function* steps(program: ConicProgram, context: Context): Generator<PrimalDualIterate> {
  const { B, c, cone } = program, { start, oracle, restart } = context;
  const [z, average, origin] = [0, 1, 2].map(() => new SaddlePoint(program));
  const W = program.slack(), gap = new NormalizedGap(program, oracle);
  const eta = 0.9 / (program.operatorNorm() || 1);
  let omega = c.norm() > 0 && B.norm() > 0 ? c.norm() / B.norm() : 1, lastGap = Infinity;
  z.x.setScaled(1, program.scaledPoint(start));
  program.residual(z.x, z.byY);
  program.adjoint(z.Y, 1, z.byX);
  origin.copy(z);
  for (let t = 1, total = 1;; t++, total++) {
    z.x.addScaled(-eta / omega, z.byX);
    W.setScaled(-eta * omega, z.byY); // Y + ηω(𝒜(2x⁺ − x) − B)
    program.residual(z.x, z.byY);
    W.addScaled(2 * eta * omega, z.byY);
    W.addScaled(1, z.Y);
    z.Y.setScaled(1, W);
    cone.project(z.Y);
    program.adjoint(z.Y, 1, z.byX);
    oracle.bill();
    average.moveTowards(z, 1 / t);

    // What the projection took off is a slack: S = (Y⁺ − W)/ηω.
    W.addScaled(-1, z.Y);
    W.setScaled(-1 / (eta * omega), W);
    W.addScaled(1, z.byY);
    yield { x: z.x, Y: z.Y, primalResidual: W, dualResidual: z.byX };

    if (t % INTERVAL !== 0) continue;
    const [atAverage, atLast] = [average, z].map((point) => gap.at(point, origin, omega));
    const least = Math.min(atAverage, atLast);
    if (least > BETA * lastGap && t < LONGEST_SHARE * total) continue;
    if (atAverage <= atLast) z.copy(average);
    const [xMoved, YMoved] = gap.distances(z, origin);
    if (xMoved > 0 && YMoved > 0) omega = Math.sqrt(omega * YMoved / xMoved);
    lastGap = gap.at(z, origin, omega);
    origin.copy(z);
    t = 0;
    restart();
  }
}

export const pdhg: Method = {
  name: "pdhg",
  summary:
    "the primal-dual hybrid gradient method, with Applegate, Hinder, Lu and Lubin's restarts",
  origin: "baseline",
  ...bothTasks(steps),
};

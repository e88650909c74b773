// The error bound that a strictly feasible point or direction gives. docs/constants.md has the arguments.
import { distance } from "../linalg/arrays.ts";
import type { Precision } from "../methods/method.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { type Problem, totalSize } from "../problem/problem.ts";
import { checkCertificate } from "../verify/certificate.ts";
import {
  cutOf,
  normAtMost,
  provedMargin,
  steepestAtMost,
  UPWARDS,
  violationsAtMost,
} from "../verify/error_bounds.ts";
import { sweptDuals } from "../verify/sweep.ts";
import { verify } from "../verify/verify.ts";
import type { Steps } from "../solve/progress.ts";
import { type Auxiliary, shifted } from "./auxiliary.ts";
import type { Ball, ConstantBracket } from "./bracket.ts";
import { equalityConstant } from "./equalities.ts";

/** A search ends once its bounds are within this share of each other. */
export const TIGHT = 5e-4;

/** A multiplier whose 𝒜*Y cancels to this share ends the search for a direction. A local bound needs no proof of that. */
const NO_DIRECTION = 1e-9;

export interface Bounds extends Omit<ConstantBracket, "name" | "isCutShort"> {
  /** The multipliers behind a global lower bound. */
  readonly hardest?: Multipliers;
}

export const EVERYWHERE = { status: "bracketed", scope: "global", rightSides: "all" } as const;

/** Whether a residual is measured by its largest violation, as for μ, or by the norm of all, as for H. */
export type Measure = ConstantBracket["name"];

function sizeOfResidual({ blocks }: Problem, x: Float64Array, measure: Measure): number {
  const violations = violationsAtMost(blocks, x);
  return measure === "mu" ? violations.reduce((a, b) => Math.max(a, b), 0) : normAtMost(violations);
}

/** The best bound that any point or direction has given so far. */
class BestInside {
  /** The length over the margin, for a point that meets the equalities exactly. */
  ratio = Infinity;
  margin = 0;
  ball?: Ball;

  /** `scale` is 0 for directions, and 1 for points. `reach` is the equalities' constant. */
  constructor(readonly problem: Problem, readonly scale: 0 | 1, readonly reach: number) {}

  offer(x: Float64Array, guess?: number): void {
    const { problem, scale, reach } = this, length = normAtMost(x);
    if (!(length < Infinity)) return;
    const equalities = problem.blocks.filter(({ kind }) => kind === "equalities");
    const move = reach * normAtMost(violationsAtMost(equalities, x, scale)) * UPWARDS;
    const margin = provedMargin(problem, x, scale, guess) -
      (move && move * steepestAtMost(problem));
    const ratio = (length + 2 * move) / margin * UPWARDS;
    if (!(margin > 0 && ratio < this.ratio)) return;
    [this.ratio, this.margin] = [ratio, margin];
    if (scale === 1) this.ball = { centre: x, radius: length };
  }

  /** A point first moves to the equalities' solutions, which may add to its other violations. */
  constant(measure: Measure): number {
    const { problem, reach, ratio } = this;
    if (reach === 0) return ratio;
    const rows = problem.blocks.reduce((sum, b) => sum + (b.kind === "equalities" ? b.size : 0), 0);
    const move = measure === "mu" ? Math.sqrt(rows) * reach : reach;
    return (move + ratio * (1 + move * steepestAtMost(problem))) * UPWARDS;
  }
}

/** What the best multiplier so far shows of the shortest direction. */
interface FromBelow {
  least: number;
  hardest?: Multipliers;
}

/** Looks for the shortest d with 𝒜d ⪯ −I. */
function* seekDirection(
  best: BestInside,
  below: FromBelow,
  solver: Auxiliary,
  precision?: Precision,
): Steps<void> {
  const { variables, blocks } = best.problem,
    cone = { variables, blocks: shifted(blocks, -1, "zero") };
  yield* solver.shortest(cone, variables, (d, Y, isSettled) => {
    if (!isSettled) {
      return best.ratio === Infinity &&
        [...Y ? sweptDuals(cone, Y) : []].some(({ high }) =>
          checkCertificate(cone, high).error <= NO_DIRECTION
        );
    }
    best.offer(d, 1);
    const { ratio = 0 } = (Y && cutOf(best.problem, Y)) ?? {};
    if (ratio > below.least) [below.least, below.hardest] = [ratio, Y!.high];
    return best.ratio <= below.least * (1 + TIGHT);
  }, precision);
}

/**
 * The distance over the residual at some point of the ball, which no constant is below. It is largest
 * just outside the feasible set, so the point is the nearest to 0 that is violated by `level`.
 */
export function* attainedRatio(
  problem: Problem,
  measure: Measure,
  solver: Auxiliary,
  { ball, margin = 0 }: { ball?: Ball; margin?: number } = {},
): Steps<number> {
  const { variables } = problem, origin = new Float64Array(variables);
  const first = sizeOfResidual(problem, origin, "mu");
  if (!(first > 0 && first < Infinity)) return 0;
  const level = Math.min(Math.max(margin || first / 100, first * 1e-5), first / 2);
  const atOrigin = sizeOfResidual(problem, origin, measure);
  let best = 0;
  const blocks = shifted(problem.blocks, level, "one");
  yield* solver.shortest({ variables, blocks }, variables, (x, Y, isSettled) => {
    const cut = isSettled && Y && cutOf(problem, Y);
    if (!cut) return false;
    const isInBall = !ball || distance(x, ball.centre) * (1 + 1e-9) <= ball.radius;
    const atX = isInBall ? cut.distanceFrom(x) / sizeOfResidual(problem, x, measure) || 0 : 0;
    const before = best;
    best = Math.max(best, atX / UPWARDS, cut.distanceFrom(origin) / atOrigin / UPWARDS);
    return atX > 0 && best <= 1.01 * before;
  }, "double");
  return best;
}

/** The shortest z with 𝒜z − tB ⪯ −I and t ≥ 0, which is the point z/t with the margin 1/t. */
function* localBounds(best: BestInside, measure: Measure, solver: Auxiliary): Steps<Bounds> {
  const { problem } = best, { variables } = problem, term = variables + 1;
  const found = { status: "bracketed", scope: "local", rightSides: "this" } as const;
  const origin = new Float64Array(variables);
  if (verify(problem, origin).exact) {
    return { ...found, lower: 0, upper: 0, ball: { centre: origin, radius: 0 } };
  }
  const sign = new BlockBuilder("inequalities", 1);
  sign.add(term, 0, 0, -1);
  const blocks = [...shifted(problem.blocks, -1, { term }), sign.build()];
  yield* solver.shortest({ variables: term, blocks }, variables, (z, Y, isSettled) => {
    if (!isSettled) return false;
    const t = z[variables];
    if (t > 0) best.offer(z.slice(0, -1).map((entry) => entry / t), 1 / t);
    // No proof, but near the optimum it tells how much a better point could gain.
    const aim = Y && cutOf(problem, { high: Y.high.slice(0, -1) })?.ratio;
    return Math.abs(best.ratio / (aim ?? 0) - 1) <= TIGHT;
  });
  if (best.ratio === Infinity) {
    const reason =
      "rounding error hides the margin of the strictly feasible points that were found";
    return { status: "no-upper-bound", reason };
  }
  const lower = yield* attainedRatio(problem, measure, solver, best);
  return { ...found, lower, upper: best.constant(measure), ball: best.ball };
}

const DEPENDENT =
  "its equalities are too many, or too nearly dependent, to bound the distance to their solutions";

/**
 * Global bounds where a direction leads inside, and else local ones. `findInside` gives a point
 * inside the cones, or why there is none. A direction makes that needless, as it implies one.
 */
export function* slaterBounds(
  problem: Problem,
  measure: Measure,
  solver: Auxiliary,
  findInside: () => Steps<Float64Array | Bounds>,
): Steps<Bounds> {
  const reach = equalityConstant(problem), direction = new BestInside(problem, 0, reach);
  if (reach < Infinity && problem.blocks.every(({ kind }) => kind === "equalities")) {
    return { ...EVERYWHERE, lower: 0, upper: reach };
  }
  const below: FromBelow = { least: 0 };
  if (reach < Infinity) yield* seekDirection(direction, below, solver, "double");
  if (direction.ratio === Infinity) {
    const x = yield* findInside(), point = new BestInside(problem, 1, reach);
    if (!(x instanceof Float64Array)) return x;
    if (reach === Infinity) return { status: "no-upper-bound", reason: DEPENDENT };
    direction.offer(x);
    point.offer(x);
    if (direction.ratio === Infinity) return yield* localBounds(point, measure, solver);
  }
  // More digits are spent only once a direction is known to exist.
  if (direction.ratio > below.least * (1 + TIGHT)) yield* seekDirection(direction, below, solver);
  const { least, hardest } = below;
  // The norm of all violations is at most the root of their number times the largest.
  const lower = measure === "mu" ? least : least / Math.sqrt(totalSize(problem)) / UPWARDS;
  return { ...EVERYWHERE, lower, upper: direction.constant(measure), hardest };
}

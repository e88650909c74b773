import { dot } from "../../../linalg/arrays.ts";
import { costsToMinimize, objectiveOf } from "../../../problem/objective.ts";
import { restoreDual } from "../../factored/restore_dual.ts";
import { arenaFor, type Candidate, type Claim, type Context, type Standing } from "../../method.ts";
import {
  inNaturalUnits,
  originalMultipliers,
  type PieceRows,
  writeOriginalPoint,
} from "../../scaling/equilibrate.ts";
import { objectiveScale, type ScaledProblem, scaledProblem } from "../../scaling/scaled_problem.ts";
import { CHEAP_OPERATIONS, DirectPath } from "./direct_path.ts";
import { ProvablePoint } from "./provable_point.ts";
import { StallWatch } from "./stall_watch.ts";

/** As shares of the tolerance: the error at which the verifier is asked, where steps are cheap and where they are dear. */
const OFFER_AT = { cheap: 1e-3, dear: 0.6 };
/** Iterates within this share are kept, and so many are tried again if the path ends with no verdict. */
const KEEP_FROM = 2, MOST_REVISITS = 3;
/** In the data's own units: the residuals that count as much as a gap of the tolerance, and the most that can be restored. */
const RESIDUALS = { primal: 3e-11, dual: 1e-8, restorable: 1e-7 };
const MOST_STEPS = 200, MOST_OFFERS = 4;
/** A path that rounding ends within this many tolerances is taken up again, for a few steps with a sharper factor. */
const REWIND_FROM = 100, MOST_SHARP_STEPS = 5;

interface Appraisal {
  readonly gap: number;
  /** How far the iterate is from a verdict, as a share of the tolerance. */
  readonly error: number;
  /** Whether that is so only once rounding has been taken out of the dual residual. */
  readonly isBlurred: boolean;
}

interface Kept extends Appraisal {
  readonly x: Float64Array;
  rows(): PieceRows;
}

/** `value` is the scaled objective at the point that would be offered. */
function appraise(
  { measures, scaled, isLinear }: DirectPath,
  value: number,
  tolerance: number,
): Appraisal {
  const { primalValue, dualValue, complementarity, residuals, charge } = measures;
  const size = objectiveScale(scaled, value),
    gap = (Math.abs(value - dualValue) + 2 * charge) / size;
  const primal = residuals.primal / RESIDUALS.primal;
  const whole = Math.max(gap / tolerance, primal, residuals.dual / RESIDUALS.dual);
  const clear = 2 *
    Math.max((complementarity + Math.abs(value - primalValue)) / size / tolerance, primal);
  const isBlurred = !isLinear && whole > Math.max(clear, OFFER_AT.dear) &&
    residuals.dual <= RESIDUALS.restorable;
  return { gap, error: isBlurred ? clear : whole, isBlurred };
}

function candidateOf(scaled: ScaledProblem, { x, rows, gap, isBlurred }: Kept): Candidate {
  const own = isBlurred ? restoreDual(scaled, rows()).rows : rows();
  return { x, gap, dual: originalMultipliers(scaled.problem, scaled.data, own, scaled.dualScale) };
}

/** Follows a path, and offers its iterates to the verifier: the last one, and earlier ones only if need be. */
class Follower {
  standing: Standing = "open";
  /** The way back to the last iterate near the end that rounding had not spoilt. */
  rewind?: () => void;
  readonly #isCheap: boolean;
  readonly #points: ProvablePoint;
  readonly #kept: Kept[] = [];
  #offered?: Float64Array;

  constructor(readonly context: Context, readonly path: DirectPath) {
    this.#isCheap = path.step.operations <= CHEAP_OPERATIONS;
    this.#points = new ProvablePoint(path);
  }

  *follow(mostSteps: number): Generator<Candidate, void, Standing> {
    const { context, path } = this, { scaled } = path, watch = new StallWatch();
    const mayRewind = !this.#isCheap && !path.isLinear && path.step.sharpOperations < Infinity;
    let due: number = this.#isCheap ? OFFER_AT.cheap : OFFER_AT.dear, leastClear = REWIND_FROM;
    for (
      let steps = 0, offers = 0;
      steps < mostSteps && offers < MOST_OFFERS && this.standing === "open" && path.advance();
      steps++
    ) {
      context.oracle.bill();
      context.restart();
      const point = this.#points.next(),
        appraisal = appraise(path, dot(scaled.costs, point), context.tolerance);
      const x = writeOriginalPoint(scaled.data, point, 1, point.slice());
      const { gap, error, isBlurred } = appraisal;
      if (mayRewind && !isBlurred && error < leastClear) {
        [this.rewind, leastClear] = [path.bookmark(), error];
      }
      const own = error <= KEEP_FROM ? { ...appraisal, x, rows: path.keepDual() } : undefined;
      if (own && error <= (isBlurred ? OFFER_AT.dear : due)) {
        this.#offered = x;
        this.standing = yield candidateOf(scaled, own);
        due = Math.min(due, error / 4);
        offers++;
      } else {
        if (own) this.#kept.push(own);
        yield {
          x,
          gap,
          dualSoFar: () =>
            originalMultipliers(scaled.problem, scaled.data, path.keepDual()(), scaled.dualScale),
        };
      }
      if (watch.hasStalled(path.measures, error)) break;
    }
  }

  *revisit(): Generator<Candidate, void, Standing> {
    const kept = this.#kept.sort((a, b) => a.error - b.error);
    for (
      let tries = 0;
      tries < MOST_REVISITS && this.standing === "open" && kept.length > 0;
      tries++
    ) {
      this.#offered = kept[0].x;
      this.standing = yield { ...candidateOf(this.path.scaled, kept.shift()!), isRevisit: true };
    }
  }

  /** An earlier dual point lies further inside its cone, which leaves room for an exact one beside it. */
  *firmUp(): Generator<Candidate, void, Standing> {
    const { scaled, isLinear } = this.path;
    const roomier = this.#isCheap
      ? this.#kept.filter(({ error, isBlurred }) => error < OFFER_AT.dear && !isBlurred)
      : [];
    for (const own of new Set([roomier[0], roomier.at(-1)])) {
      if (this.standing !== "doubtful" || !own) break;
      this.standing = yield {
        ...candidateOf(scaled, { ...own, x: this.#offered!, isBlurred: !isLinear }),
        isRevisit: true,
      };
    }
  }
}

/** Goes for the optimum from a cold start. */
export function* findOptimumDirectly(context: Context): Generator<Candidate, Claim, Standing> {
  const { problem } = context, costs = costsToMinimize(objectiveOf(problem));
  const scaled = scaledProblem(problem, inNaturalUnits(problem, context.layout!()), costs);
  const path = new DirectPath(arenaFor(context), scaled), follower = new Follower(context, path);
  yield* follower.follow(MOST_STEPS);
  yield* follower.revisit();
  if (follower.standing === "open" && follower.rewind && !path.step.isSharp) {
    follower.rewind();
    path.step.sharpen();
    yield* follower.follow(MOST_SHARP_STEPS);
    yield* follower.revisit();
  }
  yield* follower.firmUp();
  return { status: "iteration-limit" };
}

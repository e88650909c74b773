// The optimum from a start that is not feasible, in doubles. That is all that most problems need.
import { dot } from "../../linalg/arrays.ts";
import { costsToMinimize, objectiveOf } from "../../problem/objective.ts";
import { restoredMultipliers } from "../factored/restore_dual.ts";
import type { Candidate, Claim, Context, Standing } from "../method.ts";
import { writeOriginalPoint } from "../scaling/equilibrate.ts";
import { objectiveScale } from "../scaling/scaled_problem.ts";
import type { StepKind } from "./iteration.ts";
import { Path } from "./path.ts";
import { ProvablePoint } from "./provable_point.ts";
import { COLD_START, OPTIMUM, WARM_START } from "./settings.ts";
import { startFromData } from "./start.ts";
import type { DoubleSystem } from "./systems/double_system.ts";
import { type Near, startNear } from "./warm_start.ts";

interface Iterate {
  readonly x: Float64Array;
  readonly gap: number;
  /** How far it is from a verdict, in tolerances. */
  readonly error: number;
  /** Whether that is so only once rounding error has been taken out of the dual residual. */
  readonly needsRestoring: boolean;
}

type Offers = Generator<Candidate, void, Standing>;

/** Follows the path, and offers its iterates to the verifier: the last one, and earlier ones only if need be. */
class Follower {
  standing: Standing = "open";
  readonly #system: DoubleSystem;
  readonly #isCheap: boolean;
  readonly #points: ProvablePoint;
  /** The best iterates that have not been offered, the best first. */
  readonly #kept: (Iterate & { goBack(): void })[] = [];
  /** The best of those that rounding has not spoilt. */
  #sound?: { error: number; goBack(): void };
  #offered?: Float64Array;
  /** The least error of an iterate as it was. */
  #least = Infinity;

  constructor(readonly path: Path) {
    const system = this.#system = path.doubles!;
    this.#isCheap = system.operations <= COLD_START.cheap;
    this.#points = new ProvablePoint(system);
    system.allowance = this.#isCheap ? 0 : system.operations;
  }

  /** Up to `dualSteps` first aim at the dual residual alone. */
  *run(dualSteps: number): Generator<Candidate, Claim, Standing> {
    yield* this.follow(Infinity, dualSteps);
    yield* this.revisit();
    yield* this.retry();
    yield* this.firm();
    return { status: "iteration-limit" };
  }

  *follow(mostSteps: number, dualSteps = 0): Offers {
    const { path } = this, { offerAt, kept, patience, leastTau } = COLD_START;
    let due = this.#isCheap ? offerAt.cheap : offerAt.dear, least = kept.from, idle = 0, offers = 0;
    let kind: StepKind = dualSteps > 0 ? "dual" : "infeasible", primalSteps = 0;
    while (mostSteps-- > 0 && offers < offerAt.most && idle < patience && path.advance(kind)) {
      const iterate = this.#appraise(), { x, gap, error, needsRestoring } = iterate;
      const isDue = error <= (needsRestoring || this.#points.isFragile ? offerAt.dear : due);
      // Steps for the primal residual alone soon remove it, and the point is then exactly feasible.
      const isNear = gap <= OPTIMUM.removeFrom.primal * path.context.tolerance && primalSteps === 0;
      const removes = (isDue || isNear) && path.iteration.measures.residuals.primal > 0 &&
        primalSteps++ < COLD_START.primalSteps;
      const goesOn: boolean = kind === "dual" && --dualSteps > 0 && path.iteration.lengths.dual < 1;
      kind = removes ? "primal" : goesOn ? "dual" : "infeasible";
      if (!needsRestoring) this.#least = Math.min(this.#least, error);
      if (error < least * 2 / 3) [least, idle] = [error, 0];
      else if (least < kept.from && !removes) idle++;
      if (isDue && !removes) {
        yield* this.#offer(iterate);
        due = Math.min(due, error / 4);
        offers++;
      } else {
        if (error <= kept.from) this.#keep(iterate);
        yield { x, gap, dualSoFar: () => this.#system.dual().high };
      }
      if (this.standing !== "open" || path.iteration.homogeneous.tau < leastTau) return;
    }
  }

  *revisit(): Offers {
    for (
      const iterate of this.#kept.splice(0, this.standing === "open" ? COLD_START.kept.most : 0)
    ) {
      iterate.goBack();
      yield* this.#offer(iterate, true);
      if (this.standing !== "open" || iterate.error > 2) return;
    }
  }

  /** Goes back to before rounding stopped progress, with a more accurate factor. */
  *retry(): Offers {
    const wasStopped = this.standing === "open" && this.#least > COLD_START.offerAt.dear / 4;
    if (!wasStopped || this.#isCheap || !this.#sound || !this.#system.factorTwice()) return;
    this.#sound.goBack();
    yield* this.follow(COLD_START.stepsFactoredTwice);
    yield* this.revisit();
  }

  /** An earlier dual point lies further inside its cone, which leaves room for an exact one beside it. */
  *firm(): Offers {
    const roomier = this.#kept.filter((own) =>
      own.error < COLD_START.offerAt.dear && !own.needsRestoring
    );
    for (const iterate of this.#isCheap ? new Set([roomier[0], roomier.at(-1)]) : []) {
      if (this.standing !== "doubtful" || !iterate) return;
      iterate.goBack();
      yield* this.#offer({
        ...iterate,
        x: this.#offered!,
        needsRestoring: !this.#system.cones.isLinear,
      }, true);
    }
  }

  /** With its dual point as it is, and if that will not do, with the dual equations restored. */
  *#offer({ x, gap, needsRestoring }: Iterate, isRevisit = false): Offers {
    const { high } = this.#system.dual();
    this.#offered = x;
    if (!needsRestoring) this.standing = yield { x, gap, dual: high, isRevisit };
    if (!needsRestoring && (this.standing !== "open" || this.#system.cones.isLinear)) return;
    const dual = restoredMultipliers(this.path.scaled.problem, high);
    this.standing = yield { x, gap, dual, isRevisit: isRevisit || !needsRestoring };
  }

  #keep(iterate: Iterate): void {
    const own = { ...iterate, goBack: this.path.bookmark() }, kept = this.#kept;
    if (!own.needsRestoring && own.error < (this.#sound?.error ?? Infinity)) this.#sound = own;
    kept.push(own);
    kept.sort((a, b) => a.error - b.error).splice(this.#isCheap ? Infinity : COLD_START.kept.most);
  }

  #appraise(): Iterate {
    const { scaled, iteration: { measures }, context: { tolerance } } = this.path;
    const { primalValue, dualValue, complementarity, residuals, charge } = measures;
    const size = objectiveScale(scaled, primalValue);
    const point = this.#points.next(residuals.primal === 0, tolerance * size / 2),
      value = dot(scaled.costs, point);
    const gap = (Math.abs(value - dualValue) + 2 * charge) / size;
    const { residuals: worth, offerAt } = COLD_START, primal = residuals.primal / worth.primal;
    const asItIs = Math.max(gap / tolerance, primal, residuals.dual / worth.dual);
    const restored = 2 *
      Math.max((complementarity + Math.abs(value - primalValue)) / size / tolerance, primal);
    const needsRestoring = !this.#system.cones.isLinear &&
      asItIs > Math.max(restored, offerAt.dear) &&
      (residuals.dual <= worth.restorable || gap <= offerAt.dear * tolerance);
    const x = writeOriginalPoint(scaled.data, point, 1, point.slice());
    return { x, gap, error: needsRestoring ? restored : asItIs, needsRestoring };
  }
}

export function* findOptimumFromColdStart(context: Context): Generator<Candidate, Claim, Standing> {
  const follower = new Follower(
    new Path(context, costsToMinimize(objectiveOf(context.problem)), startFromData),
  );
  return yield* follower.run(0);
}

/** The same from beside another method's last iterate. It takes no step if there is no such start. */
export function* findOptimumFrom(
  near: Near,
  context: Context,
): Generator<Candidate, Claim, Standing> {
  let isPlaced = false;
  const path = new Path(context, costsToMinimize(objectiveOf(context.problem)), (system) => {
    isPlaced = startNear(system, near);
  });
  return isPlaced
    ? yield* new Follower(path).run(WARM_START.dualSteps)
    : { status: "iteration-limit" };
}

// A first-order method works on the preconditioned problem, and its goal stays with the original.
import type { Candidate, Claim, Method } from "../methods/method.ts";
import { prepare, type Prepared } from "../oracles/prepared.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { constantsIn } from "../constants/bracket.ts";
import { findConstant } from "../constants/find_constant.ts";
import { constantsNeeded } from "../solve/declared_constants.ts";
import { DimacsGoal } from "../check/dimacs_goal.ts";
import { drive, type RunOptions, usualGoal } from "../solve/driver.ts";
import type { Goal } from "../solve/goal.ts";
import { isVerdict, type Outcome, unrun } from "../solve/outcome.ts";
import { mapped, type Progress, type Steps, toEnd } from "../solve/progress.ts";
import { whyRefused } from "../solve/refusal.ts";
import { Preconditioner } from "./preconditioner.ts";

const ONLY_SCALED = "its answer holds for the preconditioned problem, but not for the original";

/** Our own solvers and the peers scale the data for themselves. */
export function takesPreconditioner({ origin }: Pick<Method, "origin">): boolean {
  return origin !== "ours" && origin !== "peer";
}

/** A run on the preconditioned problem, as seen from the original. */
class UnscaledRun {
  #view?: Progress;
  /** What has been worked out of the current iterate. */
  #known: { x?: Float64Array; violation?: number } = {};
  /** The goals of a run's tolerances know an iterate by its object. */
  readonly #candidates = new WeakMap<Candidate, Candidate>();

  constructor(readonly map: Preconditioner, readonly original: Prepared) {}

  /** To be called for each iterate, before anything looks at it. */
  view(scaled: Progress): Progress {
    const { map, original } = this, x = (): Float64Array => this.#known.x ??= map.point(scaled.x);
    // The scaled violation is never the smaller, but far out only it has any digits.
    const violation = (): number =>
      this.#known.violation ??= Math.min(
        original.evaluator().value.evaluate("nonsmooth", x()),
        map.optimizes ? Infinity : scaled.violation,
      );
    const dual = (): ReturnType<NonNullable<Progress["dual"]>> => {
      const Y = scaled.dual!();
      return Y && map.multipliers(Y);
    };
    this.#known = {};
    return this.#view ??= Object.create(scaled, {
      x: { get: x },
      violation: { get: violation },
      scaledX: { value: scaled.x },
      ...scaled.dual && { dual: { value: dual } },
    });
  }

  #evidence({ dual, dualMatrix, ray }: Candidate | Claim): Omit<Candidate, "x"> {
    const { map } = this;
    return {
      dual: dual && map.multipliers(dual),
      dualMatrix: dualMatrix && map.dualMatrix(dualMatrix),
      ray: ray && map.direction(ray),
    };
  }

  /** `onScaled` is a goal of the same kind, by which a method is not blamed for what the way back loses. */
  goal(inner: Goal, onScaled: Goal): Goal {
    const { map } = this;
    return {
      task: inner.task,
      get standing() {
        return inner.standing;
      },
      offer: (candidate) => {
        if (!this.#candidates.has(candidate)) {
          const x = candidate.x && map.point(candidate.x);
          this.#candidates.set(candidate, { x, ...this.#evidence(candidate) });
        }
        inner.offer?.(this.#candidates.get(candidate)!);
      },
      check: () => {
        const verdict = inner.check(this.#view!);
        return verdict?.status === "wrong" ? undefined : verdict;
      },
      conclude: (claim, closest) => {
        const { status, reason, x, certificate } = claim;
        const verdict = inner.conclude({
          status,
          reason,
          x: x && map.point(x),
          certificate: certificate && map.multipliers(certificate),
          ...this.#evidence(claim),
        }, closest && map.point(closest));
        if (isVerdict(verdict.status) || !isVerdict(onScaled.conclude(claim, closest).status)) {
          return verdict;
        }
        return { ...verdict, status: "iteration-limit", claimed: undefined, reason: ONLY_SCALED };
      },
    };
  }
}

/** The multiplications of an oracle call: two passes over the data, and the eigenvalues. */
function costOfCall({ layout }: Prepared): number {
  const { value, pieces } = layout().value;
  return pieces.reduce(
    (sum, { kind, members: { length: n } }) => sum + (kind === "matrix" ? 4 * n * n * n : n),
    2 * value.length + 1,
  );
}

/**
 * `drive`, with the preconditioner billed in time and in calls. A given constant is taken to be the
 * preconditioned problem's. With `findsConstant`, one that the method needs and lacks is worked out.
 */
export function* driveScaled(
  method: Method,
  original: Prepared,
  { start, goal: asked, milestones = [], ...options }: RunOptions,
  findsConstant = true,
): Steps<Outcome> {
  const { problem } = original, { tolerance = DEFAULT_TOLERANCE, deadline = Infinity } = options;
  const goal = asked ?? usualGoal(method, problem, tolerance), optimizes = goal.task === "optimize";
  if (!takesPreconditioner(method) || whyRefused(method, problem, optimizes)) {
    return yield* drive(method, original, { ...options, start, goal, milestones });
  }
  const began = performance.now(), map = new Preconditioner(problem, optimizes, start);
  const prepared = prepare(map.problem), unscaled = new UnscaledRun(map, original);
  const lacks = findsConstant && constantsNeeded(method, problem).some((name) => !options[name]);
  const timeLimit = (deadline - performance.now()) / 1000;
  const bracket = lacks
    ? toEnd(findConstant(map.problem, { timeLimit, original: problem }))
    : undefined;
  if (bracket?.reason) {
    const status = bracket.isCutShort ? "time-limit" : "not-applicable";
    const lack = "it needs an error-bound constant, and the system that it would solve has none";
    return unrun(status, `${lack} that is known: ${bracket.reason}`);
  }
  const before = options.after ?? unrun("iteration-limit");
  const onOriginal = (own: Goal): Goal =>
    unscaled.goal(
      own,
      optimizes
        ? new DimacsGoal(map.problem, tolerance)
        : usualGoal(method, map.problem, tolerance),
    );
  const steps = drive(method, prepared, {
    ...options,
    ...bracket && constantsIn(bracket, map.problem),
    goal: onOriginal(goal),
    milestones: milestones.map((milestone) => ({ ...milestone, goal: onOriginal(milestone.goal) })),
    after: {
      ...before,
      oracleCalls: before.oracleCalls + Math.ceil(map.operations / costOfCall(prepared)),
      setupSeconds: before.setupSeconds + (performance.now() - began) / 1000,
    },
  });
  return yield* mapped(steps, (progress) => unscaled.view(progress));
}

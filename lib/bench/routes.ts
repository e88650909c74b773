// How a method is set to a task, and what it is billed for.
import { prepare, type Prepared } from "../oracles/prepared.ts";
import { isOutside, isPeer } from "../peers/peer.ts";
import { messageOf } from "../problem/input_error.ts";
import { primalDual } from "../problem/primal_dual.ts";
import { DimacsGoal } from "../check/dimacs_goal.ts";
import { drive, type RunOptions, usualGoal } from "../solve/driver.ts";
import { infeasibilityOf, LargestIterates } from "../solve/dual_ray.ts";
import type { Goal } from "../solve/goal.ts";
import { optimize } from "../solve/optimize.ts";
import { BY_THE_GUARD, costsOf, type Outcome, unrun } from "../solve/outcome.ts";
import { driveScaled } from "../precondition/drive_scaled.ts";
import { observed, type Progress, type Steps } from "../solve/progress.ts";
import { SystemGoal } from "./system_goal.ts";
import { FIRM_IN_DOUBLES } from "../verify/thresholds.ts";
import { type Iterate, showingErrors } from "./errors.ts";
import { constantsFor } from "./loaded_case.ts";
import type { Job } from "./measurement.ts";
import { Stopwatch } from "./stopwatch.ts";
import { isPreconditioned } from "./with_constants.ts";

/** What a run is lent, and when it is stopped whatever it was billed. */
export type Means = Pick<RunOptions, "arenas" | "deadline">;

const MOSTLY_UNBILLED = `nearly all of its time was not billed, and it ${BY_THE_GUARD}`;

export type Reached = (tolerance: number, outcome: Outcome) => void;

/** Whether the method optimises in the stages of `solve`, which has its own rule for stopping. */
export function goesThroughSolve({ settings, method }: Pick<Job, "settings" | "method">): boolean {
  return settings.task === "optimize" &&
    Boolean((method.needsFeasibleStart || method.origin === "ours") && method.optimize);
}

/** Whether the method's time is all that its caller waits for. A peer keeps its own. */
function paysForAll({ settings, method }: Pick<Job, "settings" | "method">): boolean {
  return settings.billing === "all" && !isPeer(method);
}

interface Posing {
  /** The problem that the method works on. */
  readonly prepared: Prepared;
  goalAt(tolerance: number, unbilled: DimacsGoal["unbilled"]): Goal;
  /** When optimising: the iterate at a step of a run to that goal. */
  iterateAt?(progress: Progress, goal: Goal): Iterate;
}

function posed(job: Job): Posing {
  const { settings, loaded, method } = job;
  // What is worked out from a problem is kept with it, so a run that pays for all gets a copy.
  const prepared = paysForAll(job) ? prepare({ ...loaded.problem }) : loaded.prepared,
    { problem } = prepared;
  if (settings.task === "feasibility") {
    return { prepared, goalAt: (tolerance) => usualGoal(method, problem, tolerance) };
  }
  const optimality = (tolerance: number, unbilled: DimacsGoal["unbilled"]): DimacsGoal =>
    new DimacsGoal(problem, tolerance, loaded.asDual?.form, unbilled);
  if (method.optimize) {
    return {
      prepared,
      goalAt: optimality,
      iterateAt: ({ x, dual }, goal) => ({
        x,
        dual: dual!(),
        dimacs: (goal as DimacsGoal).latestErrors,
      }),
    };
  }
  const system = primalDual(problem);
  return {
    prepared: prepare(system.system),
    goalAt: (tolerance, unbilled) => new SystemGoal(system, optimality(tolerance, unbilled)),
    iterateAt: ({ x }) => ({ x: x.subarray(0, problem.variables), dualMatrix: system.dualIn(x) }),
  };
}

/** How the note begins on a run that never could have been `optimal`. */
export const NO_DUAL_POINT = "it gave no dual point";

function withHint({ method }: Job, outcome: Outcome): Outcome {
  const { status, reason, dimacs, claimed, iterations } = outcome;
  const lacksDual = dimacs && dimacs.worst === undefined && !claimed && iterations > 0;
  if (!lacksDual || !status.endsWith("-limit") || method.origin !== "user" || isPeer(method)) {
    return outcome;
  }
  const how = isOutside(method)
    ? "print a @dual line before @x"
    : "yield { x, dual } or { x, dualMatrix }";
  const hint = `${NO_DUAL_POINT}, without which no iterate is optimal: ${how}`;
  return { ...outcome, reason: reason ? `${hint}; ${reason}` : hint };
}

function* driven(
  job: Job,
  tolerances: readonly number[],
  options: RunOptions,
  reached: Reached,
): Steps<void> {
  const whole = new Stopwatch(), watches = tolerances.map(() => new Stopwatch());
  const { prepared, goalAt, iterateAt } = whole.time(() => posed(job)), all = paysForAll(job);
  // A row pays for the tests of its own tolerance, and not for those of the others.
  const secondsOf = (k: number): number =>
    watches.reduce((left, { seconds }, other) => left - (other === k ? 0 : seconds), whole.seconds);
  const billed = (k: number, outcome: Outcome): Outcome =>
    all
      ? { ...outcome, setupSeconds: 0, solveSeconds: secondsOf(k) - (outcome.unbilledSeconds ?? 0) }
      : outcome;
  const goals = tolerances.map((tolerance, k) =>
    goalAt(tolerance, (work) => whole.pause(() => watches[k].pause(work)))
  );
  const milestones = tolerances.map((tolerance, k) => ({
    goal: all ? watches[k].goal(goals[k]) : goals[k],
    reached(outcome: Outcome) {
      const own = billed(k, outcome);
      whole.pause(() => reached(tolerance, own));
    },
  }));
  const { goal } = milestones.pop()!;
  let steps = drive(job.method, prepared, {
    ...options,
    goal,
    milestones,
    clock: all ? () => secondsOf(milestones.length) : undefined,
  });
  if (all) steps = whole.steps(steps);
  if (iterateAt) {
    steps = observed(
      steps,
      showingErrors(job.loaded, (progress) => iterateAt(progress, goals.at(-1)!)),
    );
  }
  const outcome = withHint(job, yield* steps);
  tolerances.forEach((tolerance, k) => reached(tolerance, billed(k, outcome)));
}

function* solved(
  { loaded, method }: Job,
  options: RunOptions & { tolerance: number },
): Steps<Outcome> {
  const { problem, asDual } = loaded, { tolerance } = options, watch = new Stopwatch();
  const question = { problem: { ...problem }, strict: new Set<number>(), tolerance };
  const steps = optimize(question, method, { ...options, clock: () => watch.seconds }),
    largest = new LargestIterates();
  const show = showingErrors(loaded, ({ x, dual }) => ({ x, dual: dual!() }));
  const outcome = yield* observed(
    watch.steps(asDual ? observed(steps, largest.observe) : steps),
    // The stages that look for a feasible point or a ray have no dual point, and no errors.
    (progress) => progress.dual && show(progress),
  );
  // As in `solve`, a run that stalls far out on a file's dual may have found a ray.
  const far = asDual && outcome.stalled ? watch.time(() => largest.rayFor(asDual.form)) : undefined;
  const isRay = far && infeasibilityOf(asDual!.form, far, FIRM_IN_DOUBLES);
  const { status, reason, x, dual, attempt } = outcome,
    costs = { setupSeconds: 0, solveSeconds: watch.seconds };
  const isJudged = status === "optimal" || status === "iteration-limit" ||
    status === "time-limit" || status === "error";
  if (!isJudged) return { ...outcome, ...costs };
  const verdict = new DimacsGoal(problem, tolerance, asDual?.form).conclude({
    status,
    reason,
    x,
    dual,
    ray: isRay ? far : undefined,
    ...attempt,
  });
  return { ...costsOf(outcome), ...costs, ...verdict };
}

/** One run to the last of the tolerances. `tell` hears of each, and may hear of it again at the end. */
export function* runThrough(
  job: Job,
  tolerances: readonly number[],
  means: Means,
  tell: Reached,
): Steps<void> {
  const reached: Reached = (tolerance, outcome) => {
    const isGuarded = outcome.status === "time-limit" &&
      performance.now() > (means.deadline ?? Infinity);
    tell(tolerance, isGuarded ? { ...outcome, reason: MOSTLY_UNBILLED } : outcome);
  };
  const { settings: { task, maxIterations, timeLimit }, loaded, method } = job;
  const tolerance = tolerances.at(-1)!;
  // An instance's constant belongs to its constraints, and not to their optimality conditions.
  const constants = task === "feasibility" ? constantsFor(loaded, method, loaded.misjudge) : {};
  const through: RunOptions["through"] = isPreconditioned(job.settings, method)
    ? (own, prepared, asked) => driveScaled(own, prepared, asked, false)
    : undefined;
  const options = { maxIterations, timeLimit, tolerance, through, ...means, ...constants };
  try {
    if (goesThroughSolve(job)) reached(tolerance, yield* solved(job, options));
    else yield* driven(job, tolerances, options, reached);
  } catch (error) {
    const outcome = unrun("error", messageOf(error));
    for (const each of tolerances) reached(each, outcome);
  }
}

// A peer gets the tries that its author would make, and is billed for the one that counts.
import type { Context, Task } from "../methods/method.ts";
import { withoutLevel } from "../problem/level_constraint.ts";
import type { Problem } from "../problem/problem.ts";
import { DimacsGoal } from "../check/dimacs_goal.ts";
import { DEFAULT_MAX_ITERATIONS } from "../solve/driver.ts";
import { isVerdict } from "../solve/outcome.ts";
import { strongestCertificate } from "../verify/sharpen.ts";
import { verify } from "../verify/verify.ts";
import type { Answer } from "./peer.ts";

/** All tries together may take this many times the limit, which holds for each. */
export const PATIENCE = 4;

/** The search for the earliest iterate that will do ends within this share of it. */
const NEAR_ENOUGH = 1 / 32;

export class OutOfTime extends Error {}

export class Trials {
  readonly problem: Problem;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly #timeLimit: number;
  readonly #deadline: number;
  /** How far each answer was from being accepted. 0 for one that is. */
  readonly #misses = new WeakMap<Answer, number>();

  constructor(
    context: Pick<Context, "problem" | "tolerance" | "timeLimit" | "maxIterations">,
    readonly task: Task,
  ) {
    this.problem = context.problem;
    this.tolerance = context.tolerance;
    this.maxIterations = context.maxIterations ?? DEFAULT_MAX_ITERATIONS;
    this.#timeLimit = context.timeLimit;
    this.#deadline = performance.now() + 1000 * PATIENCE * context.timeLimit;
  }

  /** The seconds that the next run may take. */
  allowance(): number {
    const left = (this.#deadline - performance.now()) / 1000;
    if (left <= 0) throw new OutOfTime();
    return Math.min(left, this.#timeLimit);
  }

  /** Tries each setting until the verifier accepts an answer. Otherwise the nearest miss stands. */
  first<Setting>(settings: readonly Setting[], attempt: (setting: Setting) => Answer): Answer {
    let nearest: Answer | undefined;
    for (const setting of settings) {
      const answer = this.#judged(() => attempt(setting));
      if (answer.status === "time-limit" && !this.accepts(answer)) {
        const reason = [nearest?.reason, "its further tries were cut short by the clock"].filter(
          Boolean,
        ).join("; ");
        return nearest ? { ...nearest, reason } : answer;
      }
      if (!nearest || this.#misses.get(answer)! < this.#misses.get(nearest)!) nearest = answer;
      if (this.accepts(nearest)) break;
    }
    return nearest!;
  }

  /**
   * The run with the least cap on its iterations whose answer is accepted. Our methods are stopped
   * at their first good iterate, and this does the same for a solver that would go on.
   */
  earliest(attempt: (cap: number) => Answer, least: number, most: number): Answer {
    let low = 0, high = Math.min(least, most), answer = this.#judged(() => attempt(high));
    while (!this.accepts(answer)) {
      if (high >= most || (answer.iterations ?? 0) < high || answer.status === "time-limit") {
        return answer;
      }
      [low, high] = [high, Math.min(2 * high, most)];
      answer = this.#judged(() => attempt(high));
    }
    high = Math.min(high, answer.iterations ?? high);
    while (high - low > Math.max(1, NEAR_ENOUGH * high)) {
      const middle = Math.floor((low + high) / 2), earlier = this.#judged(() => attempt(middle));
      if (this.accepts(earlier)) [answer, high] = [earlier, middle];
      else low = middle;
    }
    return answer;
  }

  /**
   * The answer to the task. A feasible point is sought with no objective. Where the last row holds
   * the objective to a level, optimising without that row leads to one too, and the faster way is billed.
   */
  posed(solve: (problem: Problem) => Answer): Answer {
    if (this.task === "optimize") return solve(this.problem);
    const { variables, blocks } = this.problem, unlevelled = withoutLevel(this.problem);
    const first = this.#judged(() => solve({ variables, blocks }));
    if (!unlevelled || first.status === "infeasible") return first;
    const isPoint = (answer: Answer): boolean =>
      answer.status === "feasible" && this.accepts(answer);
    const second = this.#judged(() => solve(unlevelled));
    if (!isPoint(second)) return first;
    if (!isPoint(first)) return second;
    // The counts come from a choice that no clock has a part in.
    const [fastest] = [first, second].map((answer) => this.timed(answer)).sort((a, b) =>
      a.seconds - b.seconds
    );
    const { x, iterations } = second.iterations! < first.iterations! ? second : first;
    return { ...fastest, x, iterations };
  }

  accepts(answer: Answer): boolean {
    return this.#misses.get(answer) === 0;
  }

  /** The answer with its best measure of time, as far as there is time to take that. */
  timed({ retime, ...answer }: Answer): Answer {
    try {
      return { ...answer, ...retime?.() };
    } catch (error) {
      if (error instanceof OutOfTime) return answer;
      throw error;
    }
  }

  #judged(attempt: () => Answer): Answer {
    let answer: Answer;
    try {
      answer = attempt();
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      answer = { status: "time-limit", seconds: this.#timeLimit };
    }
    if (this.#misses.has(answer)) return answer;
    const [judged, miss] = this.#judge(answer);
    this.#misses.set(judged, miss);
    return judged;
  }

  #judge(answer: Answer): [Answer, miss: number] {
    const { problem, tolerance } = this, { x, certificate } = answer;
    let miss = Infinity;
    if (x && this.task === "feasibility") {
      const { feasible, violation } = verify(problem, x, { tolerance });
      if (feasible) {
        return [{ ...answer, status: "feasible", reason: undefined, certificate: undefined }, 0];
      }
      miss = Math.max(violation, tolerance);
    } else if (x ?? answer.ray) {
      const { status, dimacs } = new DimacsGoal(problem, tolerance).conclude({
        ...answer,
        status: "iteration-limit",
      });
      if (isVerdict(status)) return [answer, 0];
      miss = Math.max(dimacs?.worst ?? Infinity, tolerance);
    }
    if (certificate && strongestCertificate(problem, certificate).proves === "infeasible") {
      return [{ ...answer, status: "infeasible", reason: undefined }, 0];
    }
    return [answer, miss];
  }
}

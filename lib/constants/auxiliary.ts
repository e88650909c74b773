// The solves behind a bracket. They only propose points and multipliers: the verifier makes the bounds.
import { auto } from "../methods/auto.ts";
import { interiorPoint } from "../methods/interior_point/interior_point.ts";
import type { Candidate, Claim, Precision } from "../methods/method.ts";
import { prepare } from "../oracles/prepared.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { CONE_PIECE } from "../problem/conic/conic_lmi.ts";
import type { DualPoint } from "../problem/multipliers.ts";
import { type Block, CONSTANT, type Problem } from "../problem/problem.ts";
import { drive } from "../solve/driver.ts";
import type { Goal } from "../solve/goal.ts";
import type { SolveOptions } from "../solve/options.ts";
import type { Verdict } from "../solve/outcome.ts";
import type { Steps } from "../solve/progress.ts";
import { iterateWith } from "../solve/route.ts";
import type { Solution } from "../solve/solution.ts";

/** An iterate is worth the verifier's time once a step changes its length by less than this share. */
const SETTLED = 2e-3;

/** The blocks with B times a variable, or with no B. Outside the equalities they must then be within `level`·I. */
export function shifted(
  blocks: readonly Block[],
  level: number,
  weight: "one" | "zero" | { readonly term: number },
): Block[] {
  return blocks.map((block) => {
    const { kind, size, term, row, column, value } = block, builder = new BlockBuilder(kind, size);
    term.forEach((own, p) => {
      if (own !== CONSTANT) builder.copy(block, p, own, row[p], column[p]);
      else if (weight === "one") builder.add(CONSTANT, row[p], column[p], value[p]);
      else if (weight !== "zero") builder.copy(block, p, weight.term, row[p], column[p], -1);
    });
    for (let i = 0; i < size && kind !== "equalities"; i++) builder.add(CONSTANT, i, i, level);
    return builder.build();
  });
}

/** To minimise the norm of the first `count` variables. It is cut into small cones, as a long arrow would be dear. */
function withNorm({ variables, blocks }: Problem, count: number): Problem {
  const length = variables + 1, total = new BlockBuilder("inequalities", 1), cones: Block[] = [];
  total.add(length, 0, 0, -1);
  for (let first = 0; first < count; first += CONE_PIECE) {
    const size = Math.min(CONE_PIECE, count - first) + 1, cone = new BlockBuilder("matrix", size);
    const share = length + cones.length + 1;
    total.add(share, 0, 0, 1);
    cone.add(share, 0, 0, -1);
    for (let i = 1; i < size; i++) {
      cone.add(first + i, i, 0, -1);
      cone.add(length, i, i, -1);
    }
    cones.push(cone.build());
  }
  const coefficients = new Float64Array(length + cones.length).fill(1, variables, length);
  return {
    variables: coefficients.length,
    blocks: [...blocks, ...cones, total.build()],
    objective: { sense: "minimize", coefficients, constant: 0 },
  };
}

/** Takes an iterate and its multipliers, and tells whether the search may end. One that has not settled is running off. */
type Content = (x: Float64Array, Y: DualPoint | undefined, isSettled: boolean) => boolean;

/** Shows a problem's own part of each iterate to `suffices`, once the objective has nearly stopped moving or runs off. */
class SettledGoal implements Goal {
  readonly task = "optimize";
  readonly standing = "open";
  #before = NaN;
  #isDone = false;

  constructor(readonly problem: Problem, readonly suffices: Content) {}

  offer({ x, dual, dualSoFar, ray, low }: Candidate): void {
    const { variables, blocks: { length } } = this.problem, value = x[variables];
    const isSettled = dual !== undefined || Math.abs(value / this.#before - 1) <= SETTLED;
    if (isSettled || ray) {
      const high = (dual ?? dualSoFar?.())?.slice(0, length);
      const Y = high && { high, low: low?.dual?.slice(0, length) };
      this.#isDone = this.suffices(x.slice(0, variables), Y, isSettled);
    }
    this.#before = value;
  }

  check(): Verdict | undefined {
    return this.#isDone ? { status: "optimal" } : undefined;
  }

  conclude({ status }: Claim): Verdict {
    return { status };
  }
}

export class Auxiliary {
  isCutShort = false;
  readonly #deadline: number;

  constructor(timeLimit = Infinity) {
    this.#deadline = performance.now() + 1000 * timeLimit;
  }

  get isLate(): boolean {
    return this.isCutShort ||= performance.now() > this.#deadline;
  }

  *solve(problem: Problem, options: SolveOptions = {}): Steps<Solution> {
    const timeLimit = Math.max((this.#deadline - performance.now()) / 1000, Number.MIN_VALUE);
    const solution = yield* iterateWith({ problem, strict: new Set() }, auto, {
      ...options,
      timeLimit,
    });
    this.isCutShort ||= solution.status === "time-limit";
    return solution;
  }

  /** Looks for the point whose first `count` entries are shortest, until `suffices` is content with an iterate. */
  *shortest(
    problem: Problem,
    count: number,
    suffices: Content,
    precision?: Precision,
  ): Steps<void> {
    // With no cold start: its iterates are seldom feasible before the end, and these must be.
    const { status } = yield* drive(interiorPoint, prepare(withNorm(problem, count)), {
      goal: new SettledGoal(problem, suffices),
      deadline: this.#deadline,
      precision,
    });
    this.isCutShort ||= status === "time-limit";
  }
}

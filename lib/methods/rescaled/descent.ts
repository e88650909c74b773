// The first stage: rounds of L-BFGS on the homogenised problem, with a rescaling between them.
import { combine } from "../../linalg/arrays.ts";
import { Lbfgs } from "../../linalg/lbfgs.ts";
import { NumericalError } from "../../linalg/numerical_error.ts";
import type { Vector } from "../../linalg/vector.ts";
import { withCones } from "../../oracles/arrows.ts";
import { largestMatrix, type Layout, layoutOf } from "../../oracles/layout.ts";
import { arenaFor, type Context } from "../method.ts";
import { equilibrate, type Equilibrated, writeOriginalPoint } from "../scaling/equilibrate.ts";
import { ScaledOperator } from "./scaled_operator.ts";
import { homogenise } from "./homogenise.ts";
import { Penalty } from "./penalty.ts";

const FEWEST_STEPS = 8, MOST_STEPS = 40, MOST_ROUNDS = 20, MOST_TRIES = 9, PAIRS = 20;
/** A direction that promises less than this share of f shows a minimum, and so no interior within reach. */
const STALL = 1e-4;
/** A scalar row starts out weighing this much more than one eigenvalue, of which a block has many. */
const ROW_WEIGHT = 10;

/** As many steps as cost about what the rescaling after them does, by a count of operations. */
function stepsPerRound({ variables, pieces, starts }: Layout): number {
  let step = 0, rescaling = 0;
  for (const { kind, members: { length: n }, first, count } of pieces) {
    const entries = starts[first + count] - starts[first], reached = Math.min(variables, entries);
    step += 20 * entries + (kind === "matrix" ? 6 * n * n * (n + 60) + 20_000 : 0);
    if (kind !== "matrix") continue;
    const pairing = Math.min(8 * entries * entries, reached * (n * n * n + 8 * entries));
    rescaling += 6 * n * n * n + pairing + 20 * reached * reached + reached * reached * reached / 3;
  }
  return Math.min(Math.max(Math.ceil(rescaling / step), FEWEST_STEPS), MOST_STEPS);
}

/** Yields each point tried. It returns when it makes no more headway. */
function* descend(
  context: Context,
  data: Equilibrated,
): Generator<Float64Array, void, void> {
  const { oracle, restart } = context, arena = arenaFor(context), layout = homogenise(data.layout);
  const operator = new ScaledOperator(arena, layout, ROW_WEIGHT);
  const penalty = new Penalty(operator), steps = stepsPerRound(layout), tau = layout.variables - 1;
  const vector = (): Float64Array => new Float64Array(layout.variables);
  const [z, trial, direction, gradient, whitened] = Array.from({ length: 5 }, vector);
  const memory = new Lbfgs(arena, z.length, { memory: PAIRS, isPreconditioned: true });
  const slope = arena.vector(2 * z.length), x = new Float64Array(tau);
  let kkt = operator.gram();
  /** Sets the slope to the gradient g followed by G⁻¹·g, for the Gram matrix G. */
  const whiten = (): Vector => {
    whitened.set(gradient);
    kkt.solve(whitened);
    slope.part(z.length, z.length).write(whitened);
    return slope.write(gradient);
  };

  /** Backs off along the direction until f falls enough. Returns the length, and NaN if it never does. */
  function* search(descent: number, evaluate: () => number): Generator<Float64Array, number, void> {
    for (let length = 1, tries = 0; tries < MOST_TRIES; tries++) {
      combine(trial, 1, z, length, direction);
      if (trial[tau] > 0) writeOriginalPoint(data, trial, trial[tau], x);
      oracle.bill();
      // The driver ends the run here, unless rounding has deceived the test.
      if (penalty.moveTo(trial)) yield x;
      const value = evaluate();
      yield x;
      if (value <= f - 1e-4 * length * descent) {
        z.set(trial);
        f = value;
        return length;
      }
      length *= Math.min(
        Math.max(length * descent / (2 * (value - f + length * descent)), 0.1),
        0.5,
      );
    }
    return NaN;
  }

  penalty.moveTo(z);
  let f = penalty.evaluate(gradient);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (round === 1) kkt = operator.gram();
    kkt.factor((_, diagonal) => 1e-14 * diagonal || 1);
    memory.forget(1);
    whiten();
    for (let step = 1, last = false; !last; step++) {
      const along = memory.direction(slope), descent = -along.dot(slope);
      along.read(direction);
      if (step === 1 && !(descent > STALL * f)) return;
      last = step >= steps || !(descent > STALL * STALL * f);
      const length = yield* search(
        descent,
        () => last ? penalty.survey() : penalty.evaluate(gradient),
      );
      if (Number.isNaN(length)) return;
      if (!last) memory.update(length, whiten());
    }
    f = penalty.rescale(gradient);
    restart();
  }
}

/** Descent, where there is a matrix block to rescale. If its numbers fail, it merely ends. */
export function* tryDescent(context: Context): Generator<Float64Array, void, void> {
  const layout = context.layout?.() ?? layoutOf(context.problem);
  try {
    if (largestMatrix(withCones(layout)) > 0) yield* descend(context, equilibrate(layout));
  } catch (error) {
    if (!(error instanceof NumericalError)) throw error;
  }
}

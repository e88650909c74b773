// The first stage: rounds of L-BFGS on the homogenised problem, with a rescaling between them.
import { Arena } from "../../linalg/arena.ts";
import { addScaled, dot } from "../../linalg/vector.ts";
import type { Layout } from "../../problem/layout.ts";
import type { Context } from "../method.ts";
import { type Equilibrated, originalPoint } from "./equilibrate.ts";
import { Gram } from "./gram.ts";
import { homogenise } from "./homogenise.ts";
import { Lbfgs, type Slope } from "./lbfgs.ts";
import { Penalty } from "./penalty.ts";
import { Scaling } from "./scaling.ts";

const FEWEST_STEPS = 8, MOST_STEPS = 40, MOST_ROUNDS = 20;
/** A direction that promises less than this share of f shows a minimum, and so no interior within reach. */
const STALL = 1e-4;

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
export function* descend(
  { oracle, restart }: Context,
  data: Equilibrated,
): Generator<Float64Array, void, void> {
  const layout = homogenise(data.layout), scaling = new Scaling(new Arena(), layout);
  const penalty = new Penalty(scaling), steps = stepsPerRound(layout), tau = layout.variables - 1;
  let z: Float64Array = new Float64Array(layout.variables), x: Float64Array = new Float64Array(tau);
  let gram = new Gram(scaling, true), gradient = z.slice();
  const whiten = (plain: Float64Array): Slope => {
    const whitened = plain.slice();
    gram.solve(whitened);
    return { plain, whitened };
  };

  penalty.moveTo(z);
  let f = penalty.evaluate(gradient);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (round === 1) gram = new Gram(scaling);
    gram.factor((_, diagonal) => 1e-14 * diagonal || 1);
    const memory = new Lbfgs();
    let slope = whiten(gradient);
    for (let step = 1, last = false; !last; step++) {
      const direction = memory.direction(slope), descent = -dot(slope.plain, direction);
      if (step === 1 && !(descent > STALL * f)) return;
      last = step >= steps || !(descent > STALL * f);
      gradient = new Float64Array(z.length);
      for (let length = 1, tries = 0;; tries++) {
        const trial = z.slice();
        addScaled(trial, length, direction);
        if (trial[tau] > 0) x = originalPoint(data, trial, trial[tau]);
        oracle.bill();
        // The driver ends the run here, unless rounding has deceived the test.
        if (penalty.moveTo(trial)) yield x;
        const value = last ? penalty.survey() : penalty.evaluate(gradient);
        yield x;
        if (value <= f - 1e-4 * length * descent) {
          if (!last) {
            memory.learn(direction.map((entry) => length * entry), slope, slope = whiten(gradient));
          }
          [z, f] = [trial, value];
          break;
        }
        if (tries === 8) return;
        length *= Math.min(
          Math.max(length * descent / (2 * (value - f + length * descent)), 0.1),
          0.5,
        );
      }
    }
    f = penalty.rescale(gradient);
    restart();
  }
}

import { assert, assertNear } from "../../testing/assert.ts";
import { bisection, randomGraph } from "../../testing/graph_problems.ts";
import { HYPERBOLA, minimizing, systemOf } from "../../testing/problems.ts";
import { Random } from "../instances/random.ts";
import { blockMatrix, Model, product, solve, verify } from "../mod.ts";
import { unrun } from "./outcome.ts";
import { toEnd } from "./progress.ts";
import { type Findings, inStages, type Stage } from "./stages.ts";

const problem = minimizing(HYPERBOLA, 1, 1);

function at(entry: number, more?: Partial<Findings>): Findings {
  const x = Float64Array.of(entry, entry);
  const point = { x, verification: verify(problem, x), objective: 2 * entry };
  return { ...unrun("iteration-limit"), ...point, ...more };
}

/** Each stage takes ten iterations, and ends with the next of these. */
function through(found: Findings[], maxIterations?: number) {
  const stages = found.map((own): Stage => ({
    isDue: ({ isFinal }) => !isFinal,
    *run(_, { after }) {
      yield* [];
      return { ...own, iterations: (after?.iterations ?? 0) + 10 };
    },
  }));
  return toEnd(inStages(problem, stages, { maxIterations }));
}

Deno.test("without a verdict, the best point and the best bound of any stage are kept", () => {
  const best = through([at(1.5, { bound: 1 }), at(4, { bound: 1.5 }), at(2)]);
  assert.partialDeepStrictEqual(best, { objective: 3, bound: 1.5, gap: 0.5, iterations: 30 });
  assert.deepEqual([...best.x!], [1.5, 1.5]);
});

Deno.test("a point that is not surely feasible is not kept for its lower objective", () => {
  assert.equal(through([at(1 - 1e-7), at(2)]).objective, 4);
});

Deno.test("a point and a bound that contradict each other are not returned together", () => {
  assert.partialDeepStrictEqual(through([at(1.5), at(4, { bound: 5 })]), {
    objective: 8,
    bound: 5,
  });
  assert.equal(through([at(4, { bound: 5 }), at(1.5)]).bound, undefined);
});

Deno.test("an optimum outlasts a stage that fails, but not one that passes its bound", () => {
  const claimed = at(2, { status: "optimal", bound: 4 });
  assert.equal(through([claimed, at(3)]).status, "optimal");
  assert.partialDeepStrictEqual(through([claimed, at(1.5)]), {
    status: "iteration-limit",
    objective: 3,
  });
});

Deno.test("a final stage, or a limit, ends the list", () => {
  assert.equal(through([at(3, { isFinal: true }), at(2)]).iterations, 10);
  assert.equal(through([at(4), at(3), at(2)], 20).objective, 6);
  assert.equal(through([at(3, { status: "time-limit" }), at(2)]).status, "time-limit");
});

Deno.test("a chain whose optimum is far from the data's size is solved in doubles", () => {
  // Each link needs pₖ ≥ 9·pₖ₊₁, and the last one p ≥ 1.
  const model = new Model(), links = Array.from({ length: 10 }, () => model.symmetric(3));
  const turn = [[0, 3, 0], [0, 0, 3], [3, 0, 0]];
  model.positiveSemidefinite(links.at(-1)!.minus([[1, 0, 0], [0, 1, 0], [0, 0, 1]]));
  links.slice(1).forEach((next, k) =>
    model.positiveSemidefinite(blockMatrix([[links[k], "*"], [product(next, turn), next]]))
  );
  const { status, objective } = model.minimize(links[0].trace()).solve({ precision: "double" });
  assert.equal(status, "optimal");
  assertNear(objective! / (3 * 9 ** 9), 1, 1e-6);
});

Deno.test("a sound verdict is firmed in proportion to its solve, unless a proof is asked for", () => {
  // With no dual interior, doubles prove no exact bound.
  const halves = bisection(randomGraph(new Random(1), 50, 4));
  const [plain, firmed] = [false, true].map((proof) => solve(halves, { optimize: true, proof }));
  assert.deepEqual([plain.status, firmed.status], ["optimal", "optimal"]);
  assert.deepEqual([plain.precision, firmed.precision], ["double", "double-double"]);
});

Deno.test("an equality in large units is met, though no rounded solution of it is", () => {
  const unit = 2 ** 42, large = systemOf([[3 * unit, 6 * unit]], [17 * unit], 1);
  const { status, x } = solve(large);
  assert.ok(status === "feasible" && verify(large, x!).feasible, status);
});

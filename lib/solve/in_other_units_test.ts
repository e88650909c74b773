import { assert, assertNear } from "../../testing/assert.ts";
import { planted } from "../../testing/planted.ts";
import { lmiOf, minimizing, systemOf } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { readProblem } from "../formats/read_problem.ts";
import type { Problem } from "../problem/problem.ts";
import { iterate, solve } from "../api/solve.ts";

/** x₁x₂ ≥ 1 in a unit g, where x₁ + 4x₂ is least at (2, ½). */
const hyperbola = (g: number) =>
  minimizing(lmiOf([[[-g, 0], [0, 0]], [[0, 0], [0, -g]]], [[0, g], [g, 0]]), 1, 4);

Deno.test("a problem has one optimum in any unit that doubles can hold", () => {
  for (const g of [5e-324, 1e-300, 1e-200, 1e200, 1e307]) {
    const { status, proof, objective, bound, x, dual } = solve(hyperbola(g), { optimize: true });
    assert.deepEqual([status, proof], ["optimal", "exact"]);
    assert.ok(bound! <= 4 && objective! >= 4 && objective! - bound! < 4e-6);
    assertNear(x![0], 2, 1e-3);
    assertNear(Math.hypot(...dual![0][1]) * Math.sqrt(g), 2, 1e-3);
  }
});

Deno.test("planted problems keep their verdict with extreme units for rows and variables", () =>
  forRandom(40, (random) => {
    const { problem, verdict } = planted(
      random,
      pick(random, ["feasible", "infeasible", "optimal", "unbounded"]),
      true,
    );
    const unit = (most: number) => 2 ** Math.round(random.between(-most, 0));
    const terms = Array.from({ length: problem.variables + 1 }, () => unit(400)),
      { objective } = problem;
    const scaled: Problem = {
      variables: problem.variables,
      blocks: problem.blocks.map((block) => {
        const own = unit(200) * 2 ** -400;
        return {
          ...block,
          value: block.value.map((value, p) => value * own * terms[block.term[p]]),
        };
      }),
      objective: objective && {
        ...objective,
        coefficients: objective.coefficients.map((cost, i) => cost * terms[i + 1]),
        constant: objective.constant * terms[0],
      },
    };
    const [then, now] = [problem, scaled].map((own) =>
      solve(own, { optimize: objective !== undefined })
    );
    assert.equal(now.status, verdict);
    if (verdict !== "optimal") return;
    assertNear(now.objective! / terms[0], then.objective!, 1e-5 * (1 + Math.abs(then.objective!)));
  }));

Deno.test("one vanishing entry does not cost the verdict, and iterates are in the given units", () => {
  const { objective } = solve(
    minimizing(systemOf([[-1, 1e-300], [0, -1], [-1, -1]], [-1, -2, 0]), 1, 1),
    { optimize: true },
  );
  assertNear(objective!, 3, 1e-5);
  const last = [...iterate(minimizing(systemOf([[-1e-250]], [-3]), 1), { optimize: true })].at(-1)!;
  assertNear(last.x[0] / 3e250, 1, 1e-3);
});

Deno.test("what cannot be scaled is refused, with the range of its entries", () => {
  const beyond = solve(systemOf([[-1e-300]], [-1e300]));
  assert.equal(beyond.status, "not-applicable");
  assert.match(beyond.reason!, /from about 1e-300 to 1e300, and its answer is beyond 1e±308/);
  const { status, reason } = solve(hyperbola(1e-290), { method: "admm", optimize: true });
  assert.equal(status, "not-applicable");
  assert.match(reason!, /from about 1e-290 to 1e0, which is beyond the range that can be scaled/);
});

Deno.test("a conic file in extreme units is answered through its dual, which then has no evidence", () => {
  // Minimises −x₀ over x ≥ 0 with 1e-250·(x₀ − x₁ + x₂) = 1e-250.
  const file = readProblem(
    "VER\n1\nOBJSENSE\nMIN\nVAR\n3 1\nL+ 3\nCON\n1 1\nL= 1\nOBJACOORD\n1\n0 -1\n" +
      "ACOORD\n3\n0 0 1e-250\n0 1 -1e-250\n0 2 1e-250\nBCOORD\n1\n0 -1e-250\n",
  );
  assert.ok(file.isDual);
  assert.equal(solve(file, { optimize: true }).status, "unbounded");
});

import { assert, assertNear } from "../../../testing/assert.ts";
import { slow } from "../../../testing/needs.ts";
import { denseSum, HYPERBOLA, lmiOf, randomProblem, systemOf } from "../../../testing/problems.ts";
import { forRandom, pick } from "../../../testing/property.ts";
import { generate } from "../../instances/generate.ts";
import type { Random } from "../../instances/random.ts";
import { stack } from "../../modelling/constraints.ts";
import { BlockBuilder } from "../../problem/block_builder.ts";
import { CONSTANT, type Problem } from "../../problem/problem.ts";
import { solve as solveWith } from "../../api/solve.ts";
import { checkCertificate } from "../../verify/certificate.ts";
import { verifyInfeasible } from "../../verify/evidence.ts";
import { verify } from "../../verify/verify.ts";

const solve = (problem: Problem) => solveWith(problem, { method: "rescaled" });
const ZERO = [[0, 0], [0, 0]];

/** A random problem whose B is moved so that a planted point has this slack in every cone. */
function planted(random: Random, slack: number): Problem {
  const { variables, blocks } = randomProblem(random), x = random.matrix(1, variables).getRow(0);
  const moved = blocks.map((block) => {
    const builder = new BlockBuilder(block.kind, block.size), image = denseSum(block, [0, ...x]);
    block.value.forEach((value, p) =>
      block.term[p] && builder.add(block.term[p], block.row[p], block.column[p], value)
    );
    for (let i = 0; i < block.size; i++) {
      for (let j = 0; j <= i; j++) {
        builder.add(
          CONSTANT,
          i,
          j,
          image.get(i, j) + (i === j && block.kind !== "equalities" ? slack : 0),
        );
      }
    }
    return builder.build();
  });
  return { variables, blocks: moved };
}

Deno.test("it finds an interior point wherever one is planted, among equalities and idle variables", () => {
  forRandom(200, (random) => {
    const problem = planted(random, pick(random, [1, 1e-2, 1e-5])), { status, x } = solve(problem);
    assert.equal(status, "feasible");
    const { feasible, interior } = verify(problem, x!);
    assert.ok(feasible && interior);
  });
});

Deno.test("it finds a point within the tolerance where the slack is 0", slow(), () => {
  forRandom(150, (random) => assert.equal(solve(planted(random, 0)).status, "feasible"));
});

Deno.test("every verdict on random problems comes with evidence that holds", () => {
  const seen = new Map<string, number>();
  forRandom(250, (random) => {
    const problem = randomProblem(random), { status, x, evidence } = solve(problem);
    seen.set(status, (seen.get(status) ?? 0) + 1);
    if (status === "feasible") assert.ok(verify(problem, x!).feasible);
    if (status === "infeasible") {
      assert.ok(verifyInfeasible(problem, evidence!));
    }
  });
  assert.deepEqual([...seen.keys()].sort(), ["feasible", "infeasible"]);
});

Deno.test("dependent and empty terms, and B = 0, do no harm", () => {
  const A = [[-2, 1], [1, -1]];
  assert.ok(solve(lmiOf([A, A, ZERO], [[-1, 0], [0, -1]])).strict);
  assert.ok(solve(lmiOf([A, ZERO], ZERO)).strict);
  assert.equal(solve(lmiOf([ZERO], [[-1, 0], [0, 1]])).status, "infeasible");
  assert.equal(solve({ variables: 2, blocks: [] }).status, "feasible");
});

Deno.test("with no interior it falls back to the tolerance, and proves that it had to", () => {
  for (
    const problem of [
      lmiOf([[[1, 0], [0, -1]]], ZERO),
      lmiOf([[[0, 1], [1, 0]]], [[0, 2], [2, 1]]),
      generate("linear", { shape: "two-sided" }).problem,
    ]
  ) {
    const { status, strict, certificate } = solve(problem);
    assert.deepEqual([status, strict], ["feasible", false]);
    assert.equal(checkCertificate(problem, certificate!).proves, "no-interior");
  }
});

Deno.test("equalities are met, and contradictory ones certified", () => {
  const positive = HYPERBOLA;
  const { x, interior } = solve(stack([positive, systemOf([[1, 1], [2, 2]], [2.001, 4.002], 2)]));
  assert.ok(interior);
  assertNear(x![0] + x![1], 2.001, 1e-6);
  assert.equal(solve(stack([positive, systemOf([[1, 1]], [1.999], 1)])).status, "infeasible");
  assert.equal(solve(systemOf([[1, 1], [2, 2]], [1, 3], 2)).status, "infeasible");
});

Deno.test("its count of calls does not follow the condition", () => {
  for (const mu of [10, 1e5]) {
    for (const family of ["lmi", "slater"]) {
      const { strict, oracleCalls } = solve(generate(family, { mu }).problem);
      assert.ok(strict && oracleCalls <= 60, `${family} at μ = ${mu}: ${oracleCalls} calls`);
    }
  }
});

Deno.test("a large sparse linear system stays sparse", () => {
  const n = 20_000, chain = new BlockBuilder("inequalities", n);
  for (let i = 0; i < n; i++) {
    chain.add(i + 1, i, i, -2);
    if (i > 0) chain.add(i, i, i, 1);
    chain.add(CONSTANT, i, i, -1);
  }
  // Its dense Gram matrix would take 3.2 GB.
  assert.ok(solve({ variables: n, blocks: [chain.build()] }).strict);
});

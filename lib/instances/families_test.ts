// Each certificate is rechecked from the problem's own data.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { denseSum, denseTerm, eigenvalues, operatorMatrix } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { hashProblem } from "../bench/hash.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { type Problem, totalSize } from "../problem/problem.ts";
import { solve } from "../api/solve.ts";
import { verify } from "../verify/verify.ts";
import { generate } from "./generate.ts";
import { completeParameters } from "./parameters.ts";
import { Random } from "./random.ts";
import { FAMILIES } from "./registry.ts";

const origin = (problem: Problem) => new Float64Array(problem.variables);
const singularValues = (matrix: Matrix) =>
  new SingularValueDecomposition(matrix, { autoTranspose: true }).diagonal;

Deno.test("lmi: d proves that μ suffices, and Y that no smaller one does", () => {
  forRandom(40, (random) => {
    const mu = pick(random, [1, 10, 1e4]), start = pick(random, ["hard", "random"]);
    const given = {
      size: pick(random, [3, 10, 13]),
      variables: pick(random, [1, 4, 12]),
      blocks: pick(random, [1, 2, 3]),
    };
    const { problem, certificate } = generate("lmi", {
      ...given,
      mu,
      start,
      seed: pick(random, [1, 2, 3]),
    });
    assert.deepEqual({
      size: totalSize(problem),
      variables: problem.variables,
      blocks: problem.blocks.length,
    }, given);
    const d = certificate!.d as number[],
      Y = (certificate!.Y as number[][][]).map((y) => new Matrix(y));
    const withY = (term: number) =>
      problem.blocks.reduce((sum, block, k) => sum + denseTerm(block, term).dot(Y[k]), 0);

    assertNear(Math.hypot(...d), 1, 1e-13);
    for (const block of problem.blocks) {
      assert.ok(eigenvalues(denseSum(block, [0, ...d]))[0] > 1 / mu - 1e-13);
    }
    assert.ok(Y.every((y) => eigenvalues(y)[0] > -1e-14));
    assertNear(Y.reduce((sum, y) => sum + y.trace(), 0), 1, 1e-13);
    d.forEach((entry, i) => assertNear(withY(i + 1), entry / mu, 1e-13));
    assertNear(verify(problem, origin(problem)).violation, 1, 1e-10);
    assert.ok(verify(problem, d.map((entry) => -mu * entry)).feasible);
    // Every feasible x has d·x/μ ≤ ⟨B, Y⟩, so the hard start is a full μ from all of them.
    if (start === "hard") assertNear(withY(0), -1, 1e-10);
  });
});

Deno.test("slater: the planted point has its margin, and the set is bounded", () => {
  forRandom(30, (random) => {
    const mu = pick(random, [1, 10, 1000]);
    const { problem, known, certificate } = generate("slater", {
      size: pick(random, [8, 11]),
      variables: pick(random, [1, 5, 14]),
      blocks: pick(random, [1, 3]),
      seed: pick(random, [1, 2, 3]),
      mu,
    });
    const planted = certificate!.planted as number[];
    const top = Math.max(
      ...problem.blocks.flatMap((block) => eigenvalues(denseSum(block, [-1, ...planted]))),
    );
    assertNear(Math.hypot(...planted) / -top, mu, 1e-9 * mu);
    assert.deepEqual([known!.exact, [...known!.ball!.centre]], [false, planted]);
    assertNear(verify(problem, origin(problem)).violation, 1, 1e-12);
    assert.ok(singularValues(operatorMatrix(problem)).at(-1)! > 1e-6);
    for (let i = 1; i <= problem.variables; i++) {
      assertNear(
        problem.blocks.reduce((sum, block) => sum + denseTerm(block, i).trace(), 0),
        0,
        1e-12,
      );
    }
  });
});

/** The largest 1/σ_min over independent row sets whose least left vector has one sign on inequalities. */
function hoffmanByEnumeration(A: Matrix, equalities: number) {
  let largest = 0;
  for (let set = 1; set < 1 << A.rows; set++) {
    const rows = Array.from({ length: A.rows }, (_, i) => i).filter((i) => set >> i & 1);
    if (rows.length > A.columns) continue;
    const svd = new SingularValueDecomposition(A.subMatrixRow(rows).transpose());
    const least = svd.diagonal.at(-1)!,
      vector = svd.rightSingularVectors.getColumn(rows.length - 1);
    const signs = vector.filter((entry, i) => rows[i] >= equalities && Math.abs(entry) > 1e-9).map(
      Math.sign,
    );
    if (least > 1e-9 && new Set(signs).size <= 1) largest = Math.max(largest, 1 / least);
  }
  return largest;
}

Deno.test("linear: enumerating all row sets gives the stated Hoffman constant", () => {
  const shapes = [
    { shape: "wide", size: 5, variables: 7 },
    { shape: "two-sided", size: 8, variables: 6 },
    { shape: "two-sided", size: 7, variables: 5 },
    { shape: "tall", size: 9, variables: 5 },
  ];
  forRandom(60, (random) => {
    const given = {
      ...pick(random, shapes),
      blocks: pick(random, [1, 2]),
      equalities: pick(random, [0, 1, 2]),
      hoffman: pick(random, [1, 7, 300]),
      start: pick(random, ["hard", "random"]),
      seed: pick(random, [1, 2, 3, 4]),
    };
    const { problem, certificate } = generate("linear", given);
    assert.equal(totalSize(problem), given.size);
    const found = hoffmanByEnumeration(operatorMatrix(problem), given.equalities);
    assertNear(found, given.hoffman, 1e-9 * given.hoffman, JSON.stringify(given));
    assert.ok(verify(problem, certificate!.solution as number[], { tolerance: 1e-10 }).feasible);
    assertNear(verify(problem, origin(problem)).violation, 1, 1e-14);
  });
});

Deno.test("linear: at full size, the independent rows fix H and the others cannot raise it", () => {
  for (const given of [{ shape: "wide", size: 20 }, { shape: "tall", size: 70, blocks: 4 }]) {
    const { problem, certificate } = generate("linear", {
      ...given,
      equalities: 5,
      hoffman: 100,
    });
    const A = operatorMatrix(problem), count = certificate!.independentRows as number;
    const core = A.subMatrix(0, count - 1, 0, A.columns - 1);
    assertNear(singularValues(core).at(-1)!, 0.01, 1e-13);
    // The hard start attains the bound: its distance is H times its residual.
    const solution = Matrix.columnVector(certificate!.solution as number[]),
      residual = core.mmul(solution);
    assertNear(solution.norm(), 100 * residual.norm(), 1e-8);
    assert.ok(residual.max() < 0);
    const svd = new SingularValueDecomposition(core.transpose());
    for (let row = count; row < A.rows; row++) {
      const weights = svd.solve(A.getRowVector(row).transpose()).getColumn(0);
      assert.ok(weights.every((w, i) => i < 5 ? Math.abs(w) < 1e-11 : w > -1e-11));
      assertNear(Math.hypot(...weights), 1, 1e-11);
    }
  }
});

Deno.test("the seed alone decides an instance", () => {
  for (const { name } of FAMILIES.filter(({ parameters }) => "seed" in parameters)) {
    const [first, again, other] = [1, 1, 2].map((seed) =>
      hashProblem(generate(name, { seed }).problem)
    );
    assert.equal(first, again);
    assert.notEqual(first, other, name);
  }
});

Deno.test("a bad parameter is refused with the values that it allows", () => {
  assertRefused(() => generate("lmi", { mu: 0 }), /mu must be a number from 1 to 1000000, not 0/);
  assertRefused(() => generate("lmi", { size: 4.5 }), /size must be a whole number/);
  assertRefused(
    () => generate("lmi", { hoffman: 3 }),
    /unknown lmi parameter "hoffman"; choose from size/,
  );
  assertRefused(() => generate("lmi", { size: 2000, variables: 2000 }), /the limit is/);
  assertRefused(() => generate("slater", { size: 3 }), /at most 5 variables/);
  assertRefused(() => generate("linear", { shape: "round" }), /one of wide, two-sided, tall/);
  assertRefused(() => generate("linear", { size: 40 }), /needs at least 40 variables/);
});

Deno.test("a family's distance is that of the nearest feasible point, or is not given", () => {
  const random = new Random(1);
  for (
    const [name, given, anywhere] of [
      ["lmi", {}, false],
      ["linear", { size: 4, variables: 6, equalities: 1 }, false],
      ["linear", { shape: "tall", size: 9, variables: 4, blocks: 2 }, false],
      [
        "linear",
        { shape: "two-sided", size: 7, variables: 6, equalities: 1, start: "random" },
        true,
      ],
      ["slab", { size: 3, width: 1e-9 }, true],
    ] as const
  ) {
    const family = FAMILIES.find((each) => each.name === name)!,
      parameters = completeParameters(family, given);
    const instance = family.generate(parameters), { problem } = instance;
    const elsewhere = origin(problem).map(() => random.normal());
    assert.equal(family.distance!(elsewhere, instance, parameters) !== undefined, anywhere);
    const x = anywhere ? elsewhere : origin(problem), n = x.length;
    // Least r with [r, (y − x)ᵀ; y − x, rI] ⪰ 0, over feasible y.
    const ball = new BlockBuilder("matrix", n + 1);
    for (let i = 0; i <= n; i++) ball.add(n + 1, i, i, -1);
    x.forEach((entry, i) => [ball.add(i + 1, n, i, 1), ball.add(0, n, i, entry)]);
    const coefficients = Float64Array.from({ length: n + 1 }, (_, i) => Number(i === n));
    const { objective } = solve(
      {
        variables: n + 1,
        blocks: [...problem.blocks, ball.build()],
        objective: { sense: "minimize", coefficients, constant: 0 },
      },
      { optimize: true },
    );
    assertNear(family.distance!(x, instance, parameters)! / objective!, 1, 1e-5, name);
  }
});

import { assert, assertNear } from "../../testing/assert.ts";
import { slow } from "../../testing/needs.ts";
import { eigenvalues } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { Matrix } from "ml-matrix";
import type { Random } from "../instances/random.ts";
import { dot } from "../linalg/arrays.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import {
  type Cone,
  type ConicForm,
  entryCount,
  inTriangle,
  totalEntries,
  weightsOf,
} from "../problem/conic/conic_form.ts";
import { ConicLmi } from "../problem/conic/conic_lmi.ts";
import { lift } from "../problem/conic/lift.ts";
import { solvableOf } from "./conic_answer.ts";
import { solve } from "../api/solve.ts";

/** How far a point is inside its cone, by the cone's definition. */
function depthIn({ kind, size }: Cone, x: number[]): number {
  const [a, b] = x,
    at = (i: number, j: number) => Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j);
  if (kind === "free") return Infinity;
  if (kind === "zero") return -Math.hypot(...x);
  if (kind === "nonnegative" || kind === "nonpositive") {
    return Math.min(...x.map((entry) => kind === "nonnegative" ? entry : -entry));
  }
  if (kind === "quadratic") return a - Math.hypot(...x.slice(1));
  if (kind === "rotated") {
    return a + b - Math.hypot(a - b, ...x.slice(2).map((entry) => Math.SQRT2 * entry));
  }
  const imaginary = (i: number, j: number) =>
    kind === "hermitian" && i !== j
      ? Math.sign(i - j) * x[at(size, 0) + at(i, j) - Math.max(i, j)]
      : 0;
  const real = new Matrix(2 * size, 2 * size);
  real.apply((i, j) =>
    real.set(
      i,
      j,
      (i < size) === (j < size)
        ? x[at(i % size, j % size)]
        : Math.sign(i - j) * imaginary(i % size, j % size),
    )
  );
  return eigenvalues(real)[0];
}

function leastDepth(cones: readonly Cone[], x: ArrayLike<number>) {
  const rest = Array.from(x);
  return Math.min(...cones.map((cone) => depthIn(cone, rest.splice(0, entryCount(cone)))));
}

/** A point inside the cones, or inside their duals. */
function inside(random: Random, cones: readonly Cone[], isDual: boolean) {
  return Float64Array.from(cones.flatMap((cone) => {
    const { kind } = cone, weights = weightsOf([cone]);
    return Array.from(weights, (weight, e) => {
      if (kind === "free" || kind === "zero") {
        return (kind === "zero") === isDual ? random.normal() : 0;
      }
      const isHead = kind === "quadratic" ? e < 1 : kind === "rotated" ? e < 2 : weight === 1;
      return (kind === "nonpositive" ? -1 : 1) *
        (isHead ? random.between(1, 2) : random.between(-0.1, 0.1));
    });
  }));
}

/** A form with points inside on both sides, and its rows in full. */
function randomForm(random: Random) {
  const kinds = [
    "free",
    "nonnegative",
    "nonpositive",
    "quadratic",
    "rotated",
    "symmetric",
    "hermitian",
  ] as const;
  const some = (count: number): Cone[] =>
    Array.from({ length: count }, () => {
      const kind = pick(random, kinds);
      return {
        kind,
        size: pick(random, kind === "quadratic" || kind === "rotated" ? [2, 3, 5, 21] : [1, 2, 3]),
      };
    });
  const variables = [{ kind: "nonnegative", size: 2 } as const, ...some(pick(random, [1, 4]))],
    constraints = [{ kind: "zero", size: 1 } as const, ...some(pick(random, [0, 1, 3]))];
  const A = random.matrix(totalEntries(constraints), totalEntries(variables)),
    sign = pick(random, [1, -1]);
  const x = inside(random, variables, false),
    b = inside(random, constraints, false).map((entry, r) =>
      entry - dot(Float64Array.from(A.getRow(r)), x)
    );
  const [own, theirs] = [variables, constraints].map(weightsOf),
    y = inside(random, constraints, true).map((entry, r) => entry * theirs[r]);
  const coefficients = inside(random, variables, true).map((entry, e) =>
    sign * (entry * own[e] + dot(Float64Array.from(A.getColumn(e)), y))
  );
  const rows = new BlockBuilder("inequalities", 0);
  b.forEach((constant, r) => rows.addRow(A.getRow(r), constant));
  const form: ConicForm = {
    variables,
    constraints,
    rows: rows.build(),
    objective: { sense: sign > 0 ? "minimize" : "maximize", coefficients, constant: 100 },
  };
  return { form, sign, A, b };
}

Deno.test("by either form, the answer is in the cones, and its multipliers close the gap", () => {
  const routes = new Set();
  forRandom(40, (random) => {
    const { form, sign, A, b } = randomForm(random),
      asked = solvableOf(form),
      { variables, constraints, objective } = form;
    const depthOf = (x: Float64Array) =>
      Math.min(
        leastDepth(variables, x),
        leastDepth(
          constraints,
          b.map((entry, r) => entry + dot(Float64Array.from(A.getRow(r)), x)),
        ),
      );
    routes.add(asked.isDual);
    const best = solve(asked, { optimize: true }),
      any = solve(asked),
      weights = weightsOf(constraints);
    assert.deepEqual([best.status, any.status], ["optimal", "feasible"]);
    assert.ok(Math.min(depthOf(best.x!), depthOf(any.x!)) > -1e-5);
    assertNear(best.objective!, 100 + dot(objective.coefficients, best.x!), 1e-9);
    assertNear(
      best.objective!,
      100 - sign * dot(b, best.y!.map((entry, r) => entry * weights[r])),
      1e-3,
    );
    assertNear(
      best.objective!,
      solve(new ConicLmi(form, { isUncut: true }).problem, { optimize: true }).objective!,
      1e-3,
    );
    assert.equal(solve(asked, { level: best.objective! - sign }).status, "infeasible");
  });
  assert.equal(routes.size, 2);
});

Deno.test("multipliers of any cones are lifted to a dual point that gives them back", () => {
  forRandom(20, (random) => {
    const { form } = randomForm(random), lmi = new ConicLmi(form, { isUncut: true });
    const values = inside(random, [...form.constraints, ...form.variables], true);
    lmi.multipliers(lift(lmi, values)).forEach((y, r) => assertNear(y, values[r], 1e-13));
  });
});

/** X ⪰ 0 with ⟨A, X⟩ = b, too large for a second try. A and C are given entry by entry. */
function large(A: Entries, b: number, C: Entries) {
  const variables = [{ kind: "symmetric", size: 100 }] as const, weights = weightsOf(variables);
  const rowOf = (entries: Entries) =>
    Float64Array.from(weights, (weight, e) => weight * entries(...inTriangle(e)));
  const rows = new BlockBuilder("inequalities", 0);
  rows.addRow(rowOf(A), -b);
  return solvableOf({
    variables,
    constraints: [{ kind: "zero", size: 1 }],
    rows: rows.build(),
    objective: { sense: "minimize", coefficients: rowOf(C), constant: 0 },
  });
}

type Entries = (row: number, column: number) => number;

Deno.test(
  "a large form gets its verdict from its dual alone, though the ray is inexact",
  slow(),
  () => {
    // vvᵀ for v = (0.3, 0.7, 0.9), which rounding leaves with a negative eigenvalue.
    const square: Entries = (i, j) => [[0.09], [0.21, 0.49], [0.27, 0.63, 0.81]][i]?.[j] ?? 0;
    const trace: Entries = (i, j) => Number(i === j), falling: Entries = (i, j) => -trace(i, j);
    for (const costs of [trace, falling]) {
      for (const optimize of [true, false]) {
        const { status, proof, radius, y } = solve(large(square, -0.1, costs), { optimize });
        assert.deepEqual([status, proof, y!.length], ["infeasible", "numerical", 1]);
        assert.ok(radius! > 1e12 && y![0] < 0);
      }
    }
    const saddle: Entries = (i, j) => square(i, j) - 0.1 * trace(i, j);
    const { status, ray } = solve(large(saddle, 0.1, falling), { optimize: true });
    assert.equal(status, "unbounded");
    const along = (entries: Entries) =>
      ray!.reduce((sum, entry, e) => {
        const [i, j] = inTriangle(e);
        return sum + (i === j ? 1 : 2) * entries(i, j) * entry;
      }, 0);
    assert.ok(Math.abs(along(saddle)) < 1e-9 * along(trace));
  },
);

/** X ⪰ 0 of three rows, with one entry held to a value. */
function holding(entry: number, value: number, costs: number[]) {
  const rows = new BlockBuilder("inequalities", 0);
  rows.addRow(costs.map((_, e) => Number(e === entry)), -value);
  const objective = {
    sense: "minimize",
    coefficients: Float64Array.from(costs),
    constant: 0,
  } as const;
  return solvableOf({
    variables: [{ kind: "symmetric", size: 3 }],
    constraints: [{ kind: "zero", size: 1 }],
    rows: rows.build(),
    objective,
  });
}

Deno.test("a verdict on the dual is never passed off as the form's own", () => {
  const [trace, falling] = [[1, 0, 1, 0, 0, 1], [0, 0, 0, 0, 0, -1]];
  const cases = [[holding(0, -1, trace), "infeasible"], [holding(0, 1, falling), "unbounded"], [
    holding(0, -1, falling),
    "infeasible",
  ], [holding(1, 5, [0, 0, 0, 0, 0, 0]), "optimal"]] as const;
  for (const [asked, status] of cases) {
    const found = solve(asked, { optimize: true });
    assert.deepEqual([asked.isDual, found.status], [true, status]);
    assert.equal(solve(asked).status, status === "infeasible" ? status : "feasible");
    if (status === "unbounded") assert.ok(found.ray![5] > 0 && Math.abs(found.x![0] - 1) < 1e-6);
  }
  assert.deepEqual([false, true].map((strict) => solve(holding(0, 0, trace), { strict }).status), [
    "feasible",
    "infeasible",
  ]);
});

Deno.test("a long cone makes small blocks, and few more variables", () => {
  const size = 100_001, rows = new BlockBuilder("inequalities", size);
  for (let e = 0; e < size; e++) rows.add(e === 0 ? 1 : 0, e, e, 1);
  const objective = { sense: "minimize", coefficients: Float64Array.of(1), constant: 0 } as const;
  const { problem } = solvableOf({
    variables: [{ kind: "free", size: 1 }],
    constraints: [{ kind: "quadratic", size }],
    rows: rows.build(),
    objective,
  });
  assert.ok(problem.blocks.every((block) => block.size <= 9) && problem.variables === 12_501);
});

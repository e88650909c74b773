// The thresholds that the solver applies to what the verifier has measured.
import filters from "../solve/testdata/stable_filters.json" with { type: "json" };
import { assert } from "../../testing/assert.ts";
import { minimizing, multipliersOf, stabilityModel, systemOf } from "../../testing/problems.ts";
import { generate } from "../instances/generate.ts";
import { CertificateSearch } from "../methods/interior_point/certificates/certificate_search.ts";
import { judge } from "../solve/judge.ts";
import { OptimalityGoal } from "../solve/optimality_goal.ts";
import { solve } from "../api/solve.ts";
import { absoluteStandard } from "../solve/standard.ts";
import { FIRM, FIRM_IN_DOUBLES } from "./thresholds.ts";

Deno.test("a coarse certificate is an error, and one that is far off a wrong answer", () => {
  const problem = systemOf([[1], [-1]], [0, -1]), standard = absoluteStandard(problem, 1e-6);
  const statusAt = (off: number) =>
    judge(problem, { status: "infeasible", certificate: multipliersOf([1, 1 + off]) }, standard)
      .status;
  assert.deepEqual([0, 1e-5, 1e-3].map(statusAt), ["infeasible", "error", "wrong"]);
});

Deno.test("doubles alone do not call a filter unstable on a certificate of ten digits", () => {
  for (const name of ["(z-0.99)^3", "butter(3,0.002)"] as const) {
    assert.notEqual(
      stabilityModel(filters[name], true).solve({ precision: "double" }).status,
      "infeasible",
    );
  }
  assert.notEqual(
    solve(systemOf([[1, -1], [-1, 1 - 2 ** -36]], [-1, 0]), { precision: "double" }).status,
    "infeasible",
  );
});

Deno.test("where doubles have the last word, a certificate needs twelve digits", () => {
  const accepted = (bits: number) => {
    const problem = systemOf([[1, -1], [-1, 1 - 2 ** -bits]], [-1, 0]);
    const search = new CertificateSearch(problem);
    search.observeRank(multipliersOf([1, 1]), 1e-12);
    search.offer({ high: multipliersOf([1, 1]) });
    return search.provesInfeasible(FIRM_IN_DOUBLES);
  };
  assert.deepEqual([36, 44].map(accepted), [false, true]);
});

Deno.test("without a clear rank, a certificate needs every digit of double-double", () => {
  const accepted = (off: number, remaining: number) => {
    const [block] = systemOf([[1, -1], [-1, 1]], [-1, 0]).blocks;
    const low = block.value.map((_, p) => p === block.value.length - 1 ? -off : 0);
    const precise = { variables: 2, blocks: [{ ...block, low }] };
    const search = new CertificateSearch(
      precise,
    );
    search.observeRank(multipliersOf([1, 1]), remaining);
    search.offer({ high: multipliersOf([1, 1]) });
    return search.provesInfeasible(FIRM);
  };
  assert.deepEqual([accepted(1e-29, 1e-8), accepted(1e-29, 1e-5), accepted(1e-31, 1e-5)], [
    true,
    false,
    true,
  ]);
});

Deno.test("rounding in the data does not make an unstable system stable, nor a filter unstable", () => {
  for (const seed of [1, 4, 13]) {
    const { problem } = generate("lyapunov", { size: 2 + seed % 6, seed, system: "unstable" });
    assert.equal(solve(problem).status, "infeasible");
  }
  for (const A of Object.values(filters)) {
    assert.ok(solve(stabilityModel(A, true).problem()).strict);
  }
});

Deno.test("a bracket around 0 is doubted until it is far below the data's scale", () => {
  const problem = minimizing(systemOf([[-1], [1]], [0, 1]), 1);
  const standingAt = (x: number) => {
    const goal = new OptimalityGoal(problem, absoluteStandard(problem, 1e-6), undefined, true);
    goal.offer({ x: Float64Array.of(x), dual: multipliersOf([1, 0]) });
    return goal.standing;
  };
  assert.deepEqual([1e-11, 1e-13, 1e-17, 1e-19].map(standingAt), [
    "open",
    "doubtful",
    "doubtful",
    "firm",
  ]);
});

import { assert } from "../../testing/assert.ts";
import { runOf } from "../../testing/runs.ts";
import { testSetsOf } from "../analysis/ranking.ts";
import { studyOf } from "../analysis/study.ts";
import type { ResultRow } from "../bench/rows.ts";
import { looksOf } from "./charts/looks.ts";
import { openingOf } from "./opening.ts";

function opening(rows: Partial<ResultRow>[], question = "Well?") {
  const study = studyOf([runOf(rows)], { question });
  return openingOf(study, testSetsOf(study), looksOf(study.methods.values()));
}

const byDigits = (method: string, cost: (digits: number) => number): Partial<ResultRow>[] =>
  [1, 3, 5, 7, 9].map((digits) => ({
    method,
    tolerance: +`1e-${digits}`,
    iterations: cost(digits),
    theorem: "T",
    step_bound_used: 0.25,
  }));

Deno.test("convergence is called linear only where late digits cost what early ones do", () => {
  const twin = byDigits("m-plain", (digits) => 10 * digits ** 3);
  const linear = opening([...byDigits("m", (digits) => 10 * digits), ...twin])!;
  assert.match(linear.answers[0].text, /^Yes: .* 1\.0 times an early one on the way to 1e-9\.$/);
  assert.match(linear.answers[1].text, /^None of 2 runs broke a bound.* 25% for T\.$/);
  assert.equal(Math.max(...linear.chart.spec.data.values.map(({ y }) => +y)), 3);
  const slow = opening([...byDigits("m", (digits) => 10 * digits ** 2), ...twin])!;
  assert.match(slow.answers[0].text, /^Not for all: .* 2\.3 times/);
});

Deno.test("a comparison counts right, wrong and unanswered over both known verdicts", () => {
  const rows: Partial<ResultRow>[] = [
    { instance: "p", method: "a", expected: "feasible" },
    { instance: "p", method: "csdp", expected: "feasible", status: "iteration-limit" },
    { instance: "q", method: "a", expected: "infeasible", status: "wrong" },
    { instance: "q", method: "csdp", expected: "infeasible", status: "infeasible" },
  ];
  const { table, answers } = opening(rows)!;
  assert.deepEqual(table!.rows, [["csdp", "1", "0", "1"], ["a", "1", "1", "0"]]);
  assert.match(answers[0].text, /Of 2 problems.*Wrong answers: 1 for a\.$/);
  assert.equal(opening(rows, ""), undefined);
  assert.equal(opening([{ status: "error" }]), undefined);
});

Deno.test("at several tolerances, a comparison shows who solves and who wins at each", () => {
  const costs = { a: [1, 9], csdp: [5, 6] };
  const rows = Object.entries(costs).flatMap(([method, calls]) =>
    ["p", "q"].flatMap((instance) =>
      [1e-2, 1e-6].map((tolerance, k): Partial<ResultRow> => ({
        instance,
        method,
        tolerance,
        oracle_calls: calls[k],
        ...method === "a" && instance === "q" && { status: k === 0 ? "wrong" : "time-limit" },
      }))
    )
  );
  const { table, answers } = opening(rows)!;
  assert.deepEqual(table!.rows, [["csdp", "2 (1)", "2 (2)", "0"], ["a", "1 (1)", "1 (0)", "1"]]);
  assert.match(answers[0].text, /at 1e-6, .* Wrong answers: 1 for a\.$/);
  assert.equal(
    answers[2].text,
    "One is the fastest on 1 at 1e-2 and none at 1e-6; the problems are p.",
  );
});

Deno.test("a win of the peer SCS is a win of a first-order method", () => {
  const run = runOf([{ method: "scs", oracle_calls: 1 }, { method: "csdp", oracle_calls: 5 }]);
  const methods = run.manifest.methods.map((method) => ({ ...method, origin: "peer" as const }));
  const study = studyOf([{ ...run, manifest: { ...run.manifest, methods } }], { question: "?" });
  const { answers } = openingOf(study, testSetsOf(study), looksOf(study.methods.values()))!;
  assert.match(answers[2].text, /^One is the fastest on 1 at /);
});

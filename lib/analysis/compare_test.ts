import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { withEntry } from "../bench/history.ts";
import { type ComparedRow, comparedSchema, type ResultRow } from "../bench/rows.ts";
import { parseTable, tableText } from "../bench/tables.ts";
import { compareRuns } from "./compare.ts";
import { trends } from "./trends.ts";

const row = (changes: Partial<ComparedRow> = {}): ComparedRow => ({
  suite: "s",
  instance: "i",
  method: "m",
  status: "feasible",
  iterations: 100,
  oracle_calls: 200,
  bound_check: "holds",
  instance_hash: "abc",
  format_version: 2,
  task: "feasibility",
  tolerance: 1e-6,
  ...changes,
});

Deno.test("each kind of change is named and ranked", () => {
  const cases: [Partial<ComparedRow>, Partial<ComparedRow>, string][] = [
    [{}, {}, ""],
    [{}, { iterations: 101 }, "regression more iterations"],
    [
      {},
      { iterations: 99, oracle_calls: 201 },
      "regression more oracle calls,improvement fewer iterations",
    ],
    [{}, { status: "iteration-limit" }, "regression lost solve"],
    [{}, { status: "infeasible" }, "regression changed verdict"],
    [{}, { instance_hash: "abd", iterations: 1 }, "regression changed instance"],
    [{}, { bound_check: "no-theorem" }, "regression bound no longer checked"],
    [{ bound_check: "violated" }, { bound_check: "violated" }, "regression violated bound"],
    [{}, { instance: "j" }, "regression missing row,new new row"],
    [{ status: "iteration-limit" }, { iterations: 500 }, "improvement now solved"],
    [{ status: "iteration-limit" }, { status: "wrong" }, "regression now fails"],
    [{ status: "time-limit" }, { status: "time-limit", iterations: 500 }, ""],
  ];
  for (const [before, after, expected] of cases) {
    assert.equal(
      compareRuns([row(before)], [row(after)]).changes.map(({ kind, what }) => `${kind} ${what}`)
        .join(),
      expected,
    );
  }
  assert.deepEqual(
    [110, 111].map((iterations) => compareRuns([row()], [row({ iterations })], 0.1).regressions),
    [0, 1],
  );
});

Deno.test("a table comes back as it was, also after a spreadsheet has saved it", () => {
  const rows = [row({ instance: "=1+1", suite: "007" }), row({ instance: 'a "b",\nc' })],
    text = tableText(comparedSchema, rows);
  assert.deepEqual(parseTable(comparedSchema, text, "f"), rows);
  const plain = tableText(comparedSchema, [row()]);
  assert.deepEqual(
    parseTable(
      comparedSchema,
      `Counts\n${plain.replaceAll(",", ";").replace("suite", "Suite")};;\n`,
      "f",
    ),
    [row()],
  );
  assertRefused(
    () => parseTable(comparedSchema, plain.replace("100", '"1,000"'), "f"),
    /^f:2: iterations cannot be "1,000"/,
  );
  assertRefused(
    () => parseTable(comparedSchema, plain.replace(",2,feasibility", ",4,feasibility"), "f"),
    /^f:2: format 4 is from a newer lmibench/,
  );
});

Deno.test("a history has one entry a commit, and its trend ignores rows that come and go", () => {
  const add = (
    history: Parameters<typeof withEntry>[0],
    commit: string,
    ...rows: Partial<ComparedRow>[]
  ) => withEntry(history, { commit, date: "d" }, rows.map(row) as ResultRow[]);
  let history = add([], "a", {}, { instance: "gone", iterations: 7 });
  history = add(history, "b", { iterations: 1 });
  history = add(history, "c", { iterations: 25 }, {
    instance: "added",
    iterations: 10_000,
    instance_hash: "changed",
  });
  history = add(history, "b", { iterations: 50 }, { instance: "added", iterations: 9 });
  assert.equal(history.map(({ commit }) => commit).join(""), "aabbcc");
  trends(history).forEach(({ index }, i) => assertNear(index, [1, 0.5, 0.25][i], 1e-12));
});

import { assert } from "../../testing/assert.ts";
import { runOf } from "../../testing/runs.ts";
import { gridsOf } from "../analysis/grids.ts";
import { contestsOf, rank, testSetsOf } from "../analysis/ranking.ts";
import { type Study, studyOf, withMethods } from "../analysis/study.ts";
import type { ResultRow } from "../bench/rows.ts";
import { gridCharts } from "./charts/grid_charts.ts";
import { everyMethod, looksOf } from "./charts/looks.ts";
import { profileCharts } from "./charts/profile_charts.ts";
import { findingsOf } from "./findings.ts";
import { openingOf } from "./opening.ts";
import { rankingNotes, rankingTable } from "./ranking_table.ts";

/** For each method and instance: its calls, or what sets the row apart. */
type Costs = Record<string, (number | Partial<ResultRow>)[]>;

function made(
  costs: Costs,
  described: Parameters<typeof runOf>[1],
  task: ResultRow["task"] = "feasibility",
): Study {
  const rows = Object.entries(costs).flatMap(([method, own]) =>
    own.map((cost, i) => ({
      method,
      task,
      instance: `p${i}`,
      ...typeof cost === "number" ? { oracle_calls: cost } : cost,
    }))
  );
  return studyOf([runOf(rows, described)], { question: "?" });
}

const looksIn = (study: Study) => looksOf(everyMethod(study));
const textOf = (findings: readonly { text: string }[]) =>
  findings.map(({ text }) => text).join("\n");
const found = (study: Study) => textOf(findingsOf(study, testSetsOf(study)));
const answered = (study: Study) =>
  textOf(openingOf(study, testSetsOf(study), looksIn(study))!.answers);

const AUTO = { auto: { origin: "ours" } }, USER = { origin: "user" };
const setting = (parameters: Record<string, number | string>) => ({
  ...USER,
  grid: { name: "g", parameters },
});

Deno.test("when optimising, a count compares only methods that have it and count on the same thing", () => {
  const silent = { oracle_calls: 0, iterations: 7 }, command = { oracle_calls: 0, iterations: 1 };
  const [testSet] = testSetsOf(made(
    {
      admm: [9],
      auto: [2],
      command: [command],
      mine: [8],
      nesterov: [3],
      old: [4],
      silent: [silent],
    },
    {
      ...AUTO,
      command: USER,
      mine: { ...USER, optimizes: false },
      old: USER,
      silent: { ...USER, optimizes: true },
    },
    "optimize",
  ));
  assert.deepEqual(
    contestsOf(testSet).slice(0, -1).map(({ cost, methods }) =>
      `${cost.name}: ${methods.map(({ name }) => name)}`
    ),
    [
      "calls: admm",
      "calls: mine,nesterov",
      "calls: old",
      "iterations: admm,silent",
      "iterations: mine,nesterov",
      "iterations: old",
    ],
  );
  assert.equal(
    rank(testSet).map(({ method }) => method.name).join(),
    "command,silent,auto,nesterov,old,mine,admm",
  );
  assert.match(
    rankingNotes(testSet).join(" "),
    /mine and nesterov are on the primal-dual system.* counts of old .* No calls were reported by silent/,
  );
});

Deno.test("findings tell the losses of an author's method, and else those of lmibench's solver", () => {
  const costs: Costs = {
    auto: [10, 10, 90],
    csdp: [5, 5, 95],
    mine: [30, 30, { status: "wrong" }],
  };
  const authors = made(costs, { ...AUTO, mine: USER });
  for (const text of [found(authors), answered(authors)]) {
    assert.match(
      text,
      /mine solved 2 of 3, and gave 1 wrong answer; the best other method, csdp, solved 3/,
    );
    assert.match(
      text,
      /3rd of 3: on the 2 that both solved, a mean of 30 ms against 5 for csdp, or 6 times/,
    );
    assert.match(text, /beaten on time on 3 of 3; it fails on p2, which auto solves/);
    assert.doesNotMatch(text, /own auto/);
  }
  assert.deepEqual(
    rankingTable(testSetsOf(authors)[0]).rows.map((cells) => cells.at(-1)),
    ["external", "lmibench", "this work"],
  );
  const ours = made(costs, AUTO);
  for (const text of [found(ours), answered(ours)]) {
    assert.match(text, /lmibench's own auto is beaten on time on 2 of 3/);
  }
  const idle = made({ a: [1], mine: [{ status: "not-applicable", note: "why" }] }, { mine: USER });
  assert.match(found(idle), /mine applied to no instance: why/);
});

const GRID = made({
  admm: [50, 50],
  a: [20, 20],
  quitter: [1, { status: "error" }],
  spender: [1, { status: "iteration-limit", oracle_calls: 9990 }],
  liar: [{ status: "wrong" }, 1],
}, {
  a: setting({ rho: 1, kind: "x" }),
  quitter: setting({ rho: 100, kind: "x" }),
  spender: setting({ rho: 0.01, kind: "x" }),
  liar: setting({ rho: 1, kind: "y" }),
});

Deno.test("an unsolved run flatters no setting of a grid, and each parameter has a fitting axis", () => {
  const [grid] = gridsOf(testSetsOf(GRID)[0]);
  assert.deepEqual(
    grid.settings.map(({ method, mean }) => `${method.name} ${Math.round(mean)}`),
    // √(11 · 210) − 10, and √(11 · 10,000) − 10.
    ["a 20", "quitter 38", "spender 322", "liar 38"],
  );
  const [rho, kind] = gridCharts(grid, looksIn(GRID)).map(({ spec }) => spec);
  assert.match(JSON.stringify(rho.encoding.x), /"log"/);
  assert.match(JSON.stringify(kind.encoding.x), /"domain":\["x","y"\]/);
  assert.deepEqual(rho.data.values.map(({ kind }) => kind), ["point", "point", "point", "other"]);
});

Deno.test("a grid's best setting is its one line in a profile, and never wins without being called tuned", () => {
  const lines = (study: Study) => profileCharts(testSetsOf(study)[0], looksIn(study))[0].methods;
  assert.deepEqual(lines(GRID), ["a (tuned on these instances)", "admm"]);
  const picked = ["a", "liar"];
  assert.deepEqual(lines(withMethods(GRID, { shown: picked, picked })), picked);
  assert.match(
    found(GRID),
    /Best of the 4 settings of g, tuned on these instances: rho = 1, kind = x,/,
  );
  assert.match(found(GRID), /a \(tuned on these instances\) took the fewest calls/);
  assert.match(answered(GRID), /2 for a \(tuned on these instances\).* Wrong answers: 1 for liar/);
});

import { assert } from "../../testing/assert.ts";
import { runOf } from "../../testing/runs.ts";
import { testSetsOf } from "../analysis/ranking.ts";
import { studyOf } from "../analysis/study.ts";
import { latexTable } from "./latex_table.ts";
import type { Table } from "./table.ts";
import { rowsTable, timesTable } from "./tables.ts";
import { theoremTable } from "./theorems.ts";

const partsOf = (table: Table) => latexTable(table).split("\\medskip");

Deno.test("each part of a split table has a solver's errors beside that solver's times", () => {
  const methods = Array.from({ length: 9 }, (_, k) => `solver${k}${"x".repeat(2 * k)}`);
  const rows = methods.map((method, k) => ({
    method,
    oracle_calls: k + 1,
    dimacs_error: (k + 1) / 100,
  }));
  const parts = partsOf(timesTable(testSetsOf(studyOf([runOf(rows)]))[0]));
  assert.ok(parts.length > 1);
  methods.forEach((method, k) => {
    const part = parts.find((part) => part.includes(` ${method}\\ `))!;
    assert.match(part, new RegExp(`\\np (& .*)?& ${k + 1} & ${k + 1}.0e-2 `));
  });
});

Deno.test("each part of a split table has all the columns that name a row", () => {
  const long = (word: string) => `${word} `.repeat(5).trim();
  const { rows } = studyOf([runOf([{
    method: long("method"),
    theorem: long("theorem"),
    instance: long("case"),
    step_bound_used: 0.5,
    note: long("remark"),
  }])]);
  for (
    const [table, names] of [
      [theoremTable(rows), `${long("theorem")} & ${long("method")}`],
      [rowsTable(rows), `made-up & ${long("case")} & ${long("method")}`],
    ] as const
  ) {
    assert.ok(partsOf(table).length > 1);
    for (const part of partsOf(table)) assert.ok(part.includes(`\n${names} & `), part);
  }
});

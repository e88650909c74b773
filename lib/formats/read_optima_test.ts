import { assert, assertRefused } from "../../testing/assert.ts";
import { readOptima } from "./read_optima.ts";

Deno.test("optima are read as spreadsheets save them", () => {
  for (
    const text of [
      "name,optimum\na,-1.5\nb,2.3e+01\n",
      "Results, 2020\n\nName;OPTIMUM\n;\na;-1,5\nb;23",
      'sep=,\n"name","optimum",\n"a","-1,5",\n b , 23 ,\n,,\n',
      "optimum\tsource\tname\n−1.5\tx\ta\n2.3D1\ty\tb\n",
    ]
  ) assert.deepEqual([...readOptima(text, "f")], [["a", -1.5], ["b", 23]], text);
});

Deno.test("a mark that may separate thousands is settled by the other rows, or refused", () => {
  assert.equal(readOptima("name;optimum\na;1,234\nb;0,5", "f").get("a"), 1.234);
  assert.equal(readOptima("name,optimum\na,1.234", "f").get("a"), 1.234);
  for (const rows of ["a;1,234", "a;1.234\nb;0,5", "a;1.234,5"]) {
    assertRefused(
      () => readOptima(`name;optimum\n${rows}`, "f"),
      /^f:2: .* may separate thousands/,
    );
  }
});

Deno.test("a problem with no optimum may be listed with its verdict", () => {
  assert.deepEqual([...readOptima("name,optimum\na,Infeasible\nb, unbounded", "f").values()], [
    "infeasible",
    "unbounded",
  ]);
});

Deno.test("a broken table is refused with its line", () => {
  assertRefused(() => readOptima("a,1\n", "f"), /^f:1: no header/);
  assertRefused(() => readOptima("name,optimum\n\na,n/a", "f"), /^f:3: the optimum of "a" must be/);
  assertRefused(() => readOptima("name,optimum\na,1,5", "f"), /^f:2: more cells/);
  assertRefused(() => readOptima("name,optimum\na,1\na,2", "f"), /^f:3: .* on line 2/);
});

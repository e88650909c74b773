import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { solve } from "../api/solve.ts";
import { readProblem } from "./read_problem.ts";

/** Maximise 1 − x₀ − ⟨[2 1; 1 2], X⟩ with x₀ ≥ ‖(x₁, x₂)‖, x₁ = 3, x₂ = 4 and trace X = 1. */
const TEXT = `# A comment
VER
3
OBJSENSE
MAX
PSDVAR
1
2
VAR
3 1
Q 3
CON
3 1
L= 3
OBJFCOORD
3
0 0 0 -2
0 1 0 -1
0 1 1 -2
OBJACOORD
1
0 -1
OBJBCOORD
1
FCOORD
2
2 0 0 0 1
2 0 1 1 1
ACOORD
2
0 1 1
1 2 1
BCOORD
3
0 -3
1 -4
2 -1
`;

Deno.test("a file answers in its own variables and sense", () => {
  const file = readProblem(TEXT), { status, objective, bound, x } = solve(file, { optimize: true });
  assert.deepEqual([status, file.isDual, file.names], ["optimal", true, [
    "x0",
    "x1",
    "x2",
    "X0[0][0]",
    "X0[1][0]",
    "X0[1][1]",
  ]]);
  assert.ok(bound! >= objective! && bound! >= -5);
  [5, 3, 4, 0.5, -0.5, 0.5].forEach((entry, i) => assertNear(x![i], entry, 1e-3));
  assert.deepEqual([-5.1, -4.9].map((level) => solve(file, { level }).status), [
    "feasible",
    "infeasible",
  ]);
});

Deno.test("what is dropped gets a warning with its line", () => {
  assert.deepEqual(
    readProblem(`${TEXT}INT\n1\n0\nCHANGE\nBCOORD\n0\n`, "f").warnings.map((text) =>
      text.slice(0, 22)
    ),
    [
      "f:38: integrality (INT",
      "f:41: only the first p",
    ],
  );
});

Deno.test("what is broken, too large or of another cone is refused with its line", () => {
  for (
    const [from, to, message] of [
      ["Q 3", "EXP 3", /^f:11: exponential cones \(EXP\) are not supported/],
      ["L= 3", "@0:POW 3", /^f:14: power cones/],
      ["VER\n3", "VER\n5", /^f:3: the version must be/],
      ["3 1\nQ", "4 1\nQ", /^f:10: the cones have 3 entries, not these 4/],
      ["1\n2\nVAR", "1\n9000000\nVAR", /variables, with those of its matrices, are over the limit/],
      ["3 1\nQ 3", "99999999999 1\nQ 3", /^f:10: the number of entries must be/],
      ["3 1\nQ 3", "9000000 1\nQ 9000000", /pieces of second-order cones are over the limit/],
      ["0 1 1 -2", "0 0 1 -2", /^f:19: this entry or its mirror image already stands on line 18/],
      ["1 2 1", "1 3 1", /^f:32: there is no variable 3: CBF counts from 0/],
      ["2 0 1 1 1", "2 0 2 1 1", /^f:28: there is no row or column 2/],
      ["BCOORD\n3", "BCOORD\n4", /cut short/],
      ["BCOORD\n3", "BCOORD\n2", /^f:37: expected a keyword/],
      ["0 -3", "0 -3,5", /^f:35: .* write decimals with a point/],
      ["OBJSENSE\nMAX\n", "", /no OBJSENSE/],
    ] as const
  ) assertRefused(() => readProblem(TEXT.replace(from, to), "f"), message);
});

import { Matrix } from "ml-matrix";
import { assert } from "../../testing/assert.ts";
import {
  disguised,
  gradeOf,
  inOtherUnits,
  type Planted,
  planted,
  RESCALINGS,
} from "../../testing/planted.ts";
import { lmiOf, minimizing } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { solve } from "../api/solve.ts";

for (const verdict of ["feasible", "infeasible", "optimal", "unbounded"] as const) {
  Deno.test(`a planted ${verdict} problem keeps its verdict in any units`, () => {
    let runs = 0, unanswered = 0;
    forRandom(25, (random) => {
      const instance = planted(random, verdict, pick(random, [false, false, true]));
      for (
        const each of [
          instance,
          ...RESCALINGS.map((what) => inOtherUnits(random, instance, what)),
        ]
      ) {
        const grade = gradeOf(
          each,
          solve(each.problem, { optimize: each.problem.objective !== undefined }),
        );
        assert.match(grade, /^(right|none)$/);
        runs++;
        if (grade === "none") unanswered++;
      }
    });
    assert.ok(unanswered <= 0.03 * runs, `${unanswered} of ${runs} have no verdict`);
  });
}

Deno.test("double-double alone gives planted problems their verdicts too", () => {
  forRandom(80, (random) => {
    const instance = planted(random, pick(random, ["feasible", "infeasible", "optimal"]), true);
    const options = {
      optimize: instance.problem.objective !== undefined,
      precision: "double-double",
    } as const;
    assert.equal(gradeOf(instance, solve(instance.problem, options)), "right");
  });
});

Deno.test("ill-posed problems in disguise get their verdict or none", () => {
  /** F₀ + Σ xᵢFᵢ ⪰ 0, with each F given by its entries [row, column, value]. */
  const pencil = (size: number, ...terms: number[][][]) => {
    const [B, ...F] = terms.map((entries) => {
      const matrix = new Matrix(size, size);
      for (const [i, j, value] of entries) matrix.set(i, j, value).set(j, i, value);
      return matrix;
    });
    return lmiOf(F.map((term) => term.neg().to2DArray()), B.to2DArray());
  };
  const kinds: Planted[] = [
    { problem: pencil(2, [[0, 1, 3]], [[0, 0, 1]]), verdict: "infeasible" },
    { problem: pencil(3, [[0, 1, 1]], [[0, 0, 1]], [[1, 1, 1], [0, 2, 1]]), verdict: "infeasible" },
    {
      problem: minimizing(
        pencil(3, [[0, 0, 1], [1, 1, 1]], [[0, 0, 1]], [[0, 2, -1], [1, 1, -1]]),
        0,
        -1,
      ),
      verdict: "optimal",
      optimum: 0,
    },
    {
      problem: minimizing(pencil(2, [[0, 1, 7], [0, 0, -3]], [[0, 0, 1]], [[1, 1, 1]]), 1, 0),
      verdict: "optimal",
      optimum: 3,
    },
    {
      problem: minimizing(
        pencil(4, [[0, 0, 1], [0, 3, -2]], [[0, 3, 1]], [[3, 3, 1], [1, 2, 1]], [[2, 2, 1]]),
        1,
        0,
        0,
      ),
      verdict: "optimal",
      optimum: 2,
    },
    {
      problem: pencil(4, [[0, 1, 1]], [[0, 0, 1]], [[1, 1, 1], [0, 2, 1]], [[2, 2, 1], [0, 3, 1]]),
      verdict: "infeasible",
    },
  ];
  forRandom(12, (random) => {
    for (const kind of kinds) {
      const instance = inOtherUnits(
        random,
        disguised(random, kind),
        "everything",
        pick(random, [0, 20]),
      );
      assert.match(
        gradeOf(instance, solve(instance.problem, { optimize: instance.optimum !== undefined })),
        /^(right|none)$/,
      );
    }
  });
});

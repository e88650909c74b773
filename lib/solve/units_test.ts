import { assert } from "../../testing/assert.ts";
import { gradeOf, inOtherUnits, planted, RESCALINGS } from "../../testing/planted.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { solve } from "./solve.ts";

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

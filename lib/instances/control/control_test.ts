import { assert, assertNear, assertRefused } from "../../../testing/assert.ts";
import { writeProblem } from "../../formats/write_problem.ts";
import { solve } from "../../api/solve.ts";
import { generate } from "../generate.ts";
import { CONTROL_PROBLEMS } from "./control_problems.ts";
import { PLANT_NAMES, plantOf } from "./plants.ts";

Deno.test("every problem of the plants with up to ten states gets its known answer", () => {
  const plants = PLANT_NAMES.filter((name) => plantOf(name).A.length <= 10);
  assert.equal(plants.length, 10);
  for (const plant of plants) {
    for (const [name, build] of Object.entries(CONTROL_PROBLEMS)) {
      const { model, answer } = build(plantOf(plant)), { status, objective } = model.solve();
      assert.equal(status, typeof answer === "number" ? "optimal" : answer, `${plant} ${name}`);
      if (typeof answer === "number") assertNear(objective! / answer, 1, 1e-5, `${plant} ${name}`);
    }
  }
});

Deno.test("the family's levels lie on either side of the optimum", () => {
  for (const problem of ["hinf", "lqr"]) {
    const [short, past, open] = ["short", "past", "objective"].map((form) =>
      generate("control", { problem, form })
    );
    assert.deepEqual([short, past].map((instance) => solve(instance.problem).status), [
      "feasible",
      "infeasible",
    ]);
    assert.deepEqual([short.expected, past.expected], ["feasible", "infeasible"]);
    assert.deepEqual([short, past, open].flatMap((own) => writeProblem(own, "json").warnings), []);
    assertNear(
      solve(open.problem, { optimize: true }).objective! / Number(open.certificate!.optimum),
      1,
      1e-5,
    );
  }
  assertRefused(() => generate("control", { form: "past" }), /lyap has no objective/);
});

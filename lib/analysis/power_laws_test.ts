import conditioning from "../../suites/conditioning.ts";
import { assert } from "../../testing/assert.ts";
import { loadCase, measure } from "../bench/measure.ts";
import { planSuite } from "../bench/plan.ts";
import { recordOf } from "../bench/run_record.ts";
import { provenance } from "../cli/provenance.ts";
import { METHODS } from "../methods/registry.ts";
import { conditionFits, conditionSeries } from "./power_laws.ts";
import { studyOf } from "./study.ts";

Deno.test("on the conditioning sweep, the paper's methods show their theorems' exponents", () => {
  const paper = METHODS.filter(({ origin }) => origin === "paper");
  const plan = planSuite(conditioning, { methods: paper.map(({ name }) => name) });
  const measurements = plan.cases.map(loadCase).flatMap((loaded) =>
    plan.methods.map((method) => measure(plan, loaded, method))
  );
  const run = recordOf(provenance("bench", []), [plan], measurements);
  const fits = conditionSeries(studyOf([run])).flatMap(conditionFits);
  assert.equal(fits.length, paper.length);
  for (const { method, exponent, theory, unsolved } of fits) {
    const smooth = paper.find(({ name }) => name === method)!.formulation === "smooth";
    const [low, high] = smooth ? [0.7, 1.4] : [1.6, 2.4];
    assert.ok(low <= exponent && exponent <= high, `${method}: ${exponent}`);
    assert.deepEqual([theory, unsolved], [smooth ? 1 : 2, 0]);
  }
});

import conditioning from "../../suites/conditioning.ts";
import { assert, assertNear } from "../../testing/assert.ts";
import { provenance } from "../cli/provenance.ts";
import { METHODS } from "../methods/registry.ts";
import { planSuite } from "./plan.ts";
import { runPlans } from "./run_plans.ts";
import { recordOf } from "./run_record.ts";
import { conditionFits, conditionSeries } from "./scaling.ts";
import { fitPowerLaw } from "./statistics.ts";

Deno.test("a power law is recovered", () => {
  const { exponent, factor } = fitPowerLaw([1, 4, 9].map((x) => ({ x, y: 3 * x ** 1.5 })));
  assertNear(exponent, 1.5, 1e-12);
  assertNear(factor, 3, 1e-12);
});

Deno.test("on the conditioning sweep, the paper's methods show their theorems' exponents", async () => {
  const paper = METHODS.filter(({ origin }) => origin === "paper");
  const plans = [planSuite(conditioning, { methods: paper.map(({ name }) => name) })];
  const run = recordOf(
    provenance("bench", []),
    plans,
    await runPlans(plans, { skipped: assert.ifError }),
  );
  const fits = conditionSeries(run).flatMap(conditionFits);
  assert.equal(fits.length, paper.length);
  for (const { method, exponent, theory, unsolved } of fits) {
    const smooth = paper.find(({ name }) => name === method)!.formulation === "smooth";
    const [low, high] = smooth ? [0.7, 1.4] : [1.6, 2.4];
    assert.ok(low <= exponent && exponent <= high, `${method}: ${exponent}`);
    assert.deepEqual([theory, unsolved], [smooth ? 1 : 2, 0]);
  }
});

import conditioning from "../../suites/conditioning.ts";
import { assert } from "../../testing/assert.ts";
import { measured } from "../../testing/measured.ts";
import { METHODS } from "../methods/registry.ts";
import { conditionFits, conditionSeries } from "./power_laws.ts";
import { studyOf } from "./study.ts";

Deno.test("on the conditioning sweep, the paper's methods show their theorems' exponents", () => {
  const paper = METHODS.filter(({ origin }) => origin === "paper");
  const run = measured(conditioning, paper);
  const fits = conditionSeries(studyOf([run])).flatMap(conditionFits);
  assert.equal(fits.length, paper.length);
  for (const { method, exponent, theory, unsolved } of fits) {
    const smooth = paper.find(({ name }) => name === method)!.formulation === "smooth";
    const [low, high] = smooth ? [0.7, 1.4] : [1.6, 2.4];
    assert.ok(low <= exponent && exponent <= high, `${method}: ${exponent}`);
    assert.deepEqual([theory, unsolved], [smooth ? 1 : 2, 0]);
  }
});

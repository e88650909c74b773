import { assert } from "../../testing/assert.ts";
import { ClaimedRate, FittedRate, rateOfPeriods } from "./rates.ts";

function rateOf(
  kind: typeof ClaimedRate | typeof FittedRate,
  value: (t: number) => number,
  steps = 400,
) {
  const rate = new kind();
  for (let t = 1; t <= steps; t++) rate.add(t, value(t));
  return rate.rate;
}

Deno.test("a geometric bound gives its rate, however near to 0 or to 1", () => {
  for (const rate of [1e-30, 1e-3, 0.5, 0.9, 0.99877, 1 - 1e-9, 0.999999999999]) {
    assert.equal(rateOf(ClaimedRate, (t) => 7 * rate ** t), rate);
  }
  assert.equal(rateOf(ClaimedRate, (t) => 0.5 ** Math.floor(t / 50)), rateOfPeriods(0.5, 50));
  assert.equal(rateOfPeriods(0.25, 2), 0.5);
});

Deno.test("no other bound is called linear", () => {
  const bounds = [
    (t: number) => 1 / t,
    (t: number) => 1 / (t + 1e4) ** 2,
    (t: number) => t * 0.5 ** t,
    (t: number) => 0.5 ** t + 1e-9,
    (t: number) => 1.1 ** t,
    () => 3,
  ];
  for (const bound of bounds) assert.equal(rateOf(ClaimedRate, bound), undefined, String(bound));
});

Deno.test("the fitted rate sees through a wobble and zeros, and can exceed 1", () => {
  assert.equal(rateOf(FittedRate, (t) => t % 7 === 0 ? 0 : (2 + Math.sin(t)) * 0.9 ** t), 0.9);
  assert.equal(rateOf(FittedRate, (t) => 1.02 ** t), 1.02);
  assert.equal(rateOf(FittedRate, () => 5), 1);
  assert.equal(rateOf(FittedRate, (t) => t, 2), undefined);
});

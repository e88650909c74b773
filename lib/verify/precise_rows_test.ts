import { assert } from "../../testing/assert.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { CarefulSum } from "./careful_sum.ts";
import { PreciseRows } from "./precise_rows.ts";

/** Exactly, in units of 2⁻⁴⁰⁰. */
const exact = (...parts: number[]) =>
  parts.reduce((sum, part) => sum + BigInt(part * 2 ** 400), 0n);

Deno.test("the product of two rows is within its bound of the exact one, and that bound is tiny", () => {
  forRandom(50, (random) => {
    const count = pick(random, [1, 2, 7, 60]),
      rows = new PreciseRows(count + 2),
      sum = new CarefulSum();
    let product = 0n;
    for (let k = 0; k < count; k++) {
      const [a, b] = [count, count + 1].map((i) => {
        const high = random.normal() / 3 * pick(random, [1, 1, 1e-9]),
          low = high * random.normal() * 1e-16;
        rows.set(i, k, high, low);
        return exact(high, low);
      });
      product += a * b;
    }
    const bound = rows.subtractProduct(sum, count + 1, count, count) + sum.fineError;
    const error = Number(exact(sum.value, sum.low) + (product >> 400n)) / 2 ** 400;
    assert.ok(Math.abs(error) <= bound && bound < 1e-26, `${error} against ${bound}`);
  });
});

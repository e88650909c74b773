import fc from "fast-check";
import { assert } from "../../testing/assert.ts";
import { formatCsv, parseCsv, restoreText } from "./csv.ts";

Deno.test("no text cell starts a formula, and each comes back as it was", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."=+-@'\",\t\n a1") });
  fc.assert(
    fc.property(texts, (name) => {
      const [written, number] =
        parseCsv(formatCsv(["name", "value"], [{ name, value: -1 / 3 }]))[1].cells;
      assert.doesNotMatch(written, /^[=+\-@\t]/);
      assert.deepEqual([restoreText(written), Number(number)], [name, -1 / 3]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

import { assert } from "../../testing/assert.ts";
import { jsonLine, jsonText } from "./json_text.ts";

Deno.test("a line in parts has the text that it would have whole, and no part is long", () => {
  const long = new Float64Array(3 * 4096 + 1).map((_, i) => i / 7 - 3);
  const whole = {
    absent: undefined,
    'a "name"': ["é\n", null, undefined, true, {}, []],
    odd: Float64Array.of(NaN, Infinity, -0, 1e-320),
    lists: [[long, new Float64Array(0)], { long: long.subarray(1) }],
  };
  const parts = [...jsonLine(whole)];
  assert.equal(parts.join(""), `${jsonText(whole)}\n`);
  assert.ok(parts.length > 3 && parts.every(({ length }) => length < 200_000));
});

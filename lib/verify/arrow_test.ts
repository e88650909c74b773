import { assert, assertNear } from "../../testing/assert.ts";
import { forRandom, pick } from "../../testing/property.ts";
import type { Random } from "../instances/random.ts";
import { commonIntegers, ratio } from "../problem/binary.ts";
import { FEWEST_ARROW_ROWS as ROWS, headOf } from "./arrow.ts";
import { type Enclosed, provedNegative } from "./enclosure.ts";
import { topEigenvalue } from "./top_eigenvalue.ts";

type Fraction = readonly [top: bigint, bottom: bigint];

function fractionOf(...terms: number[]): Fraction {
  const [one, ...integers] = commonIntegers([1, ...terms]).integers;
  return [integers.reduce((sum, integer) => sum + integer), one];
}

const minus = ([a, b]: Fraction, [c, d]: Fraction): Fraction => [a * d - c * b, b * d];

/** Σ z²/(shift − d) over an arrow's tail, exactly. Undefined unless each d is below the shift. */
function schurSum(entries: Enclosed[], head: number, shift = [0]): Fraction | undefined {
  let sum: Fraction = [0n, 1n];
  for (const { row, column, value, low = 0 } of entries) {
    if (row === column) continue;
    const d = entries.find((own) => own.row === own.column && own.row === row + column - head)!;
    const [z, unit] = fractionOf(value, low),
      [top, bottom] = fractionOf(...shift, -d.value, -(d.low ?? 0));
    if (top <= 0n) return undefined;
    sum = minus(sum, [-z * z * bottom, unit * unit * top]);
  }
  return sum;
}

const entry = (i: number, j: number, value: number, error = 0): Enclosed => (
  { row: Math.max(i, j), column: Math.min(i, j), value, error }
);

/** The diagonal entries of −1 that make a small matrix long enough. */
const unitsFrom = (first: number): Enclosed[] =>
  Array.from({ length: ROWS - first }, (_, k) => entry(first + k, first + k, -1));

/** A negative tail and its z, on rows of many scales. The head's own entry is left out. */
function randomTail(random: Random, size: number, head: number, spread: number): Enclosed[] {
  return random.permutation(size).filter((i) => i !== head).flatMap((i) => {
    const scale = 10 ** random.between(-spread, spread);
    return [entry(i, i, -scale * scale), entry(i, head, scale * random.normal())];
  });
}

Deno.test("an arrow within 1e-28 of its boundary is judged as in rational numbers, and none nearer wrongly", () => {
  forRandom(40, (random) => {
    const size = pick(random, [ROWS, 2 * ROWS]), head = Math.floor(random.between(0, size));
    const tail = randomTail(random, size, head, pick(random, [0.3, 60])).map((own) => {
      const low = 1e-16 * random.between(-0.5, 0.5) * own.value;
      return { ...own, low, error: Math.abs(low), fineError: 0 };
    });
    const sum = schurSum(tail, head)!,
      high = ratio(...sum),
      rest = ratio(...minus(sum, fractionOf(high)));
    for (const margin of [1e-10, 1e-16, 1e-20, 1e-28, 1e-31, 1e-32, 0].flatMap((m) => [m, -m])) {
      const added = rest + margin * high, value = high + added, low = added - (value - high);
      const corner = { ...entry(head, head, -value, Math.abs(low)), low: -low, fineError: 0 };
      const isDefinite = minus(fractionOf(value, low), sum)[0] > 0n;
      const isProved = provedNegative(size, [...tail, corner]);
      assert.ok(isProved ? isDefinite : margin < 1e-28, `at a margin of ${margin}`);
    }
  });
});

Deno.test("an arrow is not proved definite if one within its entries' errors is not", () => {
  const holds = (a: number[], z: number[], d: number[]) =>
    provedNegative(ROWS, [
      ...unitsFrom(2),
      entry(0, 0, -a[0], a[1]),
      entry(1, 0, z[0], z[1]),
      entry(1, 1, -d[0], d[1]),
    ]);
  assert.ok(holds([2, 0.9], [1], [1]) && !holds([2, 1], [1], [1]));
  assert.ok(holds([4], [1, 0.95], [1]) && !holds([4], [1, 1], [1]));
  assert.ok(holds([4], [1], [1, 0.7]) && !holds([4], [1], [1, 0.75]));
  assert.ok(!holds([4], [1], [1, 2]) && !holds([4], [0], [1, 1]));
  for (const z of [1e200, Infinity, NaN]) {
    assert.ok(!holds([4], [z], [1]) && !holds([4], [0, z], [1]));
  }
});

Deno.test("an arrow's top eigenvalue is within its error, in rational numbers and beside the dense route", () => {
  forRandom(20, (random) => {
    const size = pick(random, [ROWS, 2 * ROWS]), head = Math.floor(random.between(0, size));
    const corner = entry(head, head, 10 * random.normal());
    const entries = [corner, ...randomTail(random, size, head, pick(random, [0.3, 4]))];
    const { value, error } = topEigenvalue(size, entries);
    const isAbove = (...shift: number[]) => {
      const sum = schurSum(entries, head, shift);
      return sum !== undefined && minus(fractionOf(...shift, -corner.value), sum)[0] > 0n;
    };
    assert.ok(isAbove(value, error) && !isAbove(value, -error));
    // A zero between two further rows sends it down the dense route.
    const padded = [
      ...entries,
      entry(size, size, -1e3),
      entry(size + 1, size + 1, -1e3),
      entry(size, size + 1, 0),
    ];
    const dense = topEigenvalue(size + 2, padded);
    assert.deepEqual([headOf(size, entries), headOf(size + 2, padded)], [head, undefined]);
    assertNear(value, dense.value, dense.error);
    assert.ok(error <= dense.error);
    assert.equal(provedNegative(size, entries), provedNegative(size + 2, padded));
    assert.ok(topEigenvalue(size, [{ ...corner, error: 1 }, ...entries.slice(1)]).error >= 1);
  });
});

Deno.test("a triangle is not taken for an arrow", () => {
  const entries = [0, 1, 2].flatMap((i) => [entry(i, i, -1), entry(i, (i + 1) % 3, 0.55)]);
  entries.push(...unitsFrom(3));
  assert.ok(!provedNegative(ROWS, entries));
  assertNear(topEigenvalue(ROWS, entries).value, 0.1, 1e-14);
});

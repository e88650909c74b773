import { assert, assertNear } from "../../testing/assert.ts";
import { HYPERBOLA, minimizing, multipliersOf, systemOf } from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { variableSizes } from "../problem/natural_scales.ts";
import { exactDualBound, padded, shortfall, weighDual } from "./dual_bound.ts";

const dualBound = (...given: Parameters<typeof weighDual>) => weighDual(...given).bound;
const Y = (...blocks: (number | number[])[][]) => ({ high: multipliersOf(...blocks) });
/** The least 3x with 2 ≤ x ≤ 5 is 6. */
const interval = minimizing(systemOf([[-1], [1]], [-2, 5]), 3);

Deno.test("a dual bound needs a Y that is dual feasible to eight digits", () => {
  assert.deepEqual(dualBound(interval, Y([3, 0]), [2]), { value: 6, error: 0 });
  assertNear(dualBound(interval, Y([4, 1]), [2])!.value, 3, 1e-13);
  assert.ok(dualBound(interval, Y([3 + 1e-8, 0]), [2]));
  for (const bad of [Y([3 + 1e-6, 0]), Y([3, -1e-20]), Y([3])]) {
    assert.equal(dualBound(interval, bad, [2]), undefined);
  }
});

Deno.test("a huge Y does not drown the costs, nor a large cost a small one", () => {
  assert.equal(dualBound(interval, Y([1e20, 1e20]), [2]), undefined);
  assert.equal(dualBound(interval, Y([1e9 + 2.5, 1e9]), [2]), undefined);
  const box = minimizing(systemOf([[-1, 0], [0, 1], [0, -1]], [0, 2 ** 40, 0]), 1, -(2 ** -40));
  assert.equal(dualBound(box, Y([1, 0, 0]), [0, 0]), undefined);
});

Deno.test("what the equations are off by is charged, near the answer and along the last iterate", () => {
  const off = Y([3 + 2 ** -27, 0]);
  for (const [near, far, reach] of [[2, 2, 4], [2, 50, 100], [50, 2, 100]]) {
    const { value, doubt } = dualBound(interval, off, [near], [far])!;
    assertNear(value, 6 + 2 ** -27 * (2 - reach), 1e-13);
    assertNear(doubt!.allowance / doubt!.misses[0], reach, 1e-6);
  }
  assertNear(
    weighDual(interval, off, [2]).miss / weighDual(interval, Y([3 + 2 ** -28, 0]), [2]).miss,
    2,
    1e-6,
  );
});

Deno.test("an exact bound is never above the optimum, and needs room in the cone", () => {
  const bowl = minimizing(HYPERBOLA, 1, 4);
  forRandom(100, (random) => {
    const noise = () => 1e-9 * random.normal();
    const lp = exactDualBound(interval, Y([3 + noise(), 0]))!;
    assert.ok(lp.error === 0 && lp.value <= 6 && lp.value > 6 - 1e-6);
    const sdp = exactDualBound(
      bowl,
      Y([[1 + noise(), 0], [-Math.sqrt(4 - 1e-6) + noise(), 1e-3]]),
    )!;
    assert.ok(sdp.value <= 4 && sdp.value > 4 - 1e-5);
    assert.equal(exactDualBound(bowl, Y([[1 + noise()], [-2 + noise()]])), undefined);
  });
  // These are unbounded, so that no exact dual point exists.
  const wedge = minimizing(systemOf([[-1, 1], [0, -1]], [0, 0]), 1, -1 - 1e-12);
  for (const near of [Y([1, 0]), Y([1, 1e-20])]) {
    assert.equal(exactDualBound(wedge, near), undefined);
  }
  assert.equal(exactDualBound(minimizing(systemOf([[-1, 0]], [0]), 1, 1e-30), Y([1])), undefined);
  assert.equal(exactDualBound(interval, Y([3, -1])), undefined);
});

Deno.test("a bound that is not exact is weakened by the root of its error, and an exact one not at all", () => {
  const near = { value: 6, error: 1e-20, doubt: { misses: Float64Array.of(1e-20), allowance: 0 } };
  const within = (most: number) => ({ weight: 1, most });
  const { value, radius, radii } = padded(interval, near, [2], within(1));
  assertNear(value, 6 - 1e-8, 1e-14);
  assert.ok(radius! > 1e11 && radius! <= 1e12);
  assertNear(radii![0], radius!, 1);
  assertNear(padded(interval, near, [2], within(1e-9)).value, 6 - 1e-9, 1e-14);
  assert.ok(padded(interval, near, [1e9], within(0)).radius! >= 1e9);
  assert.deepEqual(padded(interval, { value: 6, error: 0 }, [2], within(1)), { value: 6 });
});

Deno.test("dust on a variable without cost is borne in a linear program, and not beside a matrix", () => {
  const free = minimizing(systemOf([[-1, 0], [0, -1]], [-1, -1]), 1, 0);
  assert.deepEqual([1e-12, 1e-10].map((dust) => dualBound(free, Y([1, dust]), [1, 1])?.error), [
    1e-8,
    undefined,
  ]);
  assert.equal(dualBound(minimizing(HYPERBOLA, 1, 0), Y([1, -1e-7]), [1e-7, 1e7]), undefined);
});

Deno.test("variables with bounds of their own get an exact bound with no Gram matrix, and it pays for the change", () => {
  // The least x₁ + x₂ with x₁ ≥ 1000 and x₂ ≥ 5, where no operations are left for a Gram matrix.
  const corner = minimizing(systemOf([[-1, 0], [0, -1]], [-1000, -5]), 1, 1);
  const { value } = exactDualBound(corner, Y([1 + 1e-9, 1]), 0)!;
  assert.ok(value <= 1005 && value > 1005 - 1e-5);
  // x₁ has no row to itself, and its bound's multiplier would have to be negative.
  const shared = minimizing(systemOf([[-1, -1], [0, -1]], [0, 0]), 1, 2);
  assert.equal(exactDualBound(shared, Y([1 + 1e-9, 1]), 0), undefined);
  const tilted = minimizing(systemOf([[-1], [1]], [0, 0]), -1e-9);
  assert.ok(exactDualBound(tilted, Y([1, 1]), 0));
  assert.equal(exactDualBound(minimizing(systemOf([[-1]], [0]), -1e-9), Y([1e-12]), 0), undefined);
});

Deno.test("the rounding in Y's entries is charged, though their sums happen to vanish", () => {
  const third = Math.sqrt(1 / 3), problem = minimizing(HYPERBOLA, third * third, 4);
  assert.ok(weighDual(problem, Y([[third], [2]]), [1, 1]).miss > 0);
});

Deno.test("a bound says what it lacks to hold far beyond the data's scale, and as far as a point", () => {
  const bound = dualBound(interval, Y([3 + 2 ** -28, 0]), [2])!, [size] = variableSizes(interval);
  assertNear(shortfall(interval, bound, [3]) * 2 ** 28, 1.02e4 * size - 4, 1e-3);
  assertNear(shortfall(interval, bound, [2 ** 28]), 1.02, 1e-6);
  assert.equal(shortfall(interval, dualBound(interval, Y([3, 0]), [2])!, [2 ** 28]), 0);
});

Deno.test("on a long arrow, an exact bound needs room in each row beside the head, and no more", () => {
  // The costs ask for a Y with a unit diagonal, and with ½ beside the head in all but the last row.
  const size = 40, arrow = new BlockBuilder("matrix", size);
  for (let i = 0; i < size; i++) {
    arrow.add(i + 1, i, i, -1);
    if (i > 0) arrow.add(size + i, i, 0, -0.5);
  }
  const problem = { variables: 2 * size - 1, blocks: [arrow.build()] };
  const boundWith = (wanted: number, last: number[]) => {
    const costs = [...new Array(size).fill(1), ...new Array(size - 2).fill(0.5), wanted];
    const rows = [[1, 0], ...new Array(size - 2).fill([0.5, Math.sqrt(0.75)]), last];
    return exactDualBound(minimizing(problem, ...costs), Y(rows));
  };
  assert.equal(boundWith(0.6, [0.6, 0.8])?.error, 0);
  assert.equal(boundWith(1 + 1e-12, [1, 1e-9]), undefined);
});

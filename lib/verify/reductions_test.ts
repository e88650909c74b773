import { assert } from "../../testing/assert.ts";
import { lmiOf, multipliersOf, systemOf } from "../../testing/problems.ts";
import { verifyInfeasible } from "./evidence.ts";
import { checkReductions } from "./reductions.ts";

const step = (
  ...entries: [block: number, row: number, column: number, weight: number | string][]
) =>
  entries.map(([block, row, column, weight]) => ({ block, row, column, weight: String(weight) }));
/** [x 1; 1 0] ⪰ 0 */
const corner = lmiOf([[[-1, 0], [0, 0]]], [[0, 1], [1, 0]]);
const zeroRow = step([0, 1, 1, 1]), clash = step([0, 1, 0, -1]);

Deno.test("a zero diagonal entry frees the rest of its row, and not before", () => {
  assert.deepEqual(verifyInfeasible(corner, { reductions: [zeroRow, clash] }), { proof: "exact" });
  assert.deepEqual([...checkReductions(corner, [zeroRow])!.zeroRows[0]], [0, 1]);
  for (const reductions of [[clash], [clash, zeroRow], [zeroRow], []]) {
    assert.equal(verifyInfeasible(corner, { reductions }), undefined);
  }
  assert.equal(
    checkReductions(lmiOf([[[-1, 0], [0, -1]]], [[0, -1], [-1, 0]]), [step([0, 1, 0, 1])]),
    undefined,
  );
});

Deno.test("multipliers are judged on what the reductions leave", () => {
  const multipliers = { high: multipliersOf([0, 0], [-1]) };
  assert.deepEqual(verifyInfeasible(corner, { reductions: [zeroRow], multipliers }), {
    proof: "exact",
  });
  assert.equal(
    verifyInfeasible(corner, { reductions: [step([0, 0, 0, 1])], multipliers }),
    undefined,
  );
});

Deno.test("a step's variables must cancel exactly, with weights of the right sign", () => {
  const pair = (slope: number, bound: number) => systemOf([[1], [-slope]], [1, -bound]),
    both = step([0, 0, 0, 1], [0, 1, 1, 1]);
  assert.deepEqual([2, 1, 0].map((bound) => checkReductions(pair(1, bound), [both])?.infeasible), [
    true,
    false,
    undefined,
  ]);
  assert.equal(checkReductions(pair(1 + 2 ** -52, 2), [both]), undefined);
  assert.equal(checkReductions(pair(1, 0), [step([0, 0, 0, -1], [0, 1, 1, -1])]), undefined);
  assert.equal(checkReductions(pair(1, 0), [step([0, 0, 0, 0])]), undefined);
  assert.ok(
    checkReductions(systemOf([[1], [1]], [1, 2], 2), [step([0, 0, 0, 1], [0, 1, 1, -1])])!
      .infeasible,
  );
});

Deno.test("a step that names no entry, or no whole number, is refused", () => {
  for (
    const entry of [[1, 0, 0, 1], [0, 2, 2, 1], [0, 0, 1, 1], [0, 1, 1, "1.5"], [
      0,
      1,
      -1,
      1,
    ]] as const
  ) {
    assert.equal(checkReductions(corner, [zeroRow, step([...entry])]), undefined);
  }
});

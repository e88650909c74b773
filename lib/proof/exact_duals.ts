// From the evidence behind an exact verdict to dual points that meet their equations exactly.
import { dyadic } from "../problem/binary.ts";
import type { BlockValues } from "../problem/block_values.ts";
import { zeroMultipliers } from "../problem/multipliers.ts";
import { onFace } from "../problem/on_face.ts";
import type { Block, Problem } from "../problem/problem.ts";
import type { Evidence } from "../verify/evidence.ts";
import { checkReductions, type Reduction } from "../verify/reductions.ts";
import {
  faceDuals,
  type Setting,
  type Start,
  startFromMultipliers,
  startFromSum,
} from "./face_dual.ts";
import { lifted } from "./lift.ts";
import { rationalProblem } from "./rational_problem.ts";
import { dualLength, type RationalDual } from "./rational_proof.ts";
import { withArrowsSpread } from "./spread_arrows.ts";

/** Whether a list has an item for each block, as long as that block asks. */
function fits(
  { blocks }: Problem,
  lists: readonly ArrayLike<unknown>[],
  lengthOf: (block: Block) => number,
): boolean {
  return lists.length === blocks.length &&
    blocks.every((block, k) => lists[k].length === lengthOf(block));
}

function* liftedDuals(
  setting: Setting,
  reductions: readonly Reduction[],
  start: Start,
): Generator<RationalDual> {
  for (const point of faceDuals(setting, start)) {
    const dual = lifted(setting.exact, reductions, point);
    if (dual) yield dual;
  }
}

/**
 * Points in the cones that are meant to have 𝒜*Y + c = 0, or 𝒜*Y = 0 if the problem has no
 * objective. Evidence that is about another problem gives none.
 */
export function dualsFrom(problem: Problem, evidence: Evidence): Iterable<RationalDual> {
  const { reductions } = evidence, checked = checkReductions(problem, reductions);
  if (!checked) return [];
  const setting = { problem, exact: rationalProblem({ problem }), zeroRows: checked.zeroRows };
  if (checked.infeasible) {
    return liftedDuals(setting, reductions.slice(0, -1), startFromSum(setting, reductions.at(-1)!));
  }
  const face = onFace(problem, checked.zeroRows);
  const { multipliers = { high: zeroMultipliers(face.problem) } } = evidence;
  return fits(face.problem, multipliers.high, ({ size }) => size)
    ? liftedDuals(
      setting,
      reductions,
      startFromMultipliers(setting, face, withArrowsSpread(face.problem, multipliers)),
    )
    : [];
}

/** The same, from a dual point in full. */
export function dualsNear(problem: Problem, values: BlockValues): Iterable<RationalDual> {
  if (!fits(problem, values, dualLength)) return [];
  const { zeroRows } = checkReductions(problem, [])!;
  const setting = { problem, exact: rationalProblem({ problem }), zeroRows };
  return liftedDuals(setting, [], values.map((own) => Array.from(own, dyadic)));
}

import { InputError } from "../problem/input_error.ts";
import type { Block, Problem } from "../problem/problem.ts";
import { type Enclosed, provedNegative } from "./enclosure.ts";
import { holdsExactly, isWithin, residual } from "./residual.ts";
import { DEFAULT_TOLERANCE } from "./thresholds.ts";
import { topEigenvalue } from "./top_eigenvalue.ts";

/** What holds of a point, worked out from the problem's original data. */
export interface Verification {
  /** The largest of 0, top eigenvalues, excesses of inequalities and errors of equalities. */
  readonly violation: number;
  /** The violation is within the tolerance, rounding error included. */
  readonly feasible: boolean;
  /** The violation exceeds the tolerance by more than rounding error can explain. */
  readonly refuted: boolean;
  /** Every constraint holds with no tolerance, rounding error included. */
  readonly exact: boolean;
  /** Every matrix block is negative definite and every inequality strict, beyond rounding error. */
  readonly interior: boolean;
  /** The point is interior, and any equalities hold exactly. */
  readonly strict: boolean;
}

const NOT_FINITE: Verification = {
  violation: Infinity,
  feasible: false,
  refuted: true,
  exact: false,
  interior: false,
  strict: false,
};

function verifyMatrix(
  block: Block,
  entries: Enclosed[],
  x: ArrayLike<number>,
  tolerance: number,
): Verification {
  const { size } = block, inside = { violation: 0, feasible: true, refuted: false, exact: true };
  if (provedNegative(size, entries)) return { ...inside, interior: true, strict: true };
  const { value, error } = topEigenvalue(size, entries), refuted = value - error > tolerance;
  if (value <= error && holdsExactly(block, entries, x)) {
    return { ...inside, interior: false, strict: false };
  }
  const feasible = value + error <= tolerance ||
    (!refuted && isWithin(block, entries, new Float64Array(size).fill(tolerance)));
  const violation = Math.max(0, feasible ? Math.min(value, tolerance) : value);
  return { violation, feasible, refuted, exact: false, interior: false, strict: false };
}

function verifyRows({ kind, size }: Block, entries: Enclosed[], tolerance: number): Verification {
  // A row with no entries reads 0 ≤ 0, which is not strict.
  let violation = 0, lowest = -Infinity, highest = entries.length < size ? 0 : -Infinity;
  for (const { value, error } of entries) {
    const excess = kind === "equalities" ? Math.abs(value) : value;
    violation = Math.max(violation, excess);
    lowest = Math.max(lowest, excess - error);
    highest = Math.max(highest, excess + error);
  }
  return {
    violation,
    feasible: highest <= tolerance,
    refuted: lowest > tolerance,
    exact: highest <= 0,
    interior: kind === "equalities" || highest < 0,
    strict: kind === "equalities" ? highest <= 0 : highest < 0,
  };
}

export function verifyBlock(
  block: Block,
  x: ArrayLike<number>,
  tolerance = DEFAULT_TOLERANCE,
): Verification {
  const entries = residual(block, x);
  if (!entries.every(({ value, error }) => Number.isFinite(value + error))) return NOT_FINITE;
  return block.kind === "matrix"
    ? verifyMatrix(block, entries, x, tolerance)
    : verifyRows(block, entries, tolerance);
}

/** Checks a point against the original data, with none of the solvers' numerical code. */
export function verify(
  problem: Problem,
  x: ArrayLike<number>,
  { tolerance = DEFAULT_TOLERANCE }: { tolerance?: number } = {},
): Verification {
  if (x.length !== problem.variables) {
    throw new InputError(`the point has ${x.length} entries, not ${problem.variables}`);
  }
  if (!Array.from(x).every(Number.isFinite)) return NOT_FINITE;
  const blocks = problem.blocks.map((block) => verifyBlock(block, x, tolerance));
  return {
    violation: blocks.reduce((most, block) => Math.max(most, block.violation), 0),
    feasible: blocks.every((block) => block.feasible),
    refuted: blocks.some((block) => block.refuted),
    exact: blocks.every((block) => block.exact),
    interior: blocks.every((block) => block.interior),
    strict: blocks.every((block) => block.strict),
  };
}

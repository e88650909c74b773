import type { Problem } from "../problem/problem.ts";
import { survivesRounding } from "../verify/data_rounding.ts";
import { isWithinRelative } from "../verify/relative_violation.ts";
import { type Verification, verify } from "../verify/verify.ts";

/** A point, and what the verifier found of it. */
export interface Checked {
  readonly x: Float64Array;
  readonly verification: Verification;
}

/** What a point must meet to count as feasible. */
export interface Standard {
  readonly tolerance: number;
  check(x: Float64Array): Checked;
  /** Whether a point inside the cones owes nothing to the last bits of the data. */
  isRobust(point: Checked): boolean;
}

/** The paper's: a violation within the tolerance. Benchmarks hold every method to it. */
export function absoluteStandard(problem: Problem, tolerance: number): Standard {
  return {
    tolerance,
    check: (x) => ({ x, verification: verify(problem, x, { tolerance }) }),
    isRobust: ({ x }) => survivesRounding(problem, x),
  };
}

/** A problem as a caller of `solve` means it. */
export interface Question {
  readonly problem: Problem;
  /** The same in plain doubles, where its blocks have more digits. */
  readonly plain?: Problem;
  /** The blocks that must hold strictly. */
  readonly strict: ReadonlySet<number>;
  readonly tolerance: number;
}

/**
 * That of `solve`: strict where that is asked, and within the tolerance beside the data's own size
 * too. The method's points belong to `posed`, and `original` gives the question's point for one.
 */
export function relativeStandard(
  { problem, plain, strict, tolerance }: Question,
  posed: Problem,
  original: (point: Float64Array) => Float64Array = (point) => point,
): Standard {
  const strictPart = { ...problem, blocks: problem.blocks.filter((_, k) => strict.has(k)) };
  return {
    tolerance,
    isRobust: ({ x }) =>
      survivesRounding(problem, x) &&
      (!plain || !problem.blocks.some(({ low }) => low) || verify(plain, x).interior),
    check(point) {
      const x = original(point), verification = verify(problem, x, { tolerance });
      const feasible = verification.feasible &&
        (verification.interior || verify(strictPart, x).strict) &&
        (verification.exact ||
          (isWithinRelative(problem, x, tolerance) &&
            (posed === problem || isWithinRelative(posed, point, tolerance))));
      // Only the method's own point can show its claim to be false.
      const refuted = verification.refuted &&
        (x === point || verify(posed, point, { tolerance }).refuted);
      return { x, verification: { ...verification, feasible, refuted } };
    },
  };
}

// The verifier's checks of dual evidence. Rounding keeps 𝒜*Y from being exactly what it should be,
// so each equation is held to a share of the size of its own terms, which no scaling of the
// variables or the rows can change.
import type { Multipliers } from "../problem/multipliers.ts";
import { objectiveOf, senseSign } from "../problem/objective.ts";
import { CONSTANT, type Problem } from "../problem/problem.ts";
import { CarefulSum } from "./careful_sum.ts";
import {
  BOUND_ACCURACY,
  BOUND_REACH,
  CERTIFICATE_ACCURACY,
  CLEARANCE,
  COST_RANGE,
  UNDERFLOW,
} from "./thresholds.ts";

/** ⟨B, Y⟩ and each ⟨Aᵢ, Y⟩, with the size of their terms: of all, and of those outside equalities. */
interface Pairing {
  value: Float64Array;
  size: Float64Array;
  coneSize: Float64Array;
  hasCone: boolean;
}

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = Math.min(a.length, b.length); k-- > 0;) sum += a[k] * b[k];
  return sum;
}

/** Undefined unless Y has the problem's shape, is finite and lies in the dual cone. */
function pairing({ variables, blocks }: Problem, Y: Multipliers): Pairing | undefined {
  if (Y?.length !== blocks.length || blocks.some(({ size }, k) => Y[k]?.length !== size)) {
    return undefined;
  }
  const sums = Array.from({ length: variables + 1 }, () => new CarefulSum());
  const size = new Float64Array(variables + 1), coneSize = size.slice();
  let hasCone = false;
  for (const [k, { kind, term, row, column, value }] of blocks.entries()) {
    const rows = Y[k], isMatrix = kind === "matrix";
    const diagonal = rows.map((own) => isMatrix ? inner(own, own) : own[0]);
    if (!diagonal.every((y) => Number.isFinite(y) && (y >= 0 || kind === "equalities"))) {
      return undefined;
    }
    hasCone ||= kind !== "equalities" && diagonal.some((y) => y > 0);
    for (let p = 0, entry = 0, magnitude = 0; p < value.length; p++) {
      const i = row[p], j = column[p];
      if (p === 0 || i !== row[p - 1] || j !== column[p - 1]) {
        entry = i === j ? diagonal[i] : 2 * inner(rows[i], rows[j]);
        magnitude = i === j ? Math.abs(entry) : 2 * Math.sqrt(diagonal[i]) * Math.sqrt(diagonal[j]);
      }
      const amount = Math.abs(value[p]) * magnitude;
      // A term that underflows would pass for an exact zero.
      if (magnitude > 0 && !(amount > UNDERFLOW && amount < 1 / UNDERFLOW)) return undefined;
      sums[term[p]].add(value[p], entry);
      size[term[p]] += amount;
      if (kind !== "equalities") coneSize[term[p]] += amount;
    }
  }
  return { value: Float64Array.from(sums, (sum) => sum.value), size, coneSize, hasCone };
}

const share = (part: number, whole: number): number => part === 0 ? 0 : part / whole;

export interface CertificateCheck {
  /** `no-interior` means that no point meets the inequalities and matrix blocks strictly. */
  readonly proves?: "infeasible" | "no-interior";
  /** The largest share by which an equation of 𝒜*Y = 0 is off. */
  readonly error: number;
  /** −⟨B, Y⟩, as a share of the size of its terms. */
  readonly margin: number;
}

/** Any feasible x has ⟨𝒜x − B, Y⟩ ≤ 0. So 𝒜*Y = 0 rules out all x if ⟨B, Y⟩ < 0, and strict ones if it is 0. */
export function checkCertificate(problem: Problem, Y: Multipliers): CertificateCheck {
  const paired = pairing(problem, Y);
  if (!paired) return { error: Infinity, margin: 0 };
  const { value, size, coneSize, hasCone } = paired,
    margin = share(-value[CONSTANT], size[CONSTANT]);
  let error = 0;
  for (let i = 1; i < value.length; i++) {
    error = Math.max(error, share(Math.abs(value[i]), size[i]));
  }
  if (!(error <= CERTIFICATE_ACCURACY)) return { error, margin };
  if (margin > CLEARANCE * Math.max(error, Number.EPSILON)) {
    return { proves: "infeasible", error, margin };
  }
  // Redundant equalities cancel by themselves, and must not be what makes the errors look small.
  const weight = size.some((amount) => amount > 0)
    ? coneSize.reduce((most, amount, i) => Math.max(most, share(amount, size[i])), 0)
    : 1;
  const flat = hasCone && margin >= -CERTIFICATE_ACCURACY &&
    weight > CLEARANCE * CERTIFICATE_ACCURACY;
  return { proves: flat ? "no-interior" : undefined, error, margin };
}

/**
 * The bound on the objective that Y proves, in the objective's own sense, if Y is dual feasible.
 * What its equations are off by is charged against the bound a little beyond the point `near`.
 */
export function dualBound(
  problem: Problem,
  Y: Multipliers,
  near: ArrayLike<number>,
): number | undefined {
  const objective = objectiveOf(problem), sign = senseSign(objective), paired = pairing(problem, Y);
  if (!paired) return undefined;
  const { value, size } = paired, costs = objective.coefficients;
  const largestCost = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
  let allowance = 4 * Number.EPSILON * size[CONSTANT];
  for (let i = 0; i < costs.length; i++) {
    const error = Math.abs(sign * costs[i] + value[i + 1]);
    // A huge Y must not drown the costs, and a Y that is all but zero need not be exact.
    const scale = Math.min(
      Math.abs(costs[i]) + size[i + 1] + largestCost / COST_RANGE,
      COST_RANGE * largestCost,
    );
    if (!(error <= BOUND_ACCURACY * scale)) return undefined;
    allowance += BOUND_REACH * error * Math.abs(near[i]);
  }
  return objective.constant - sign * (value[CONSTANT] + allowance);
}

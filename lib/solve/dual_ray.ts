// A ray of a form's dual is a certificate that the form is infeasible, and is judged as any other is.
import { type ConicForm, totalEntries, weightsOf } from "../problem/conic/conic_form.ts";
import { ConicLmi } from "../problem/conic/conic_lmi.ts";
import { lift } from "../problem/conic/lift.ts";
import { CONSTANT } from "../problem/problem.ts";
import type { Strength } from "../verify/certificate.ts";
import { verifyInfeasible } from "../verify/evidence.ts";
import { strongestCertificate } from "../verify/sharpen.ts";
import { FIRM_IN_DOUBLES } from "../verify/thresholds.ts";
import type { Progress } from "./progress.ts";

/** The multipliers y of the constraints, and then −Aᵀy, which are those of the variables' cones. */
function withSlack({ variables, constraints, rows }: ConicForm, y: Float64Array): Float64Array {
  const [own, theirs] = [variables, constraints].map(weightsOf),
    all = new Float64Array(theirs.length + own.length);
  all.set(y);
  rows.value.forEach((value, p) => {
    if (rows.term[p] === CONSTANT) return;
    const r = rows.row[p], e = rows.term[p] - 1;
    all[theirs.length + e] -= theirs[r] * value * y[r] / own[e];
  });
  return all;
}

/**
 * What the ray proves of the form's own constraints. Undefined if the verifier does not accept it,
 * or if its error is over `accuracy` times its margin.
 */
export function infeasibilityOf(
  form: ConicForm,
  ray: Float64Array,
  accuracy = Infinity,
): Strength | undefined {
  const values = withSlack(form, ray.subarray(0, totalEntries(form.constraints)));
  if (!values.every(Number.isFinite)) return undefined;
  const own = new ConicLmi(form, { isUncut: true });
  const { proves, error, margin, certificate: high } = strongestCertificate(
    own.problem,
    lift(own, values),
  );
  return proves === "infeasible" && error <= accuracy * margin
    ? verifyInfeasible(own.problem, { reductions: [], multipliers: { high } })
    : undefined;
}

/** The last of them is an optimum, where a ray is at its worst, so those before it are tried too. */
const KEPT = 4;

/** Rounding in the data can close off a ray on the boundary of its cone, and a run then stalls far out along it. */
export class LargestIterates {
  #kept: Float64Array[] = [new Float64Array(0)];
  #reach = 0;

  readonly observe = ({ x }: Progress): void => {
    const reach = x.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    if (!(reach > this.#reach)) return;
    [this.#kept, this.#reach] = [[x.slice(), ...this.#kept].slice(0, KEPT), reach];
  };

  /** One that shows the form infeasible, or else the largest. */
  rayFor(form: ConicForm): Float64Array {
    return this.#kept.find((x) => infeasibilityOf(form, x, FIRM_IN_DOUBLES)) ?? this.#kept[0];
  }
}

// Each of the method's searches, on the cheapest form. What that leaves open is tried on the problem as it is given.
import { withCones } from "../../../oracles/arrows.ts";
import { layoutOf } from "../../../oracles/layout.ts";
import type { Problem } from "../../../problem/problem.ts";
import { checkCertificate, strengthOf } from "../../../verify/certificate.ts";
import { dataSizes } from "../../../verify/relative_violation.ts";
import { isWithin, residual } from "../../../verify/residual.ts";
import { FIRM_IN_DOUBLES } from "../../../verify/thresholds.ts";
import { verify } from "../../../verify/verify.ts";
import { type Candidate, type Claim, type Context, relayed, type Standing } from "../../method.ts";
import { findOptimumFrom, findOptimumFromColdStart } from "../cold_start.ts";
import { affordsDoubleDouble, budgetFor } from "../cost.ts";
import { findOptimum } from "../find_optimum.ts";
import { findPoint } from "../find_point.ts";
import { FORMS } from "../settings.ts";
import type { Near } from "../warm_start.ts";
import { cheapest } from "./cheapest.ts";
import { contextFor, type Form } from "./form.ts";

type Search = Generator<Candidate, Claim, Standing>;

const LOST =
  "its answer did not hold for the problem as it is given, which is too large for Newton steps";

/** `affordsMore` tells whether the given problem can have double-double, and so say more than a form has. */
function choiceFor(context: Context): { form?: Form; givenFits: boolean; affordsMore: boolean } {
  const { problem, precision } = context, layout = context.layout?.() ?? layoutOf(problem);
  const { form, givenFits } = cheapest(problem, layout);
  const suits = form && (form.isFaithful || precision !== "double-double" || !givenFits);
  const affordsMore = Boolean(suits) && precision !== "double" &&
    affordsDoubleDouble(withCones(layout), budgetFor(withCones(layout), true));
  return { form: suits ? form : undefined, givenFits, affordsMore };
}

/** `lacksDigits` tells whether it came near to an optimum. If not, there may be none, and another form would fare no better. */
function* searchOn(
  form: Form,
  run: Search,
  { tolerance }: Context,
): Generator<Candidate, { claim: Claim; standing: Standing; lacksDigits: boolean }, Standing> {
  let least = Infinity;
  const { claim, standing } = yield* relayed(run, (candidate) => {
    least = Math.min(least, candidate.gap!);
    return form.original(candidate);
  });
  return { claim, standing, lacksDigits: standing === "open" && least < FORMS.near * tolerance };
}

/** `near` is where another method has stopped. */
export function* optimizeFromColdStart(context: Context, near?: Near): Search {
  const { form, givenFits } = choiceFor(context);
  if (form) {
    const run = findOptimumFromColdStart(contextFor(form, context));
    const { claim, lacksDigits } = yield* searchOn(form, run, context);
    if (!lacksDigits || form.isFaithful || !givenFits) return claim;
  }
  context.recast?.(undefined);
  if (near) {
    const { claim, standing } = yield* relayed(findOptimumFrom(near, context));
    if (standing !== "open") return claim;
  }
  return yield* findOptimumFromColdStart(context);
}

export function* optimizeFromInside(context: Context): Search {
  const { form, givenFits, affordsMore } = choiceFor(context);
  const { interior } = verify(context.problem, context.start);
  if (form && (form.isFaithful || !affordsMore)) {
    const run = findOptimum(contextFor(form, context), form.hasInterior(interior));
    const { claim, standing, lacksDigits } = yield* searchOn(form, run, context);
    const lacks = lacksDigits || (standing === "doubtful" && context.seeksProof);
    if (!lacks || !(form.isFaithful ? affordsMore : givenFits)) return claim;
  }
  context.recast?.(undefined);
  return yield* findOptimum(context, interior);
}

function isWellInside(problem: Problem, x: ArrayLike<number>): boolean {
  return problem.blocks.every((block, k) =>
    block.kind === "equalities" ||
    isWithin(block, residual(block, x), dataSizes(problem)[k].map((size) => -FORMS.inside * size))
  );
}

function standingOf({ problem, tolerance }: Context, claim: Claim): Standing {
  const { status, x, certificate: high, certificateLow: low } = claim;
  if (status === "feasible" && verify(problem, x!, { tolerance }).feasible) {
    return isWellInside(problem, x!) ? "firm" : "doubtful";
  }
  if (status !== "infeasible") return "open";
  const { proves, error, margin } = checkCertificate(problem, high!, low);
  if (proves !== "infeasible") return "open";
  if (strengthOf(problem, { high: high!, low })?.proof === "exact") return "firm";
  return error <= FIRM_IN_DOUBLES * margin ? "doubtful" : "open";
}

export function* lookForPoint(context: Context): Generator<Float64Array, Claim, void> {
  const { form, givenFits, affordsMore } = choiceFor(context);
  if (form) {
    const claim = yield* form.findPoint(context), standing = standingOf(context, claim);
    if (standing === "firm" || (standing === "doubtful" && !affordsMore)) return claim;
    if (!givenFits) {
      return claim.status === "iteration-limit"
        ? claim
        : { status: "iteration-limit", reason: LOST, distrustsTolerance: true };
    }
  }
  context.recast?.(undefined);
  return yield* findPoint(context);
}

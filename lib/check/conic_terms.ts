// An answer to a SeDuMi or CBF file is a point x and multipliers y, whichever LMI was solved for it.
// It is judged on the file's own constraints.
import { norm } from "../linalg/arrays.ts";
import { type BlockValues, placeOf } from "../problem/block_values.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { type ConicForm, dualOf, entryCount, totalEntries } from "../problem/conic/conic_form.ts";
import { ConicLmi } from "../problem/conic/conic_lmi.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { nearestMultipliers } from "../problem/nearest_multipliers.ts";
import type { Block, Problem } from "../problem/problem.ts";
import { slackAt } from "../problem/slack_at.ts";
import { checkRay } from "../verify/ray.ts";
import { DATA_ROUNDING } from "../verify/thresholds.ts";
import type { Solvable } from "../solve/route.ts";
import { checkLength, type GivenAnswer, isPeers, misfit } from "./given_answer.ts";
import type { RuledOut } from "./ruled_out.ts";

type Conic = NonNullable<Solvable["conic"]>;

/** Undoes `inFile`. An entry and its mirror image are averaged, as the problem's own are. */
export function inFormOrder(
  { form, inFile }: Conic,
  name: string,
  given: Float64Array,
): Float64Array {
  const count = totalEntries(form.variables);
  const places = inFile(Float64Array.from({ length: count }, (_, i) => i + 1));
  checkLength(name, given, places.length);
  const x = new Float64Array(count), uses = new Uint8Array(count + 1);
  for (const place of places) uses[Math.abs(place)]++;
  places.forEach((place, i) => {
    if (place !== 0) x[Math.abs(place) - 1] += Math.sign(place) * given[i] / uses[Math.abs(place)];
    else if (given[i] !== 0) misfit(`entry ${i + 1} of its ${name} is an imaginary part of a real`);
  });
  return x;
}

/** The semidefinite Y that pairs with an arrow block as the cone's own multiplier does. `arrow` is that multiplier's arrow. */
function arrowDual(block: Block, arrow: Float64Array, isRotated: boolean): Float64Array {
  const at = (i: number, j: number): number => placeOf(block, i, j), rest = block.size - 1;
  const z = Float64Array.from({ length: rest }, (_, i) => arrow[at(i + 1, 0)]);
  const squares = z.reduce((sum, entry) => sum + entry * entry, 0);
  const Y = new Float64Array(arrow.length), trace = arrow[at(1, 1)] / (isRotated ? 1 : 2);
  Y[0] = arrow[0] / (isRotated ? 4 : 2);
  // The share of the trace that z needs. What is left is spread, so that a point inside gives a definite Y.
  const needed = squares > 0 && Y[0] > 0 ? squares / (4 * Y[0]) : 0;
  z.forEach((entry, i) => {
    Y[at(i + 1, 0)] = entry / 2;
    for (let j = 0; j <= i && needed > 0; j++) Y[at(i + 1, j + 1)] = entry * z[j] / (4 * Y[0]);
    Y[at(i + 1, i + 1)] += (trace - needed) / rest;
  });
  return Y;
}

/** The dual point of the uncut LMI that y gives: for a bound, or with `scale` 0 for a certificate. */
export function dualValues(form: ConicForm, y: Float64Array, scale: 0 | 1): BlockValues {
  // The dual's rows at y are the multipliers of the variables' cones.
  const z = slackAt(dualOf(form).rows, y, -scale).map((entry) => -entry);
  const all = Float64Array.from([...y, ...z]), cones = [...form.constraints, ...form.variables];
  const objective = { ...form.objective, coefficients: all };
  const rows = new BlockBuilder("inequalities", 0).build();
  const { blocks } =
    new ConicLmi({ variables: cones, constraints: [], rows, objective }, { isUncut: true })
      .problem;
  const kinds = cones.flatMap((cone) => Array(entryCount(cone)).fill(cone.kind));
  return blocks.map((block) => {
    const values = slackAt(block, all), kind = kinds[block.term[0] - 1];
    if (block.kind !== "matrix" || kind === "symmetric") return values;
    return kind === "hermitian"
      ? values.map((entry) => entry / 2)
      : arrowDual(block, values, kind === "rotated");
  });
}

/** An answer to the smaller LMI, as x and y of the form. */
function fromSmaller({ conic, isDual }: Solvable, given: GivenAnswer): GivenAnswer {
  const { format, digits, claim, objective, bound, dualMatrix } = given, { form } = conic!;
  const smaller = new ConicLmi(isDual ? dualOf(form) : form);
  const point = given.x?.slice(0, totalEntries(smaller.form.variables));
  const other = dualMatrix && smaller.multipliers(nearestMultipliers(smaller.problem, dualMatrix));
  const [x, y] = isDual ? [other, point] : [point, other];
  return { format, digits, claim, objective, bound, x, y };
}

const NOT_BEHIND = "its y is not the one that its dual point or certificate gives";

/** Whether multipliers of an LMI's blocks give y, but for rounding. */
function isBehind(direct: ConicLmi, Y: Multipliers, y: Float64Array): boolean {
  if (direct.problem.blocks.some(({ size }, k) => Y[k]?.length !== size)) return false;
  const given = direct.multipliers(Y), allowed = DATA_ROUNDING * norm(y);
  return y.every((entry, i) => Math.abs(entry - given[i]) <= allowed);
}

/** The LMI that an answer to a conic file is judged on, and the answer in its terms. */
export function inFormTerms(
  file: Solvable,
  given: GivenAnswer,
): { problem: Problem; answer: GivenAnswer; known?: RuledOut; fault?: string } {
  const conic = file.conic!, { form } = conic;
  const { problem } = new ConicLmi(form, { isUncut: true });
  const answer = isPeers(given) ? fromSmaller(file, given) : {
    ...given,
    x: given.x && inFormOrder(conic, "x", given.x),
    ray: given.ray && inFormOrder(conic, "ray", given.ray),
  };
  const { x, y, claim, dual, certificate } = answer;
  checkLength("y", y, totalEntries(form.constraints));
  // What a direct solve left belongs to the LMI with its long cones in pieces, where x lacks their variables.
  const Y = claim === "infeasible" ? certificate : dual, direct = Y && new ConicLmi(form);
  const fault = y && direct && !isBehind(direct, Y, y) ? NOT_BEHIND : undefined;
  if (direct && (!x || direct.problem.variables === problem.variables)) {
    return { problem: direct.problem, answer, fault };
  }
  const plain = { ...answer, dual: undefined, certificate: undefined, evidence: undefined };
  if (!y) return { problem, answer: plain };
  const isCertificate = claim === "infeasible" || isPeers(given);
  const isExact = isCertificate &&
    checkRay(new ConicLmi(dualOf(form), { isUncut: true }).problem, { high: y }) === "exact";
  return {
    problem,
    answer: {
      ...plain,
      dualMatrix: claim === "infeasible" ? undefined : dualValues(form, y, 1),
      certificate: isCertificate ? nearestMultipliers(problem, dualValues(form, y, 0)) : undefined,
    },
    fault,
    known: isExact ? { strength: { proof: "exact" } } : undefined,
  };
}

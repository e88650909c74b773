// An answer as CSDP's solution file, for the problem as the SDPA writer poses it.
import { LIMITS } from "../formats/limits.ts";
import { type BlockValues, placeOf, valueCount } from "../problem/block_values.ts";
import { innerOfRows, type Multipliers } from "../problem/multipliers.ts";
import { nearestMultipliers } from "../problem/nearest_multipliers.ts";
import { costsToMinimize, objectiveOf } from "../problem/objective.ts";
import type { Posed } from "../problem/posed.ts";
import type { Block, Problem } from "../problem/problem.ts";
import { slackAt } from "../problem/slack_at.ts";
import { plainEvidence, ruledOut, withMarginRow } from "../check/ruled_out.ts";
import type { Solution } from "../solve/solution.ts";
import { checkCertificate } from "../verify/certificate.ts";
import { dimacsErrors } from "../verify/dimacs.ts";
import { constantAtMost, pairing } from "../verify/pairing.ts";
import { DATA_ROUNDING } from "../verify/thresholds.ts";
import { verify } from "../verify/verify.ts";
import { writtenMargins } from "./sdpa_margins.ts";

const SLACK = 1, DUAL = 2;

/** About the most that an entry's two lines take. */
const BYTES_AN_ENTRY = 80;

const APPROXIMATE = "its Y is only approximate in this form; a .json file keeps the exact evidence";

/** The lines of a block's upper triangle. An equality is two rows, which share its multiplier by sign. */
function* linesOf(matrix: number, k: number, block: Block, values: Float64Array) {
  const { kind, size } = block, isSplit = kind === "equalities";
  for (let i = 0; i < size; i++) {
    for (let j = i; j < (kind === "matrix" ? size : i + 1); j++) {
      const value = values[placeOf(block, j, i)];
      const line = (shift: number, own: number): string =>
        `${matrix} ${k + 1} ${shift + i + 1} ${shift + j + 1} ${own}`;
      if (isSplit && matrix === DUAL ? value > 0 : value !== 0) yield line(0, value);
      if (isSplit && (matrix === DUAL ? value < 0 : value !== 0)) yield line(size, -value);
    }
  }
}

/** Y in full, divided by `unit`. */
function inFull({ blocks }: Problem, Y: Multipliers, unit = 1): BlockValues {
  return blocks.map(({ kind }, k) =>
    Float64Array.from(
      Y[k].flatMap((row, i) =>
        kind === "matrix" ? Y[k].slice(0, i + 1).map((other) => innerOfRows(row, other)) : row[0]
      ),
      (entry) => entry / unit,
    )
  );
}

/** The slack is `constant`·B − 𝒜x. */
function textOf(
  { variables, blocks }: Problem,
  { x, constant = 1, Y }: { x?: Float64Array; constant?: number; Y?: BlockValues },
): string {
  const lines = (matrix: number, values: BlockValues = []): string[] =>
    values.flatMap((own, k) => [...linesOf(matrix, k, blocks[k], own)]);
  const slack = lines(SLACK, x && blocks.map((block) => slackAt(block, x, constant)));
  const dual = lines(DUAL, Y);
  // A file with no line of the dual point would look cut short.
  if (dual.length === 0 && blocks.length > 0) dual.push(`${DUAL} 1 1 1 0`);
  return `${[(x ?? new Float64Array(variables)).join(" "), ...slack, ...dual].join("\n")}\n`;
}

/** A strict point as one of the problem with margins, which a large enough multiple of it is. */
function beyondMargins(shifted: Problem, strict: readonly number[], x: Float64Array): Float64Array {
  const part = { ...shifted, blocks: strict.map((k) => shifted.blocks[k]) };
  let point = Float64Array.from({ length: shifted.variables }, (_, i) => x[i] ?? 1);
  while (point.every(Number.isFinite) && !verify(part, point).exact) {
    point = point.map((entry) => 2 * entry);
  }
  return point;
}

/** The file's text and what a reader should know of it, or else why there is none. */
export function writeSolution(
  posed: Posed,
  { status, x, dual, certificate, ray, evidence }: Solution,
  tolerance: number,
): { text: string; warning?: string } | { reason: string } {
  const shifted = writtenMargins(posed)?.problem, problem = shifted ?? posed.problem;
  const entries = problem.blocks.reduce((sum, block) => sum + valueCount(block), 0);
  if (BYTES_AN_ENTRY * entries > LIMITS.bytes) {
    return { reason: `its matrices have ${entries} entries in full, which is too many` };
  }
  if (status === "infeasible" && certificate) {
    // CSDP scales a certificate to ⟨F₀, Y⟩ = 1.
    const Y = shifted ? withMarginRow(posed.problem, shifted, certificate) : certificate;
    const { margin } = checkCertificate(problem, Y), isScaled = margin > DATA_ROUNDING;
    const unit = isScaled ? -constantAtMost(pairing(problem, { high: Y }, true)!) : 1;
    const values = inFull(problem, Y, unit);
    const warning = ruledOut(problem, plainEvidence(nearestMultipliers(problem, values)), tolerance)
      ? undefined
      : evidence
      ? APPROXIMATE
      : "its certificate rules out only the strict points, so check it with --strict";
    return { text: textOf(problem, { Y: values }), warning };
  }
  if (status === "unbounded" && ray) {
    // And a ray to c·x = −1.
    const gain = -costsToMinimize(objectiveOf(problem)).reduce((sum, c, i) => sum + c * ray[i], 0);
    return { text: textOf(problem, { x: ray.map((entry) => entry / gain), constant: 0 }) };
  }
  if (!x) return { reason: "there is no point" };
  const point = shifted ? beyondMargins(shifted, posed.strict!, x) : x;
  const Y = dual && inFull(problem, dual);
  const isLoose = evidence?.reductions.length &&
    !(dimacsErrors(problem, { x, dualMatrix: Y }).worst! <= tolerance);
  return {
    text: textOf(problem, { x: point, Y }),
    warning: isLoose ? APPROXIMATE : undefined,
  };
}
